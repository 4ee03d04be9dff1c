//! Files that need a flag to say what they hold, solved from end to end.

use crate::support::{Scratch, assert_is};

#[track_caller]
fn assert_value(scratch: &Scratch, input: &str, value: f64) {
    assert_is(&scratch.run(&format!("solve {input} --json")).succeeds().json()["value"], value);
}

#[test]
fn a_bare_list_of_links_takes_a_series_of_matrices() {
    let scratch = Scratch::new();
    scratch.write("links.txt", "0 1 7 100\n1 2 7 40\n");
    scratch.write("series.txt", "0 5 30 0 0 0 0 0 0\n0 9 20 0 0 0 1 0 0\n");
    let files = "links.txt --demands series.txt --default-delay 1";
    scratch.run(&format!("solve {files}")).fails(1, "--columns");
    let input = format!("{files} --columns from,to,,capacity");
    scratch.run(&format!("solve {input}")).fails(1, "--at");
    for (flags, value) in
        [("--at 0", 35.0), ("--at 1", 30.0), ("--at peak", 40.0), ("--at 0 --scale-rates 2", 50.0)]
    {
        assert_value(&scratch, &format!("{input} {flags}"), value);
    }
    scratch.run(&format!("solve {input} --at peak -o plan.json")).succeeds();
    scratch.run(&format!("verify {input} --at peak plan.json")).succeeds();
}

#[test]
fn flags_say_where_the_figures_are_and_how_ends_are_named() {
    let scratch = Scratch::new();
    scratch.write(
        "net.gml",
        r#"graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] node [ id 2 label "0" ]
           edge [ source 0 target 1 fwd 70 span 4000 ] edge [ source 1 target 2 fwd 20 span 2000 ] ]"#,
    );
    scratch.write("traffic.csv", "from,to,max_delay\n1,2,1\n");
    scratch.run("solve net.gml --demands traffic.csv").fails(1, "\"fwd\", \"span\"");
    let input = "net.gml --demands traffic.csv --field capacity=fwd --field length=span";
    assert_value(&scratch, input, 0.0);
    assert_value(&scratch, &format!("{input} --length-unit m"), 70.0);
    assert_value(&scratch, &format!("{input} --length-unit m --ends id"), 20.0);
    scratch.run(&format!("solve {input} --field delay")).fails(2, "capacity=FwdCap");
    scratch.run(&format!("solve {input} --at 3")).fails(1, "holds none");
}

#[test]
fn trips_take_the_least_cost_and_cross_no_zone() {
    let scratch = Scratch::new();
    // The way through zone 3 would cost 2 a trip. The others cost 4, for up to 10 trips, and 9.
    scratch.write(
        "net.tntp",
        "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<END OF METADATA>\n\
         1 3 99 0 1 ;\n3 2 99 0 1 ;\n1 4 10 0 2 ;\n4 2 10 0 2 ;\n1 2 99 0 9 ;\n",
    );
    scratch.write("trips.tntp", "<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n2 : 30;\n");
    assert_value(&scratch, "net.tntp --demands trips.tntp --scale-rates 0.5", 10.0 * 4.0 + 5.0 * 9.0);
}
