//! Recognises a format by content. File names say too little: `.txt`, `.json`, or nothing at all.

use super::problem;
use crate::Format;
use crate::error::{Fault, Parsed};
use crate::json::Object;
use crate::text::{nearest, quote};
use crate::xml;

/// A file may say who wrote it before it starts, but not at length.
const PREAMBLE_LINES: usize = 20;

/// Either kind of JSON is `Json`, and what is nothing else is a table.
pub(super) fn format_of(text: &str) -> Parsed<Format> {
    let start = text.trim_start();
    // JSON under a comment is best refused as JSON.
    let opens_json = |line: &str| line.trim_end() == "{" || line.starts_with("{\"");
    if start.strip_prefix('[').unwrap_or(start).trim_start().starts_with('{')
        || start.lines().take(PREAMBLE_LINES).any(opens_json)
    {
        return Ok(Format::Json);
    }
    if start.starts_with('<') {
        match xml::root_name(start).as_deref() {
            Some("graphml") => return Ok(Format::Graphml),
            Some("network") => return Ok(Format::Sndlib),
            Some(other) => {
                return Err(Fault::new(format!(
                    "XML that starts with {} is neither GraphML nor SNDlib",
                    quote(other)
                )));
            }
            None => return Err(Fault::new("it starts like XML, but holds no element; was it cut short?")),
        }
    }
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines().next().unwrap_or_default();
    let after =
        |titles: &[&str]| titles.iter().find_map(|title| first.strip_prefix(title)).map(str::trim_start);
    let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let opens_graph = |(line, next): (&str, &str)| {
        line.strip_prefix("graph")
            .is_some_and(|rest| rest.trim_start().chars().chain(next.chars()).next() == Some('['))
    };
    Ok(
        if start.starts_with("?SNDlib")
            || after(&["META", "NODES", "DEMANDS"]).is_some_and(|rest| rest.starts_with('('))
        {
            Format::Sndlib
        } else if after(&["NODES", "DEMANDS"])
            .is_some_and(|count| is_digits(count) && !is_table(lines().nth(1)))
        {
            Format::Repetita
        } else if lines().zip(lines().skip(1).chain([""])).take(PREAMBLE_LINES).any(opens_graph) {
            Format::Gml
        } else if start.split_whitespace().take(3).all(is_digits) {
            Format::Planar
        } else {
            Format::Csv
        },
    )
}

/// "DEMANDS" may also be a table's title. The next line then has separators, and is no REPETITA header.
fn is_table(second: Option<&str>) -> bool {
    second.is_some_and(|line| line.contains([',', ';', '\t']) && !line.starts_with("label"))
}

/// Anything that may be a problem file with a slip in it is read as one, so that the slip is reported.
pub(super) fn is_node_link(file: &Object<'_>) -> bool {
    let mut ends = (false, false);
    if let Some(links) = file.get("links").or(file.get("edges")) {
        // The first link decides, and the error only ends the walk.
        let _ = links.for_each_item("links", |link| {
            let link = link.object("a link")?;
            ends = (link.get("from").or(link.get("to")).is_some(), link.get("source").is_some());
            Err(Fault::new(""))
        });
    }
    let (has_our_ends, has_source) = ends;
    let is_marked = ["directed", "multigraph", "graph"].iter().any(|key| file.get(key).is_some());
    let is_near_ours = |key: &str| {
        !matches!(key, "nodes" | "links" | "edges") && nearest(key, problem::FIELDS.iter().copied()).is_some()
    };
    let is_plain_graph =
        has_source && file.get("nodes").is_some() && !file.fields.iter().any(|field| is_near_ours(&field.0));
    !has_our_ends && (is_marked || is_plain_graph)
}
