//! NetworkX's node-link JSON, with TopoHub's `pos` and `graph.demands`.

use std::borrow::Cow;

use flowbound_model::{Demand, NodeId, Position};

use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::Parsed;
use crate::fields::{FigureReader, Heading, Headings, Kind, Record, Role};
use crate::json::{Object, Value};
use crate::text::quote;
use crate::{Direction, ReadOptions};

const FIELDS: &[&str] = &["directed", "multigraph", "graph", "nodes", "links", "edges"];

pub(super) fn read(file: &Object<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    for (key, _) in file.fields.iter().filter(|field| !FIELDS.contains(&field.0.as_ref())) {
        draft.notes.say(format!("ignored the field {}, which node-link JSON does not have", quote(key)));
    }
    let links = match (file.get("links"), file.get("edges")) {
        (Some(_), Some(edges)) => {
            return Err(edges.fault("the file has both \"links\" and \"edges\"; keep one"));
        }
        (links, edges) => edges.or(links).map_or_else(|| file.require("links"), Ok)?,
    };
    let figures = FigureReader::new(options);
    let has_number_ids = read_nodes(file.require("nodes")?, &figures, draft)?;
    let directed = file.optional("directed", Value::boolean)?;
    let direction = directed.map(|directed| if directed { Direction::OneWay } else { Direction::TwoWay });
    let mut headings = Headings::new(Kind::Link);
    links.for_each_item("links", |value| {
        let (line, object) = (value.line(), value.object("a link")?);
        let end = |key| find_end(object.require(key)?, has_number_ids, draft);
        let mut link = DraftLink::new(line, end("source")?, end("target")?, direction);
        figures.describe_link(&record(&object, &mut headings)?, &mut link, &mut draft.notes)?;
        draft.add_link(link)
    })?;
    // Old versions of NetworkX write `graph` as a list of pairs.
    let graph = file.get("graph").filter(|graph| graph.source.starts_with('{'));
    match graph.map(|graph| graph.object("the graph")).transpose()?.and_then(|graph| graph.get("demands")) {
        Some(demands) if demands.source.starts_with('{') => read_demands(demands, &figures, draft)?,
        Some(_) => draft.notes.say("ignored graph.demands, which is not a map from source to target to rate"),
        None => {}
    }
    Ok(())
}

/// Says whether any id is a number.
fn read_nodes(list: Value<'_>, figures: &FigureReader, draft: &mut Draft) -> Parsed<bool> {
    let (mut headings, mut has_number_ids, mut has_pos) = (Headings::new(Kind::Node), false, false);
    list.for_each_item("nodes", |value| {
        let (line, object) = (value.line(), value.object("a node")?);
        let id = object.get("id").or(object.get("name"));
        let key = id.map_or_else(|| Ok(draft.nodes().len().to_string().into()), key_of)?;
        has_number_ids |= id.is_none() || key.parse::<f64>().is_ok();
        let mut node = DraftNode::new(line, key);
        figures.describe_node(&record(&object, &mut headings)?, &mut node, &mut draft.notes)?;
        if let Some(pos) = object.get("pos").filter(|_| node.position.is_none()) {
            match serde_json::from_str(pos.source) {
                Ok((lon, lat)) => (node.position, has_pos) = (Some(Position { lat, lon }), true),
                Err(_) => draft.notes.count(("ignored", "position", " not of the form [lon, lat]")),
            }
        }
        draft.add_node(node).map(drop)
    })?;
    if has_pos {
        draft.forget_drawing_coordinates(false);
    }
    Ok(has_number_ids)
}

/// An id may be a tuple, which becomes a list. To Python, 1.0 is 1.
fn key_of(id: Value<'_>) -> Parsed<Cow<'_, str>> {
    if id.source.starts_with('[') {
        Ok(id.source.split_whitespace().collect())
    } else if let Some(whole) = id.source.strip_suffix(".0") {
        Ok(whole.into())
    } else {
        id.name("a node's id")
    }
}

/// D3 and NetworkX 1 give a link's ends by position, which shows where no id is a number.
fn find_end(end: Value<'_>, has_number_ids: bool, draft: &Draft) -> Parsed<NodeId> {
    match end.source.parse() {
        Ok(index) if !has_number_ids && index < draft.nodes().len() => Ok(NodeId::new(index)),
        _ => draft.known_node(end.line(), &key_of(end)?),
    }
}

fn record<'a>(object: &Object<'a>, headings: &mut Headings) -> Parsed<Record<'a>> {
    let mut record = Record::new(object.whole.line());
    for (key, value) in &object.fields {
        if let Some(heading) = headings.parse(key).filter(|_| value.source != "null") {
            record.offer(heading, text_of(*value)?)?;
        }
    }
    Ok(record)
}

fn text_of(value: Value<'_>) -> Parsed<Cow<'_, str>> {
    if value.source.starts_with('"') { value.string("a value") } else { Ok(value.source.into()) }
}

fn read_demands(map: Value<'_>, figures: &FigureReader, draft: &mut Draft) -> Parsed {
    map.for_each_entry("graph.demands", |source, row| {
        let from = draft.known_node(row.line(), &source)?;
        row.for_each_entry("a source's demands", |target, value| {
            let mut record = Record::new(value.line());
            record.offer(Heading::new(Role::Rate), text_of(value)?)?;
            let rate = figures.figure(&record, Role::Rate, &mut draft.notes)?.unwrap_or(0.0);
            draft.add_demand(
                record.line,
                Demand::new(from, draft.known_node(record.line, &target)?).with_rate(rate),
            )
        })
    })
}
