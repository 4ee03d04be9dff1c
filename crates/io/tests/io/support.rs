use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use flowbound_io::{Loaded, ReadOptions, read_problem_from, write_problem};
use flowbound_model::{NodeId, Problem};

pub const PROBLEM_V1: &str = include_str!("../frozen/problem-v1.json");
pub const SOLUTION_V1: &str = include_str!("../frozen/solution-v1.json");
pub const PROBLEM_V2: &str = include_str!("../frozen/problem-v2.json");
pub const SOLUTION_V2: &str = include_str!("../frozen/solution-v2.json");

#[track_caller]
pub fn load(file: impl AsRef<[u8]>) -> Loaded {
    load_with(file, ReadOptions::new())
}

/// Whatever loads must also survive being written and read again.
#[track_caller]
pub fn load_with(file: impl AsRef<[u8]>, options: ReadOptions) -> Loaded {
    let loaded = read_problem_from("net", file.as_ref(), &options).unwrap();
    assert_reads_back(&loaded.problem);
    loaded
}

#[track_caller]
pub fn assert_reads_back(problem: &Problem) {
    let again = read_problem_from("copy", written(problem).as_bytes(), &ReadOptions::new()).unwrap();
    assert_eq!(&again.problem, problem);
}

pub fn written(problem: &Problem) -> String {
    let mut json = Vec::new();
    write_problem(problem, &mut json).unwrap();
    String::from_utf8(json).unwrap()
}

#[track_caller]
pub fn refusal(file: impl AsRef<[u8]>) -> String {
    refusal_with(file, ReadOptions::new())
}

#[track_caller]
pub fn refusal_with(file: impl AsRef<[u8]>, options: ReadOptions) -> String {
    read_problem_from("net", file.as_ref(), &options).unwrap_err().to_string()
}

pub fn demands(file: impl AsRef<[u8]>) -> ReadOptions {
    ReadOptions::new().with_demands_bytes("traffic", file)
}

pub fn defaults() -> ReadOptions {
    ReadOptions::new().with_default_capacity(100.0).with_default_delay(1.0)
}

#[track_caller]
pub fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

#[track_caller]
pub fn assert_notes(loaded: &Loaded, parts: &[&str]) {
    assert_says(&loaded.notes.join("\n"), parts);
}

pub fn names(loaded: &Loaded) -> Vec<&str> {
    loaded.problem.nodes().iter().map(|node| node.name.as_str()).collect()
}

fn name(loaded: &Loaded, node: NodeId) -> &str {
    &loaded.problem.nodes()[node.index()].name
}

/// From, to, capacity and delay.
pub fn links(loaded: &Loaded) -> Vec<(&str, &str, f64, f64)> {
    let links = loaded.problem.links().iter();
    links.map(|link| (name(loaded, link.from), name(loaded, link.to), link.capacity, link.delay)).collect()
}

/// From, to and rate, which is infinite where it is unlimited.
pub fn rates(loaded: &Loaded) -> Vec<(&str, &str, f64)> {
    let demands = loaded.problem.demands().iter();
    demands
        .map(|demand| {
            (name(loaded, demand.from), name(loaded, demand.to), demand.rate.unwrap_or(f64::INFINITY))
        })
        .collect()
}

/// Node-link JSON of the nodes A and B, with these attributes of the graph and of its one link.
pub fn node_link(graph: &str, link: &str) -> String {
    format!(
        r#"{{"directed": true, "graph": {{{graph}}}, "nodes": [{{"id": "A"}}, {{"id": "B"}}],
            "links": [{{"source": "A", "target": "B", {link}}}]}}"#
    )
}

/// The same as GML, which calls the nodes 0 and 1.
pub fn gml(graph: &str, link: &str) -> String {
    format!(
        r#"graph [ directed 1 {graph} node [ id 0 label "A" ] node [ id 1 label "B" ] edge [ source 0 target 1 {link} ] ]"#
    )
}

/// The same as GraphML.
pub fn graphml(graph: &[(&str, &str)], link: &[(&str, &str)]) -> String {
    let keys = |scope: &str, pairs: &[(&str, &str)]| -> String {
        pairs
            .iter()
            .map(|(name, _)| format!(r#"<key id="{scope}{name}" for="{scope}" attr.name="{name}"/>"#))
            .collect()
    };
    let data = |scope: &str, pairs: &[(&str, &str)]| -> String {
        pairs.iter().map(|(name, value)| format!(r#"<data key="{scope}{name}">{value}</data>"#)).collect()
    };
    format!(
        r#"<graphml>{}{}<graph edgedefault="directed"><node id="A"/><node id="B"/>
           <edge source="A" target="B">{}</edge>{}</graph></graphml>"#,
        keys("graph", graph),
        keys("edge", link),
        data("edge", link),
        data("graph", graph)
    )
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}
