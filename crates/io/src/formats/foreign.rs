//! Names the text formats that we know and do not read, each with a way out.

use crate::error::{Fault, Parsed};
use crate::json::Object;
use crate::text::{is_among, quote};

/// Enough lines to tell YAML from a table under a long title.
const SAMPLE_LINES: usize = 200;

fn refusal(name: &str, way_out: &str) -> Fault {
    Fault::new(format!("it is {name}, which is not read; {way_out}"))
}

fn through_networkx(name: &str, reader: &str) -> Fault {
    refusal(name, &format!("save it as GraphML, for instance with NetworkX's {reader} and write_graphml"))
}

pub(super) fn refuse_text(text: &str) -> Parsed {
    let is_comment = |line: &str| line.starts_with('#') || line.starts_with("//");
    let lines = || {
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).take(SAMPLE_LINES)
    };
    let first = lines().next().unwrap_or_default();
    let opens = |word: &str| first.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    Err(if is_dot(text, first) {
        through_networkx("Graphviz DOT", "nx_pydot.read_dot")
    } else if opens("%YAML")
        || opens("!!python/")
        || (lines().all(is_yaml) && lines().any(|line| line.contains(':')))
    {
        refusal("YAML", "write the same data as JSON, with yq -o json for instance, or the links as CSV")
    } else if opens("*vertices ") || opens("*network ") {
        through_networkx("Pajek", "read_pajek")
    } else if opens("%%MatrixMarket") {
        refusal("Matrix Market", "keep only its entries, and name their columns with --columns")
    } else if lines().next().is_some()
        && lines().all(|line| line.ends_with('}') && line.find(" {").is_some_and(|at| is_edge(&line[..at])))
    {
        let way_out = "write it with data=[\"capacity\", \"delay\"] and pass --columns, or use write_graphml";
        refusal("a NetworkX edge list with dictionaries", way_out)
    } else if lines().nth(1).is_some() && lines().all(|line| line.starts_with("{\"") && line.ends_with('}')) {
        refusal("JSON Lines", "save the table as CSV")
    } else {
        return Ok(());
    })
}

fn is_edge(start: &str) -> bool {
    !start.contains(['{', '[', '"']) && start.split_whitespace().count() >= 2
}

/// `digraph {` or `strict graph "core" {`, perhaps under a comment.
fn is_dot(text: &str, first_line: &str) -> bool {
    let start = match first_line.strip_prefix("/*") {
        Some(_) => text.split_once("*/").map_or("", |split| split.1),
        None => text.find(first_line).map_or("", |at| &text[at..]),
    };
    let head: String = start.trim_start().chars().take(SAMPLE_LINES).collect();
    head.split_once('{').is_some_and(|(head, _)| {
        let mut words = head.split_whitespace().skip_while(|word| is_among(word, "strict"));
        words.next().is_some_and(|word| is_among(word, "graph digraph"))
            && !head.contains('[')
            && head.trim().lines().count() == 1
    })
}

/// An item of a list, a key, or a marker.
fn is_yaml(line: &str) -> bool {
    let is_key = |key: &str| {
        !key.is_empty() && !key.contains([',', ';', '\t', '|', '{', '[', '<']) && !key.starts_with('"')
    };
    matches!(line, "---" | "..." | "-")
        || line.starts_with("- ")
        || line
            .split_once(':')
            .is_some_and(|(key, rest)| is_key(key) && (rest.is_empty() || rest.starts_with(' ')))
}

/// For XML whose first element is `root`.
pub(super) fn xml(root: &str) -> Fault {
    match root {
        "gexf" => {
            refusal("GEXF", "export it as GraphML from Gephi, or with NetworkX's read_gexf and write_graphml")
        }
        "graph" => refusal("XGMML or XML like it", "export it as GraphML"),
        "mxfile" | "mxGraphModel" | "svg" | "kml" => refusal("a drawing or a map", "list its links as CSV"),
        "Workbook" => refusal("an Excel 2003 XML workbook", "save it as .xlsx"),
        _ if is_among(root, "html table") => {
            refusal("a web page", "fetch the file itself, or save its table as CSV")
        }
        _ => Fault::new(format!(
            "XML that starts with {} is not read; save the network as GraphML, or its links as CSV",
            quote(root)
        )),
    }
}

/// For JSON that is not node-link.
pub(super) fn refuse_json(file: &Object<'_>) -> Parsed {
    let has = |key| file.get(key).is_some() && file.get("links").is_none();
    Err(if has("elements") {
        through_networkx("Cytoscape JSON", "cytoscape_graph")
    } else if has("adjacency") {
        through_networkx("NetworkX's adjacency JSON", "adjacency_graph")
    } else if has("features") {
        refusal("GeoJSON", "list its links as CSV")
    } else {
        return Ok(());
    })
}
