//! Recognises a format by content. File names say too little: `.txt`, `.json`, or nothing at all.

use super::graph::gml;
use super::{foreign, planar, problem, tntp};
use crate::Format;
use crate::error::{Fault, Parsed};
use crate::json::Object;
use crate::text::{is_digits, nearest};
use crate::xml;

/// A file may say who wrote it before it starts, but not at length.
const PREAMBLE_LINES: usize = 20;
/// A large file may be a single line, which must not be searched again for every format.
const HEAD_BYTES: usize = 1 << 16;

/// Either kind of JSON is `Json`, and what is nothing else is a table. So are bare numbers if `expects_table`.
pub(super) fn format_of(text: &str, expects_table: bool) -> Parsed<Format> {
    let start = text.trim_start();
    let head = whole_lines_at_start(start);
    if tntp::is_tntp(head) {
        return Ok(Format::Tntp);
    }
    if start.starts_with('<')
        && let Some(format) = xml_format(start)?
    {
        return Ok(format);
    }
    foreign::refuse_text(head)?;
    // JSON under a comment is best refused as JSON.
    let opens_json = |line: &str| line.trim_end() == "{" || line.starts_with("{\"");
    let is_outside_cells = |line: &&str| opens_json(line) || line.matches('"').count().is_multiple_of(2);
    if start.strip_prefix('[').unwrap_or(start).trim_start().starts_with('{')
        || start.lines().take(PREAMBLE_LINES).take_while(is_outside_cells).any(opens_json)
    {
        return Ok(Format::Json);
    }
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines().next().unwrap_or_default();
    let after =
        |titles: &[&str]| titles.iter().find_map(|title| first.strip_prefix(title)).map(str::trim_start);
    // GML under a broken preamble is best refused as GML.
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
            .is_some_and(|count| (count.is_empty() || is_digits(count)) && !is_table(lines().nth(1)))
        {
            Format::Repetita
        } else if gml::opens_graph(text)
            || lines().zip(lines().skip(1).chain([""])).take(PREAMBLE_LINES).any(opens_graph)
        {
            Format::Gml
        } else if !expects_table && planar::is_planar(start) {
            Format::Planar
        } else {
            Format::Csv
        },
    )
}

/// Or the start of the first line, if that is too long.
fn whole_lines_at_start(text: &str) -> &str {
    let Some(cut) = (HEAD_BYTES..text.len()).find(|&at| text.is_char_boundary(at)) else { return text };
    text[..cut].rsplit_once('\n').map_or(&text[..cut], |split| split.0)
}

/// `None` for a table with headings such as `<from>,<to>`.
fn xml_format(text: &str) -> Parsed<Option<Format>> {
    let is_sndlib = || ["sndlib", "<networkStructure", "<demands"].iter().any(|mark| text.contains(mark));
    match xml::root_name(text).as_deref() {
        Some("graphml") => Ok(Some(Format::Graphml)),
        Some("network") if is_sndlib() => Ok(Some(Format::Sndlib)),
        Some(_) if !text.starts_with("<?") && !text.contains("</") && !text.contains("/>") => Ok(None),
        Some(other) => Err(foreign::xml(other)),
        None => Err(Fault::new("it starts like XML, but holds no element; was it cut short?")),
    }
}

/// "DEMANDS" may also be a table's title. The next line then has separators, and is no REPETITA header.
fn is_table(second: Option<&str>) -> bool {
    second.is_some_and(|line| line.contains([',', ';', '\t']) && !line.starts_with("label"))
}

/// Anything that may be a problem file with a slip in it is read as one, so that the slip is reported.
pub(super) fn is_node_link(file: &Object<'_>) -> bool {
    let first_has = |list: &str, keys: &[&str]| {
        let mut has = false;
        // The first item decides, and the error only ends the walk.
        let _ = file.require(list).and_then(|items| {
            items.for_each_item(list, |item| {
                let item = item.object("an item")?;
                has = keys.iter().any(|key| item.get(key).is_some());
                Err(Fault::new(""))
            })
        });
        has
    };
    let links = if file.get("links").is_some() { "links" } else { "edges" };
    let is_marked = ["directed", "multigraph", "graph"].iter().any(|key| file.get(key).is_some());
    let is_near_ours = |key: &str| {
        !matches!(key, "nodes" | "links" | "edges")
            && nearest(key, problem::TELLING_FIELDS.iter().copied()).is_some()
    };
    let is_plain_graph =
        file.get("nodes").is_some() && !file.fields.iter().any(|field| is_near_ours(&field.0));
    if first_has(links, &["from", "to"]) {
        is_plain_graph && (is_marked || (links == "edges" && first_has("nodes", &["label"])))
    } else {
        file.get("adjacency").or(file.get("elements")).is_none_or(|_| file.get(links).is_some())
            && (is_marked || (is_plain_graph && first_has(links, &["source"])))
    }
}
