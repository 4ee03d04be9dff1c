//! Attributes that are not read, chosen with a flag, or written as Python and drawing programs write them.

use flowbound_io::{Format, ReadOptions};

use crate::support::*;

#[test]
fn unread_attributes_are_named_and_can_be_chosen() {
    for (file, name) in [
        (graphml(&[("owner", "us")], &[("FwdCap", "450"), ("delay", "3")]), "FwdCap"),
        (graphml(&[("owner", "us")], &[("port", "<bw>450</bw>"), ("delay", "3")]), "port.bw"),
        (gml("owner \"us\"", "port [ line [ capacity 450 ] ] delay 3"), "port.line.capacity"),
        (node_link(r#""owner": "us""#, r#""port": {"capacity": 450}, "delay": 3"#), "port.capacity"),
        ("from,to,FwdCap,delay\nA,B,450,3".to_owned(), "FwdCap"),
    ] {
        let quoted = format!("\"{name}\"");
        assert_says(&refusal(&file), &["no capacity", &quoted, "--field capacity=NAME"]);
        assert_notes(&load_with(&file, defaults()), &[&quoted]);
        let chosen = load_with(&file, ReadOptions::new().with_field("capacity", name));
        assert_eq!(links(&chosen)[0], ("A", "B", 450.0, 3.0), "{file}");
        assert!(!chosen.notes.concat().contains(&quoted));
        assert!(
            chosen.format == Format::Csv || chosen.notes.concat().contains("1 graph attribute: \"owner\"")
        );
        assert_says(&refusal_with(&file, defaults().with_field("capacity", "fwd")), &["\"fwd\"", &quoted]);
    }
    let outranked = load(gml("", "speed 5 capacity 1 delay 1").replace("id 0", "id 0 racks 4"));
    assert_notes(&outranked, &["1 link attribute: \"speed\"", "1 node attribute: \"racks\""]);
}

#[test]
fn a_chosen_field_brings_its_unit_and_displaces_the_usual_name() {
    let table = "here,there,capacity,Spare (Gbps),weight\nA,B,1,2,3000\n";
    let options = ReadOptions::new().with_field("from", "here").with_field("to", "there");
    let options = options.with_field("capacity", "spare (gbps)").with_field("rtt_us", "weight");
    let options =
        options.with_demands_bytes("traffic", "from,to,rate,p95\nA,B,1,8\n").with_field("rate", "p95");
    let loaded = load_with(table, options);
    assert_eq!((links(&loaded)[0], rates(&loaded)[0].2), (("A", "B", 2000.0, 1.5), 8.0));
    assert_says(&refusal_with(table, defaults().with_field("colour", "x")), &["knows no field \"colour\""]);
    assert_says(&refusal_with(PROBLEM_V1, defaults().with_field("capacity", "x")), &["no such column"]);
}

#[test]
fn nan_is_a_missing_figure() {
    for file in [
        graphml(&[], &[("capacity", "NaN"), ("delay", "nan")]),
        gml("", "capacity NAN delay NAN"),
        node_link(r#""x": [NaN, -Infinity, "NaN"]"#, r#""capacity": NaN, "delay": NaN"#),
        "from,to,capacity,delay\nA,B,nan,<NA>".to_owned(),
    ] {
        assert_eq!(links(&load_with(&file, defaults()))[0], ("A", "B", 100.0, 1.0), "{file}");
    }
    assert_says(&refusal(PROBLEM_V1.replace("4.0", "NaN")), &["invalid JSON"]);
}

#[test]
fn an_infinite_capacity_limits_nothing_and_an_infinite_delay_carries_nothing() {
    for file in [
        graphml(&[], &[("capacity", "inf")]),
        gml("", "capacity +INF"),
        node_link("", r#""capacity": Infinity"#),
    ] {
        let with = |list| defaults().with_demands_bytes("traffic", list).with_rate_scale(2.0);
        assert_eq!(links(&load_with(&file, with("from,to,rate\nA,B,700\nA,B,50")))[0].2, 1.5e6, "{file}");
    }
    let chain = "from,to,capacity,delay\nA,B,inf,1\nB,C,40,1\n";
    assert_eq!(links(&load_with(chain, demands("from,to,rate\nA,C,inf\nA,B,5")))[0].2, 85e3);
    assert_says(&refusal_with(chain, demands("from,to\nA,B")), &["line 2:", "no finite capacity"]);
    assert_eq!(links(&load_with(gml("", "capacity 5 delay +INF"), defaults()))[0].2, 0.0);
    assert_says(&refusal(node_link("", r#""capacity": -Infinity, "delay": 1"#)), &["capacity is \"-inf\""]);
}

#[test]
fn yeds_label_is_the_text_before_its_children() {
    let label = r#"<node id="A"><data key="d6"><y:ShapeNode><y:NodeLabel>Oslo<y:LabelModel><y:Smart distance="4"/>
        </y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>"#;
    let file = graphml(&[], &[]).replace(r#"<node id="A"/>"#, label);
    assert_eq!(names(&load_with(file, defaults())), ["Oslo", "B"]);
}

fn placed(first: &str, second: &str) -> String {
    gml("", "capacity 1").replace("id 0", &format!("id 0 {first}")).replace("id 1", &format!("id 1 {second}"))
}

#[test]
fn pos_is_degrees_with_a_note() {
    for file in [
        placed("pos 10.7 pos 59.9", "pos 10.7 pos 58.9"),
        placed("pos \"(10.7, 59.9)\"", "pos \"10.7,58.9!\""),
    ] {
        let loaded = load_with(&file, defaults());
        assert!((links(&loaded)[0].3 - 0.555_974_6).abs() < 1e-6);
        assert_notes(&loaded, &["took pos as longitude and latitude"]);
        assert_eq!(links(&load_with(&file, defaults().with_field("pos", "")))[0].3, 1.0);
    }
}

#[test]
fn pos_in_a_drawing_gives_no_delay() {
    // Round the origin, and centred on it.
    for file in [placed("pos -2 pos 2", "pos 2.2 pos 2"), placed("pos -31.7 pos 12.3", "pos 31.7 pos -12.3")]
    {
        assert_says(&refusal(&file), &["drawing", "--default-delay"]);
    }
    // On a grid, on small axes, and worked out to the last digit.
    for file in [
        placed("pos 10 pos 20", "pos 30 pos 40"),
        placed("pos 1.2 pos 7.3", "pos 8.1 pos 0.4"),
        placed("pos 13.436424411240122 pos 84.74337369372327", "pos 76.3774618976614 pos 25.50690257394217"),
    ] {
        assert_eq!(links(&load_with(&file, defaults()))[0].3, 1.0, "{file}");
        assert_notes(&load(&file), &["if it is a drawing's"]);
    }
}

#[test]
fn graphs_load_however_they_are_laid_out() {
    let one_line = format!("Creator \"a script\" Version 1 {}", gml("", "capacity 5 delay 2"));
    let renamed =
        node_link("", r#""capacity": 5, "delay": 2"#).replace("source", "from").replace("target", "to");
    let in_the_tag = graphml(&[], &[]).replace("<edge ", "<edge capacity='5' delay='2' ");
    for (file, format) in
        [(one_line, Format::Gml), (renamed, Format::NodeLink), (in_the_tag, Format::Graphml)]
    {
        let loaded = load(file);
        assert_eq!((loaded.format, links(&loaded)), (format, vec![("A", "B", 5.0, 2.0)]));
    }
}
