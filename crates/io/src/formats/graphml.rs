//! GraphML. Attributes go by their keys' names, since key ids differ between files.

use std::collections::HashMap;

use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Fault, Parsed};
use crate::fields::{FigureReader, Heading, Kind, Record, Role};
use crate::limits::{MAX_DEFAULT_BYTES, MAX_FIELDS};
use crate::text::quote;
use crate::xml::{self, Element, Step};
use crate::{Direction, ReadOptions};

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let figures = FigureReader::new(options);
    // An edge may come before its nodes, so nodes have a pass of their own.
    for_each(text, Kind::Node, |path, record| {
        let mut node = DraftNode::new(record.line, path[path.len() - 1].require("id")?);
        figures.describe_node(record, &mut node, &mut draft.notes)?;
        draft.add_node(node).map(drop)
    })?;
    for_each(text, Kind::Link, |path, record| {
        let (line, edge) = (record.line, &path[path.len() - 1]);
        if edge.name == "hyperedge" {
            draft.notes.count(("dropped", "hyperedge", ""));
            return Ok(());
        }
        let end = |name| draft.known_node(line, edge.require(name)?);
        let mut link = DraftLink::new(line, end("source")?, end("target")?, direction(path)?);
        figures.describe_link(record, &mut link, &mut draft.notes)?;
        link.name = link.name.or_else(|| edge.attribute("id").map(str::to_owned));
        draft.add_link(link)
    })
}

/// The edge's own word, or else that of the nearest graph round it.
fn direction(path: &[Element]) -> Parsed<Option<Direction>> {
    let own = path.last().and_then(|edge| Some((edge, edge.attribute("directed")?)));
    let stated =
        own.or_else(|| path.iter().rev().find_map(|graph| Some((graph, graph.attribute("edgedefault")?))));
    let read = |(element, word): (&Element, &str)| match word.to_lowercase().as_str() {
        "directed" | "true" | "1" => Ok(Direction::OneWay),
        "undirected" | "false" | "0" => Ok(Direction::TwoWay),
        _ => Err(Fault::at(element.line, format!("{} does not say whether edges are directed", quote(word)))),
    };
    stated.map(read).transpose()
}

/// Visits every node or every edge, nested ones too, with its path from the root and its values.
fn for_each(text: &str, kind: Kind, mut visit: impl FnMut(&[Element], &Record<'_>) -> Parsed) -> Parsed {
    let is_wanted =
        |name: &str| if kind == Kind::Node { name == "node" } else { matches!(name, "edge" | "hyperedge") };
    let mut keys: HashMap<String, Option<Heading>> = HashMap::new();
    let mut defaults = Record::new(1);
    let mut open: Vec<Record<'_>> = Vec::new();
    let mut graphs = 0;
    xml::walk(text, |path, step| {
        let [.., parent, element] = path else { return Ok(()) };
        let refuse = |message: String| Err(Fault::at(element.line, message));
        match (parent.name.as_str(), element.name.as_str(), step) {
            ("graphml", "key", Step::Open) if keys.len() == MAX_FIELDS => {
                return refuse(format!("the file passes the limit of {MAX_FIELDS} keys"));
            }
            ("graphml", "key", Step::Open) => {
                let id = element.require("id")?;
                let applies = element.attribute("for").is_none_or(|scope| scope == "all" || is_wanted(scope));
                let heading =
                    Heading::parse(kind, element.attribute("attr.name").unwrap_or(id)).filter(|_| applies);
                let known = keys.entry(id.to_owned()).or_default();
                *known = known.or(heading);
            }
            ("key", "default", Step::Close(value)) => {
                if let Some(&Some(heading)) = keys.get(parent.require("id")?) {
                    if value.len() > MAX_DEFAULT_BYTES {
                        return refuse(format!("a default passes the limit of {MAX_DEFAULT_BYTES} bytes"));
                    }
                    defaults.offer(heading, value.to_owned())?;
                }
            }
            ("graphml", "graph", Step::Open) if graphs > 0 => {
                return refuse("a second graph starts here; save each in a file of its own".to_owned());
            }
            ("graphml", "graph", Step::Open) => graphs += 1,
            ("graph", name, Step::Open) if is_wanted(name) => open.push(Record::new(element.line)),
            ("graph", name, Step::Close(_)) if is_wanted(name) => {
                if let Some(mut record) = open.pop() {
                    record.fall_back_on(&defaults);
                    visit(path, &record)?;
                }
            }
            (owner, "data", Step::Close(value)) if is_wanted(owner) => {
                let key = element.require("key")?;
                let heading = keys.get(key).copied().unwrap_or_else(|| Heading::parse(kind, key));
                if let (Some(heading), Some(record)) = (heading, open.last_mut()) {
                    record.offer(heading, value.to_owned())?;
                }
            }
            // Where yEd keeps the text on a node.
            (_, "NodeLabel", Step::Close(value)) if kind == Kind::Node => {
                open.last_mut()
                    .map_or(Ok(()), |node| node.offer(Heading::new(Role::Name), value.to_owned()))?;
            }
            _ => {}
        }
        Ok(())
    })
}
