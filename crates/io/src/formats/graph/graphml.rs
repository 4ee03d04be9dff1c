//! GraphML. Attributes go by their keys' names, since key ids differ between files.

use std::collections::HashMap;

use super::attributes::{Reach, nested_name};
use super::builder::{Arrows, Builder};
use crate::draft::{Draft, DraftLink};
use crate::error::{Fault, Parsed};
use crate::fields::{Kind, Record};
use crate::limits::{MAX_DEFAULT_BYTES, MAX_FIELDS};
use crate::text::{is_among, quote};
use crate::xml::{self, Element, Step};
use crate::{Direction, ReadOptions};

/// What GraphML itself says in a node's or an edge's tag.
const OWN_ATTRIBUTES: &str = "id source target directed sourceport targetport yfiles.foldertype";
/// A key's name is looked up for every value.
const KEY_NAME_CHARS: usize = 400;

pub fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let mut graph = Builder::new(options, false);
    // An edge may come before its nodes, so nodes have a pass of their own.
    Pass::new(Kind::Node, &mut graph).run(text, |graph, path, item| {
        graph.add_node(path[path.len() - 1].require("id")?, &item.record, draft)
    })?;
    graph.start_links(draft);
    Pass::new(Kind::Link, &mut graph).run(text, |graph, path, item| {
        let edge = &path[path.len() - 1];
        if edge.name == "hyperedge" {
            draft.notes.count(("dropped", "hyperedge", ""));
            return Ok(());
        }
        let end = |name| draft.known_node(edge.line, edge.require(name)?);
        let mut link = DraftLink::new(edge.line, end("source")?, end("target")?, direction(path)?);
        link.name = edge.attribute("id").map(str::to_owned);
        graph.add_link(
            link,
            &item.record,
            item.arrows.filter(|_| edge.attribute("directed").is_none()),
            draft,
        )
    })?;
    graph.finish(draft);
    Ok(())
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

struct Key {
    name: String,
    /// The elements that its default is for.
    scope: String,
    /// Whether it holds yEd's drawing.
    is_graphics: bool,
}

/// A node or an edge that is open.
struct Item {
    record: Record<'static>,
    arrows: Option<Arrows>,
}

/// Reads every node, with the graph's own attributes, or every edge.
struct Pass<'g, 'o> {
    kind: Kind,
    graph: &'g mut Builder<'o>,
    keys: HashMap<String, Vec<Key>>,
    defaults: Record<'static>,
    graph_defaults: Vec<(String, String)>,
    open: Vec<Item>,
}

impl<'g, 'o> Pass<'g, 'o> {
    fn new(kind: Kind, graph: &'g mut Builder<'o>) -> Self {
        Self {
            kind,
            graph,
            keys: HashMap::new(),
            defaults: Record::new(1),
            graph_defaults: Vec::new(),
            open: Vec::new(),
        }
    }

    fn is_wanted(&self, name: &str) -> bool {
        if self.kind == Kind::Node { name == "node" } else { matches!(name, "edge" | "hyperedge") }
    }

    /// Visits each, nested ones too, with its path from the root.
    fn run(
        mut self,
        text: &str,
        mut visit: impl FnMut(&mut Builder<'o>, &[Element], &Item) -> Parsed,
    ) -> Parsed {
        let (mut graphs, mut keys) = (0, 0);
        xml::walk(text, |path, step| {
            let [.., parent, element] = path else { return Ok(()) };
            let refuse = |message: String| Err(Fault::at(element.line, message));
            match (parent.name.as_str(), element.name.as_str(), step) {
                ("graphml", "key", Step::Open) if keys == MAX_FIELDS => {
                    refuse(format!("the file passes the limit of {MAX_FIELDS} keys"))
                }
                ("graphml", "key", Step::Open) => {
                    keys += 1;
                    self.declare(element)
                }
                ("key", "default", Step::Close(value)) => self.take_default(parent, value),
                ("graphml", "graph", Step::Open) if graphs > 0 => {
                    refuse("a second graph starts here; save each in a file of its own".to_owned())
                }
                ("graphml", "graph", Step::Open) => {
                    graphs += 1;
                    Ok(())
                }
                ("graph", name, Step::Open) if self.is_wanted(name) => self.open_item(element),
                ("graph", name, Step::Close(_)) if self.is_wanted(name) => {
                    self.open.pop().map_or(Ok(()), |mut item| {
                        item.record.fall_back_on(&self.defaults);
                        visit(self.graph, path, &item)
                    })
                }
                (.., Step::Close(value)) => self.take_value(path, value),
                (.., Step::Open) => Ok(()),
            }
        })?;
        // Of two values the first holds, so defaults come last.
        self.graph_defaults.iter().try_for_each(|(name, value)| self.graph.describe(1, name, value))
    }

    fn declare(&mut self, key: &Element) -> Parsed {
        let id = key.require("id")?;
        let name = key.attribute("attr.name").unwrap_or(id);
        self.keys.entry(id.to_owned()).or_default().push(Key {
            name: name.chars().take(KEY_NAME_CHARS).collect(),
            scope: key.attribute("for").unwrap_or("all").to_owned(),
            is_graphics: key.attribute("yfiles.type").is_some(),
        });
        Ok(())
    }

    fn take_default(&mut self, key: &Element, value: &str) -> Parsed {
        let Some(Key { name, scope, .. }) = self.keys.get(key.require("id")?).and_then(|keys| keys.last())
        else {
            return Ok(());
        };
        if scope == "graph" && self.kind == Kind::Node && self.graph_defaults.len() < MAX_FIELDS {
            self.graph_defaults.push((name.clone(), value.to_owned()));
        } else if scope == "all" || self.is_wanted(scope) {
            let attributes = self.graph.attributes(self.kind);
            if value.len() > MAX_DEFAULT_BYTES && attributes.heading(name, Reach::Plain).is_some() {
                return Err(Fault::at(
                    key.line,
                    format!("a default passes the limit of {MAX_DEFAULT_BYTES} bytes"),
                ));
            }
            attributes.offer(&mut self.defaults, name, Reach::Plain, value.to_owned())?;
        }
        Ok(())
    }

    /// Some files put a link's figures in its tag.
    fn open_item(&mut self, element: &Element) -> Parsed {
        let mut record = Record::new(element.line);
        for (name, value) in element
            .attributes
            .iter()
            .filter(|it| !is_among(&it.0, OWN_ATTRIBUTES) && !it.0.starts_with("xml"))
        {
            match self.kind {
                Kind::Link => self.graph.links.offer(&mut record, name, Reach::Plain, value.clone())?,
                _ => self.graph.nodes.offer(
                    &mut record,
                    &nested_name("node", name),
                    Reach::Nested,
                    value.clone(),
                )?,
            }
        }
        self.open.push(Item { record, arrows: None });
        Ok(())
    }

    /// Takes the text of a `data` element, or of an element within one.
    fn take_value(&mut self, path: &[Element], value: &str) -> Parsed {
        let Some(at) = path.iter().position(|element| element.name == "data").filter(|&at| at > 0) else {
            return Ok(());
        };
        let (owner, data, element) = (path[at - 1].name.as_str(), &path[at], &path[path.len() - 1]);
        let (is_own, is_wanted) = (owner == "graph" && self.kind == Kind::Node, self.is_wanted(owner));
        if !is_own && !is_wanted {
            return Ok(());
        }
        let id = data.require("key")?;
        // Some writers give a node's key and an edge's the same id.
        let key =
            self.keys.get(id).and_then(|keys| keys.iter().find(|key| key.scope == owner).or(keys.first()));
        let name = key.map_or(id, |key| &key.name);
        let nested = (at + 1 < path.len() && !value.is_empty()).then(|| match key {
            Some(key) if key.is_graphics => element.name.clone(),
            _ => nested_name(name, &element.name),
        });
        let Some(item) = self.open.last_mut().filter(|_| is_wanted) else {
            return self.graph.describe(element.line, nested.as_deref().unwrap_or(name), value);
        };
        let mut offer = |name: &str, reach| {
            self.graph.attributes(self.kind).offer(&mut item.record, name, reach, value.to_owned())
        };
        match (element.name.as_str(), nested) {
            // Where yEd keeps the text on a node.
            ("NodeLabel" | "Label.Text", _) if self.kind == Kind::Node => offer("label", Reach::Plain),
            ("Arrows", _) => {
                let has_arrow = |end| element.attribute(end).is_some_and(|shape| shape != "none");
                item.arrows = Some(Arrows { at_source: has_arrow("source"), at_target: has_arrow("target") });
                Ok(())
            }
            (_, Some(nested)) => offer(&nested, Reach::Nested),
            // NetworkX tells parallel edges apart by their keys.
            _ if name == "key" => Ok(()),
            _ => offer(name, Reach::Plain),
        }
    }
}
