use flowbound_io::Format;

use crate::support::*;

#[test]
fn formats_that_are_not_read_are_named_with_a_way_out() {
    for (file, name, way_out) in [
        (&b"digraph G {\n  a -> b [capacity=10];\n}"[..], "DOT", "GraphML"),
        (b"/* core */\nstrict graph \"a b\"\n{\n graph [rankdir=LR];\n a -- b\n}", "DOT", "GraphML"),
        (b"<?xml version='1.0'?><gexf><graph/></gexf>", "GEXF", "GraphML"),
        (b"# core\nlinks:\n  - from: A\n    to: B\n", "YAML", "JSON"),
        (b"---\n- {from: A, to: B, capacity: 10}\n", "YAML", "JSON"),
        (b"\x80\x04\x95\x10\0\0networkx", "pickle", "write_graphml"),
        (b"*Vertices 2\n1 a\n2 b\n", "Pajek", "GraphML"),
        (b"a b {'capacity': 10}\nb c {}\n", "NetworkX edge list", "--columns"),
        (b"{\"from\": 1}\n{\"from\": 2}\n", "JSON Lines", "CSV"),
        (br#"{"directed": false, "nodes": [], "adjacency": []}"#, "adjacency JSON", "GraphML"),
        (br#"{"directed": false, "elements": {"nodes": []}}"#, "Cytoscape", "GraphML"),
        (b"<!DOCTYPE html><html><body>Sign in</body></html>", "web page", "CSV"),
        (b"<network><nodes/></network>", "XML that starts with \"network\"", "GraphML"),
        (b"\xd0\xcf\x11\xe0", ".xls", ".xlsx"),
    ] {
        assert_says(&refusal(file), &[name, way_out]);
        assert_says(&refusal_with("from,to,bw,delay\nA,B,1,1", demands(file)), &["traffic"]);
    }
}

#[test]
fn bare_numbers_are_not_blamed_on_the_planar_format() {
    for file in [
        "1 2 100\n2 3 40\n",
        "1 2\n2 3\n3 1\n",
        "0 1 10 2.5\n1 2 10 3\n",
        "1 2 100\n",
        "1 2 3\n2 3 4\n3 1 5\n",
    ] {
        let message = refusal_with(file, defaults());
        assert_says(&message, &["no header row", "--columns"]);
        assert!(!message.contains("count"), "{message}");
    }
    for file in ["2 1 1\n1 2 7 40\n1 2 5\n", "2 1 1 1 2 7 40 1 2 5", "2 1\n1 1 2\n7 40 1 2 5"] {
        assert_eq!(load(file).format, Format::Planar, "{file}");
    }
}

#[test]
fn tables_that_resemble_other_formats_are_tables() {
    for start in ["Title: core\nDate: today\nfrom,to", "<from>,<to>", "Graph of our network\nfrom,to"] {
        assert_eq!(names(&load_with(format!("{start}\nA,B\n"), defaults())), ["A", "B"], "{start}");
    }
}
