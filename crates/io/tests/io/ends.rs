use flowbound_io::Ends;

use crate::support::*;

/// Ids, labels and rows are all numbers, and each gives another order.
const NUMBERED: &str = r#"graph [ directed 1 node [ id 1 label "2" ] node [ id 2 label "3" ] node [ id 0 label "1" ]
    edge [ source 1 target 2 capacity 1 delay 1 ] ]"#;
const NAMED: &str = "from,to,capacity,delay\nX,Y,1,1\nY,Z,1,1\n";

#[test]
fn one_reading_serves_the_whole_file() {
    for file in [
        "from,to,rate\n1,2,5\n0,2,6\n",
        ",2\n1,5\n0,6\n",
        r#"[{"from": 1, "to": 2, "rate": 5}, {"from": 0, "to": 2, "rate": 6}]"#,
        "DEMANDS (\nd ( 1 2 ) 1 5 UNLIMITED\ne ( 0 2 ) 1 6 UNLIMITED\n)",
    ] {
        let loaded = load_with(NUMBERED, demands(file));
        assert_eq!(rates(&loaded), [("2", "3", 5.0), ("1", "3", 6.0)], "{file}");
        assert_notes(&loaded, &["ends as the nodes' ids"]);
    }
    let mixed = refusal_with(NUMBERED, demands("from,to\n0,1\n1,3\n"));
    assert_says(&mixed, &["line 3:", "\"3\"", "\"0\" on line 2", "all by label"]);
}

#[test]
fn where_several_readings_fit_a_note_says_so_and_a_flag_chooses() {
    let file = || demands("from,to,rate\n1,2,5\n");
    let loaded = load_with(NUMBERED, file());
    assert_eq!(rates(&loaded), [("1", "2", 5.0)]);
    assert_notes(&loaded, &["as the nodes' labels", "--ends id"]);
    assert_eq!(rates(&load_with(NUMBERED, file().with_ends(Ends::Id))), [("2", "3", 5.0)]);
    assert_eq!(rates(&load_with(NUMBERED, file().with_ends(Ends::Row))), [("3", "1", 5.0)]);
    assert!(load_with(NUMBERED, demands("from,to\n3,2\n")).notes.iter().all(|note| !note.contains("ends")));
    assert_says(&refusal_with(NAMED, defaults().with_ends(Ends::Id)), &["--ends is for"]);
}

#[test]
fn repetitas_numbers_are_rows_whatever_the_nodes_are_called() {
    let loaded = load_with(NUMBERED, demands("DEMANDS 1\nd 1 2 5000\n"));
    assert_eq!(rates(&loaded), [("3", "1", 5.0)]);
    assert_notes(&loaded, &["as rows", "also fit as labels"]);
}

#[test]
fn demands_for_a_network_of_another_size_are_pointed_out() {
    assert_notes(
        &load_with(NAMED, demands("DEMANDS 1\nd 0 1 5\n")),
        &["numbered for 2 nodes, but the network has 3"],
    );
    assert_says(
        &refusal_with(NAMED, demands("DEMANDS 1\nd 0 3 5\n")),
        &["line 2:", "3 nodes", "numbered for another"],
    );
    let (ring, matrix) = ("u,v,bw,delay\n1,2,1,1\n2,3,1,1\n3,4,1,1\n", ",1,2,3\n1,0,1,1\n2,1,0,1\n3,1,1,0\n");
    assert_notes(&load_with(ring, demands(matrix)), &["numbered for 3 nodes, but the network has 4"]);
}

#[test]
fn numbers_are_rows_among_named_nodes_only_if_they_start_at_0() {
    let loaded = load_with(NAMED, demands("from,to,rate\n0,2,5\n"));
    assert_eq!(rates(&loaded), [("X", "Z", 5.0)]);
    assert_notes(&loaded, &["as rows"]);
    assert_says(&refusal_with(NAMED, demands("from,to,rate\n1,2,5\n")), &["line 2:", "--ends row"]);
    assert_says(&refusal_with(NAMED, demands("from,to,rate\n0,Y,5\n")), &["line 2:", "all by row"]);
}

#[test]
fn the_links_of_node_link_json_go_all_by_id_or_all_by_position() {
    let file = |ids: [u8; 3]| {
        let nodes = ids.map(|id| format!(r#"{{"id": {id}}}"#)).join(",");
        format!(
            r#"{{"directed": true, "nodes": [{nodes}], "links": [{{"source": 1, "target": 2}}, {{"source": 0, "target": 1}}]}}"#
        )
    };
    let ends = |ids, options| {
        let loaded = load_with(file(ids), options);
        (
            links(&loaded).iter().map(|link| format!("{}{}", link.0, link.1)).collect::<Vec<_>>().join(" "),
            loaded,
        )
    };
    assert_eq!(ends([1, 2, 3], defaults()).0, "23 12");
    assert_eq!(ends([2, 0, 1], defaults().with_ends(Ends::Row)).0, "01 20");
    let (by_id, loaded) = ends([2, 0, 1], defaults());
    assert_eq!(by_id, "12 01");
    assert_notes(&loaded, &["--ends row"]);
}

#[test]
fn a_tuple_keeps_its_spaces_and_is_found_as_python_writes_it() {
    let file = r#"{"directed": true, "nodes": [{"id": ["New York", 1]}, {"id": ["K\u00f6ln", 2]}],
        "links": [{"source": ["New York",1], "target": ["Köln", 2], "capacity": 1, "delay": 1}]}"#;
    let loaded = load_with(file, demands("from;to;rate\n('New York', 1);('Köln', 2);5\n"));
    assert_eq!(rates(&loaded), [(r#"["New York",1]"#, r#"["Köln",2]"#, 5.0)]);
}

#[test]
fn a_node_without_a_name_is_pointed_out() {
    assert_notes(
        &load(r#"{"links": [{"from": "", "to": "B", "capacity": 1, "delay": 1}]}"#),
        &["empty name (line 1)"],
    );
}
