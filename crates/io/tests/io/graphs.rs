use flowbound_io::{Format, ReadOptions};

use crate::support::*;

/// One degree of a great circle, at 200 km/ms.
const MS_PER_DEGREE: f64 = 0.555_974_6;

pub const GML: &str = r#"Creator "a [tool]"
# a comment
graph [
  Note "brackets ] [, a # and a bare & here"
  edge [ source 7 target 2 id "e0" LinkSpeed "2.5" LinkSpeedUnits "G" LinkSpeedRaw 2500000000.0 ]
  node [ id 7 label "AT&amp;T K&ouml;ln" Latitude 0 Longitude 179 graphics [ id 9 x 5 ] ]
  node [ id 2 label "None" ]
  node [ id 3 label "None" Latitude 0.0 Longitude -177.0 ]
  node [ id 4 label "" ]
  edge [ source 2 target 3 LinkLabel "OC-192c" ]
  edge [ source 2 target 3 LinkSpeed "1-20" ]
  edge [ source 3 target 3 ]
  edge [ source 3 target 4 LinkSpeed "155" LinkSpeedUnits "M" ]
]"#;

pub const GRAPHML: &str = r#"<?xml version="1.0" encoding="utf-8"?><!-- a comment -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key attr.name="LinkSpeedRaw" for="edge" id="d9"/> <key attr.name="label" for="node" id="d1"/>
  <key attr.name="Longitude" for="node" id="d2"/> <key attr.name="Latitude" for="node" id="d3"/>
  <key attr.name="label" for="graph" id="d4"/> <key attr.name="LinkLabel" for="edge" id="d5"/>
  <graph edgedefault="undirected"> <data key="d4">Net</data>
    <edge id="e0" source="7" target="2"><data key="d9">2500000000.0</data></edge>
    <node id="7"><data key="d1">AT&amp;T <![CDATA[K]]>&#246;ln</data><data key="d2">179</data><data key="d3">0</data></node>
    <node id="2"><data key="d1">None</data></node>
    <node id="3"><data key="d1">None</data><data key="d2">-177</data><data key="d3">0</data></node>
    <node id="4"/>
    <edge source="2" target="3"><data key="d5">OC-192c</data></edge>
    <edge source="2" target="3"/> <edge source="3" target="3"/>
    <edge source="3" target="4"><data key="d9">1.55E8</data></edge>
  </graph>
</graphml>"#;

pub const NODE_LINK: &str = r#"{"directed": false, "multigraph": false,
 "graph": {"demands": {"30": {"5": 34.0, "30": 1, "9": 0}}, "stats": {"links": 2}},
 "nodes": [{"id": 30, "name": "Aachen", "pos": [6, 50]}, {"id": 5, "pos": [6, 52]}, {"id": 9, "pos": [7, 52]}],
 "edges": [{"source": 30, "target": 5, "ecmp": {"uni": 1}}, {"source": 5, "target": 9, "dist": 100, "capacity": 7}]}"#;

#[test]
fn a_zoo_network_keeps_its_nodes_and_parallel_links_in_either_format() {
    let (gml, graphml) = (load_with(GML, defaults()), load_with(GRAPHML, defaults()));
    assert_eq!((gml.format, graphml.format), (Format::Gml, Format::Graphml));
    assert_eq!(gml.problem, graphml.problem);
    assert_eq!(names(&gml), ["AT&T Köln", "None #2", "None #3", "4"]);
    let forward: Vec<_> = links(&gml).into_iter().step_by(2).collect();
    assert_eq!(forward.iter().map(|link| link.2).collect::<Vec<_>>(), [2500.0, 100.0, 100.0, 155.0]);
    // The unplaced node lies halfway, across the date line, and the leaf on its neighbour.
    for (link, degrees) in forward.iter().zip([2.0, 2.0, 2.0, 0.0]) {
        assert!((link.3 - degrees * MS_PER_DEGREE).abs() < 1e-6, "{link:?}");
    }
    assert_notes(
        &gml,
        &[
            "placed 2 nodes",
            "4 links from the great-circle",
            "dropped 1 self-loop",
            "2 nodes with a repeated",
        ],
    );
}

#[test]
fn a_missing_figure_names_its_flag() {
    assert_says(&refusal(GML), &["line 10:", "2 of 4 links", "--default-capacity"]);
    let nowhere = "graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity 5 ] ]";
    assert_says(&refusal(nowhere), &["--default-delay"]);
    assert_eq!(links(&load_with(nowhere, defaults())), [("0", "1", 5.0, 1.0)]);
}

#[test]
fn graphml_defaults_units_and_directions_apply() {
    let file = r#"<graphml><key id="c" for="edge" attr.name="bandwidth_gbps"><default>10</default></key>
        <key id="latency"/><graph edgedefault="directed"><node id="a"/><node id="b"/>
        <edge source="a" target="b"><data key="latency">250 us</data></edge>
        <edge source="a" target="b" directed="false"><data key="c">1</data><data key="latency">2</data></edge>
        </graph></graphml>"#;
    assert_eq!(links(&load(file)), [("a", "b", 1e4, 0.25), ("a", "b", 1e3, 2.0), ("b", "a", 1e3, 2.0)]);
}

#[test]
fn demands_name_a_node_by_label_or_by_id() {
    let options = defaults().with_demands_bytes("traffic", "from,to,rate\nAT&T Köln,None #3,1\n2,7,5\n");
    assert_eq!(
        rates(&load_with(GML, options)),
        [("AT&T Köln", "None #3", 1.0), ("None #2", "AT&T Köln", 5.0)]
    );
    let options = defaults().with_demands_bytes("traffic", "from,to,rate\nNone,4,1\n");
    assert_says(&refusal_with(GML, options), &["did you mean \"None #2\"?"]);
}

#[test]
fn node_link_takes_lengths_positions_and_demands() {
    let loaded = load_with(NODE_LINK, defaults());
    assert_eq!((loaded.format, rates(&loaded)), (Format::NodeLink, vec![("Aachen", "5", 34.0)]));
    assert!((links(&loaded)[1].3 - 2.0 * MS_PER_DEGREE).abs() < 1e-6);
    assert_eq!(links(&loaded)[2..], [("5", "9", 7.0, 0.5), ("9", "5", 7.0, 0.5)]);
    assert_eq!(load_with(NODE_LINK.replace("\"id\": 5", "\"id\": 5.0"), defaults()).problem, loaded.problem);
    let directed = NODE_LINK.replacen("false", "true", 1).replace("edges", "links");
    assert_eq!(links(&load_with(directed, defaults())).len(), 2);
}

#[test]
fn node_link_ends_may_be_positions_or_tuples() {
    for file in [
        r#"{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 1, "target": 0}]}"#,
        r#"{"nodes": [{"id": [0, 0], "name": "x"}, {"id": [0, 1], "name": "y"}], "links": [{"source": [0,1], "target": [0,0]}]}"#,
    ] {
        assert_eq!(links(&load_with(file, defaults())), [("y", "x", 100.0, 1.0), ("x", "y", 100.0, 1.0)]);
    }
}

#[test]
fn a_drawing_gives_no_delays() {
    let scaled =
        NODE_LINK.replace("[6, 50]", "[0.1, -1]").replace("[6, 52]", "[0, 1]").replace("[7, 52]", "[1, 0]");
    for file in [NODE_LINK.replace("[6, 50]", "[600, 50]"), scaled] {
        assert_says(
            &refusal_with(file, ReadOptions::new().with_default_capacity(1.0)),
            &["pixels", "--default-delay"],
        );
    }
}

#[test]
fn a_broken_graph_is_refused_by_line() {
    for (file, parts) in [
        (GML.replace("target 4", "target 44"), ["line 13:", "unknown node \"44\""]),
        (GML.replace("id 4", "id 3"), ["line 9:", "listed twice"]),
        (GML.replace("source 7 ", ""), ["line 5:", "no source"]),
        (GML.replace("Latitude 0.0", "Latitude \"north\""), ["line 8:", "latitude is \"north\""]),
        (GML.trim_end_matches(']').to_owned(), ["line 14:", "cut short"]),
        (GML.repeat(2), ["line 16:", "second graph"]),
        (GRAPHML.replace("</graphml>", ""), ["line 2:", "cut short"]),
        (GRAPHML.replace("<node id=\"4\"/>", "<node/>"), ["line 11:", "has no id"]),
        (NODE_LINK.replace("\"target\": 9", "\"target\": 1"), ["line 4:", "unknown node \"1\""]),
        (NODE_LINK.replace("\"dist\"", "\"bandwidth\""), ["line 4:", "given as capacity"]),
    ] {
        assert_says(&refusal_with(file, defaults()), &parts);
    }
}
