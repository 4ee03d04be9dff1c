//! Tables with unusual headings, or none.

use flowbound_io::ReadOptions;

use crate::support::*;

#[test]
fn any_two_headings_that_differ_only_in_their_mark_are_the_ends() {
    for (header, row) in [
        ("Device1,Device2", "X,Y"),
        ("host_z,host_a", "Y,X"),
        ("SrcSwitch,DstSwitch", "X,Y"),
        ("local hostname,remote hostname", "X,Y"),
        ("Port A,Switch A,Port B,Switch B", "e1,X,e2,Y"),
        ("Site A,Device A,Site Z,Device Z", "here,X,there,Y"),
        ("cost1,cost2,ne1,ne2", "4,5,X,Y"),
        ("node_name,remote_node_name", "X,Y"),
    ] {
        let loaded = load(format!("{header},bw,delay\n{row},5,2\n"));
        assert_eq!(links(&loaded)[0], ("X", "Y", 5.0, 2.0), "{header}");
        assert_notes(&loaded, &["as from and to"]);
    }
    let loaded =
        load_with("Device1,Device2\nX,Y\n", defaults().with_demands_bytes("d", "dst_vm,src_vm,Mbps\nX,Y,3"));
    assert_eq!(rates(&loaded), [("Y", "X", 3.0)]);
    assert_eq!(names(&load("Phase 1,Phase 2\nfrom,to,bw,delay\nX,Y,1,1")), ["X", "Y"]);
}

#[test]
fn a_first_link_does_not_pass_for_a_header() {
    for file in [
        "R1,R2\nR3,R4\n",
        "host1 host2\nhost2 host3\n",
        "siteA,siteB,10G\nx,y,1G\n",
        "A,B,active\nB,C,down\n",
    ] {
        assert_says(&refusal_with(file, defaults()), &["no header row", "--columns"]);
    }
}

#[test]
fn columns_head_a_list_that_has_no_header() {
    let options = |list: &str| defaults().with_columns(list.split(','));
    let expected = load("from,to,capacity,delay\n1,2,1500,2.5\n2,3,40,1\n").problem;
    for (file, list) in [
        ("1 2 1500 2.5\n2  3\t40 1\n", "from,to,capacity,delay"),
        ("# a comment\n\n1;2;1,5;5\n2;3;0,04;2\n", "from,to,capacity_gbps,rtt"),
        ("x,1,2,1500,2.5\ny,2,3,40,\n", ",from,to,capacity,delay"),
        ("here,there,size,lag\n1,2,1500,2.5\n2,3,40,1\n", "from,to,capacity,delay"),
    ] {
        assert_eq!(load_with(file, options(list)).problem, expected, "{file}");
    }
    assert_eq!(names(&load_with("A B\nB C\n", options("from,to"))), ["A", "B", "C"]);
    assert_says(&refusal_with("1 2 3 4\n", options("from,to,capacity")), &["line 1:", "4 cells"]);
    assert_says(&refusal_with("1 2 3\n", options("from,capacity,delay")), &["both ends"]);
    assert_says(&refusal_with(gml("", ""), options("from,to")), &["--columns", "gml"]);
}

#[test]
fn a_quoted_cell_may_hold_lines_of_prose_but_no_rows() {
    let table = |remark: &str| format!("from,to,bw,delay,remark\nA,B,1,2,{remark}\nC,D,1,2,\n");
    for remark in ["\"Leased.\nVia Elm, Fir, Oak, Ash, Yew\"", "\"One\n\nname,city,site\n{\nend\""] {
        assert_eq!(names(&load(table(remark))), ["A", "B", "C", "D"], "{remark}");
    }
    assert_says(&refusal(table("\"\nB,C,1,2,\"")), &["line 2:", "runs on over the next row"]);
}

#[test]
fn totals_may_be_called_all() {
    let network = "from,to,bw,delay\nA,B,1,1\n";
    for file in [
        "source,A,B,All\nA,0,5,5\nB,11,0,11\nAll,11,5,16\n",
        "from,to,rate\nA,B,5\nB,A,11\nAll,,16\nAll,All,16\n",
    ] {
        assert_eq!(rates(&load_with(network, demands(file))), [("A", "B", 5.0), ("B", "A", 11.0)]);
    }
    assert_eq!(
        rates(&load_with(network.replace('B', "All"), demands(",A,All\nA,0,5\n"))),
        [("A", "All", 5.0)]
    );
}

#[test]
fn a_scale_multiplies_both_rates_of_a_demand() {
    let loaded = load_with(PROBLEM_V1, ReadOptions::new().with_rate_scale(0.5));
    let [calls, unlimited] = [0, 1].map(|index| &loaded.problem.demands()[index]);
    assert_eq!((calls.rate, calls.min_rate, calls.weight, unlimited.rate), (Some(4.0), Some(0.5), 2.0, None));
    assert_says(
        &refusal_with(PROBLEM_V1, ReadOptions::new().with_rate_scale(-1.0)),
        &["--scale-rates is -1"],
    );
}
