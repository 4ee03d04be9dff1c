//! NetworkX's node-link JSON, with TopoHub's `graph.demands`.

use std::borrow::Cow;

use flowbound_model::Demand;

use super::attributes::{Attributes, Reach, nested_name};
use super::builder::Builder;
use crate::draft::{Custom, Draft, DraftLink};
use crate::error::Parsed;
use crate::fields::{FigureReader, Glossary, Heading, Kind, Record, Role, describe_policy};
use crate::json::{Object, Value};
use crate::text::quote_some;
use crate::{Direction, ReadOptions};

const FIELDS: &[&str] = &["directed", "multigraph", "graph", "nodes", "links", "edges"];
/// NetworkX lets its caller rename a link's ends.
const END_KEYS: [[&str; 2]; 4] = [["source", "target"], ["from", "to"], ["src", "dst"], ["u", "v"]];

pub fn read(file: &Object<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let links = match (file.get("links"), file.get("edges")) {
        (Some(_), Some(edges)) => {
            return Err(edges.fault("the file has both \"links\" and \"edges\"; keep one"));
        }
        (links, edges) => edges.or(links).map_or_else(|| file.require("links"), Ok)?,
    };
    let own = own_attributes(file, draft)?;
    let demands =
        own.iter().find(|(key, value)| key == "demands" && value.source.starts_with('{')).map(|own| own.1);
    let mut graph = Builder::new(options, demands.is_some());
    for (key, value) in own.iter().filter(|own| own.0 != "demands" || demands.is_none()) {
        for_each_leaf(key, *value, &mut |name, leaf| graph.describe(leaf.line(), name, &text_of(leaf)?))?;
    }
    file.require("nodes")?.for_each_item("nodes", |value| {
        let object = value.object("a node")?;
        let id = object.get("id").or(object.get("name"));
        let key = id.map_or_else(|| Ok(draft.nodes().len().to_string().into()), key_of)?;
        let record = record(&object, &["id"], &mut graph.nodes)?;
        graph.add_node(&key, &record, draft)
    })?;
    graph.start_links(draft);
    let directed = file.optional("directed", Value::boolean)?;
    let direction = directed.map(|directed| if directed { Direction::OneWay } else { Direction::TwoWay });
    // D3 and NetworkX 1 give a link's ends by position. Neither calls the list "edges".
    let custom = Custom::Links { may_be_old: file.get("edges").is_none() };
    draft.open_ends(custom, options.ends.filter(|_| options.demands.is_none()));
    links.for_each_item("links", |value| {
        let (line, object) = (value.line(), value.object("a link")?);
        let keys = END_KEYS.into_iter().find(|keys| object.get(keys[0]).is_some()).unwrap_or(END_KEYS[0]);
        let mut end = |key| object.require(key).and_then(|end| draft.end(end.line(), &key_of(end)?));
        let link = DraftLink::new(line, end(keys[0])?, end(keys[1])?, direction);
        let record = record(&object, &[keys[0], keys[1], "key"], &mut graph.links)?;
        graph.add_link(link, &record, None, draft)
    })?;
    draft.close_ends()?;
    let figures = graph.finish(draft);
    demands.map_or(Ok(()), |demands| read_demands(demands, &figures, options, draft))
}

/// Those in `graph`, which old versions of NetworkX write as a list of pairs, and units beside it.
fn own_attributes<'a>(file: &Object<'a>, draft: &mut Draft) -> Parsed<Vec<(Cow<'a, str>, Value<'a>)>> {
    let (mut own, others): (Vec<_>, Vec<_>) = file
        .fields
        .iter()
        .filter(|field| !FIELDS.contains(&field.0.as_ref()))
        .cloned()
        .partition(|field| field.0.contains("unit"));
    if !others.is_empty() {
        let names = quote_some(others.iter().map(|field| field.0.as_ref()));
        draft.notes.say(format!("ignored {names}, which node-link JSON does not have"));
    }
    match file.get("graph") {
        Some(graph) if graph.source.starts_with('{') => own.extend(graph.object("the graph")?.fields),
        Some(graph) => own.extend(graph.pairs().unwrap_or_else(|| vec![("graph".into(), graph)])),
        None => {}
    }
    Ok(own)
}

/// An id may be a tuple, which becomes a list. To Python, 1.0 is 1.
fn key_of(id: Value<'_>) -> Parsed<Cow<'_, str>> {
    if id.source.starts_with('[') {
        let mut key = String::from("[");
        id.for_each_item("a node's id", |part| {
            let comma = if key.len() > 1 { "," } else { "" };
            match part.source.as_bytes()[0] {
                b'"' => {
                    key.extend([comma, &serde_json::Value::from(part.string("a node's id")?).to_string()])
                }
                b'[' => key.extend([comma, &key_of(part)?]),
                _ => key.extend([comma, part.source]),
            }
            Ok(())
        })?;
        Ok((key + "]").into())
    } else if let Some(whole) = id.source.strip_suffix(".0") {
        Ok(whole.into())
    } else {
        id.name("a node's id")
    }
}

fn record<'a>(object: &Object<'a>, own_keys: &[&str], attributes: &mut Attributes<'_>) -> Parsed<Record<'a>> {
    let mut record = Record::new(object.whole.line());
    for (key, value) in object.fields.iter().filter(|field| !own_keys.contains(&field.0.as_ref())) {
        // An object in a figure's place is refused as no number, and not passed over.
        if value.source.starts_with('{') && !attributes.is_figure(key) {
            for_each_leaf(key, *value, &mut |name, leaf| {
                attributes.offer(&mut record, name, Reach::Nested, text_of(leaf)?)
            })?;
        } else {
            attributes.offer(&mut record, key, Reach::Plain, text_of(*value)?)?;
        }
    }
    Ok(record)
}

fn for_each_leaf<'a>(
    name: &str,
    value: Value<'a>,
    visit: &mut dyn FnMut(&str, Value<'a>) -> Parsed,
) -> Parsed {
    if value.source.starts_with('{') {
        value.for_each_entry(name, |key, inner| for_each_leaf(&nested_name(name, &key), inner, visit))
    } else {
        visit(name, value)
    }
}

/// Null is empty.
fn text_of(value: Value<'_>) -> Parsed<Cow<'_, str>> {
    match value.source {
        "null" => Ok("".into()),
        // Python writes half of a surrogate pair as it is.
        text if text.starts_with('"') => Ok(value.string("a value").unwrap_or(text.into())),
        text => Ok(text.into()),
    }
}

/// Each demand is a rate, or an object with the fields of a table's row.
fn read_demands(map: Value<'_>, figures: &FigureReader, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let mut attributes = Attributes::new(Glossary::new(Kind::Demand, options));
    draft.open_ends(Custom::Ids, None);
    map.for_each_entry("graph.demands", |source, row| {
        let from = draft.end(row.line(), &source)?;
        row.for_each_entry("a source's demands", |target, value| {
            let mut demand = Demand::new(from, draft.end(value.line(), &target)?);
            if value.source.starts_with('{') {
                let record = record(&value.object("a demand")?, &[], &mut attributes)?;
                attributes.credit(&record);
                figures.describe_demand(&record, &mut demand, &mut draft.notes)?;
                describe_policy(&record, &mut demand, draft)?;
                return draft.add_demand(record.line, demand);
            }
            let record = Record::of(value.line(), Heading::new(Role::Rate), text_of(value)?)?;
            let rate = figures.figure(&record, Role::Rate, &mut draft.notes)?.unwrap_or(0.0);
            draft.add_demand(record.line, demand.with_rate(rate))
        })
    })?;
    attributes.account("demand attribute", draft);
    draft.close_ends()
}
