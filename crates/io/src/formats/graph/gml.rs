//! GML, as the Topology Zoo, NetworkX, igraph, Gephi and yEd write it.

use super::attributes::{Reach, nested_name};
use super::builder::{Arrows, Builder};
use super::gml_syntax::{Entries, Entry};
use crate::draft::{Draft, DraftLink};
use crate::error::{Fault, Parsed};
use crate::fields::{Kind, Record};
use crate::xml::unescape;
use crate::{Direction, ReadOptions};

/// A file may say who wrote it before its graph starts, but not at length.
const PREAMBLE_ENTRIES: usize = 20;

/// Whether a graph opens after nothing but keys and values, however they are laid out.
pub fn opens_graph(text: &str) -> bool {
    let mut entries = Entries::new(text);
    let mut start = (0..PREAMBLE_ENTRIES).map_while(|_| entries.next().ok().flatten());
    start.any(|entry| matches!(entry, Entry::Open(_))) && entries.path == ["graph"] && entries.next().is_ok()
}

pub fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let mut graph = Builder::new(options, false);
    // Edges may come before their nodes and before `directed`, so they have a pass of their own.
    let direction = for_each(text, Kind::Node, &["id"], &mut graph, |graph, item| {
        graph.add_node(item.required(0), &item.record, draft)
    })?;
    graph.start_links(draft);
    for_each(text, Kind::Link, &["source", "target"], &mut graph, |graph, item| {
        let [from, to] = [0, 1].map(|end| draft.known_node(item.record.line, item.required(end)));
        // Programs other than yEd draw arrows on undirected graphs too.
        let arrows = item.arrows.filter(|_| direction == Direction::OneWay || item.is_from_yed);
        graph.add_link(
            DraftLink::new(item.record.line, from?, to?, Some(direction)),
            &item.record,
            arrows,
            draft,
        )
    })?;
    graph.finish(draft);
    Ok(())
}

/// A node or an edge.
struct Item<'a> {
    record: Record<'a>,
    required: [Option<&'a str>; 2],
    arrows: Option<Arrows>,
    is_from_yed: bool,
}

impl Item<'_> {
    fn required(&self, index: usize) -> &str {
        self.required[index].unwrap_or_default()
    }

    /// Says whether `key`, in the edge's `graphics`, is about its arrows.
    fn draw(&mut self, key: &str, value: &str) -> bool {
        let Arrows { at_source, at_target } = self.arrows.unwrap_or_default();
        let (at_source, at_target) = match key {
            "arrow" => (matches!(value, "first" | "both"), matches!(value, "last" | "both")),
            "sourceArrow" => (value != "none", at_target),
            "targetArrow" => (at_source, value != "none"),
            _ => return false,
        };
        self.arrows = Some(Arrows { at_source, at_target });
        true
    }
}

/// Visits every node or every edge, each with its `required` keys. Returns the graph's direction.
fn for_each<'o>(
    text: &str,
    kind: Kind,
    required: &[&str],
    graph: &mut Builder<'o>,
    mut visit: impl FnMut(&mut Builder<'o>, &Item<'_>) -> Parsed,
) -> Parsed<Direction> {
    let wanted = if kind == Kind::Node { "node" } else { "edge" };
    let (mut entries, mut direction, mut graphs) = (Entries::new(text), Direction::TwoWay, 0);
    let mut item = Item { record: Record::new(1), required: [None; 2], arrows: None, is_from_yed: false };
    let nest = |path: &[&str], key: &str| {
        path.iter().rev().fold(key.to_owned(), |inner, outer| nested_name(outer, &inner))
    };
    while let Some(entry) = entries.next()? {
        let line = item.record.line;
        match (entries.path.as_slice(), entry) {
            ([], Entry::Value("Creator", creator)) => item.is_from_yed = creator.contains("yFiles"),
            (["graph"], Entry::Open(line)) if graphs > 0 => {
                return Err(Fault::at(line, "a second graph starts here; save each in a file of its own"));
            }
            (["graph"], Entry::Open(_)) => graphs += 1,
            (["graph"], Entry::Value("directed", flag)) if !matches!(flag, "0" | "false" | "False") => {
                direction = Direction::OneWay;
            }
            (["graph"], Entry::Value("directed" | "multigraph", _))
            | (["graph", "edge"], Entry::Value("key", _)) => {}
            (&["graph", list], Entry::Open(line)) if list == wanted => {
                item = Item { record: Record::new(line), required: [None; 2], arrows: None, ..item };
            }
            // yEd leaves out the arrows that an edge does not have.
            (["graph", "edge", "graphics"], Entry::Open(_)) if item.is_from_yed => {
                item.arrows = Some(Arrows::default())
            }
            (["graph", "edge", "graphics"], Entry::Value(key, value)) if item.draw(key, value) => {}
            (&["graph", list], Entry::Value(key, value)) if list == wanted => {
                match required.iter().position(|&name| name == key) {
                    Some(index) if item.required[index].replace(value).is_some() => {
                        return Err(Fault::at(line, format!("the {wanted} has {key} twice; remove one")));
                    }
                    Some(_) => {}
                    None => {
                        graph.attributes(kind).offer(&mut item.record, key, Reach::Plain, unescape(value))?
                    }
                }
            }
            (&["graph", list, ref inner @ ..], Entry::Value(key, value)) if list == wanted => {
                graph.attributes(kind).offer(
                    &mut item.record,
                    &nest(inner, key),
                    Reach::Nested,
                    unescape(value),
                )?;
            }
            (["graph", "node" | "edge", ..], _) => {}
            (["graph", inner @ ..], Entry::Value(key, value)) if kind == Kind::Node => {
                graph.describe(entries.lines.of(key), &nest(inner, key), &unescape(value))?;
            }
            (["graph"], Entry::Close(list)) if list == wanted => {
                if let Some((name, _)) = required.iter().zip(item.required).find(|key| key.1.is_none()) {
                    return Err(Fault::at(line, format!("the {wanted} has no {name}; add it")));
                }
                visit(graph, &item)?;
            }
            _ => {}
        }
    }
    Ok(direction)
}
