//! Reads Flowbound's own problem file. Nothing in it is dropped, and no unknown field is let pass.

use std::borrow::Cow;
use std::sync::Arc;

use flowbound_model::limits::MAX_CURVE_POINTS;
use flowbound_model::{Demand, Penalty, Position, Utility};

use super::VERSION;
use crate::Direction;
use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::Parsed;
use crate::json::{Object, Value, check_version};
use crate::text::{nearest, quote};

/// A key that is one slip away from one of these marks a problem file.
pub const TELLING_FIELDS: &[&str] = &["version", "objective", "nodes", "links", "demands"];
const FIELDS: &[&str] =
    &["version", "objective", "max_utilisation", "split_steps", "nodes", "links", "demands"];
const DEMAND_FIELDS: &[&str] = &[
    "id",
    "from",
    "to",
    "rate",
    "min_rate",
    "max_delay",
    "weight",
    "utility",
    "penalty",
    "avoid",
    "max_hops",
    "max_paths",
    "priority",
];

/// Other tools' words for our fields, too far from them for a spelling check to connect.
const SYNONYMS: &[(&str, &str)] = &[
    ("source", "from"),
    ("src", "from"),
    ("target", "to"),
    ("dst", "to"),
    ("dest", "to"),
    ("name", "id"),
    ("edges", "links"),
    ("bandwidth", "capacity"),
    ("bandwidth", "rate"),
    ("bw", "capacity"),
    ("demand", "rate"),
    ("latency", "delay"),
    ("latency", "max_delay"),
    ("max_latency", "max_delay"),
    ("bidirectional", "duplex"),
    ("latitude", "lat"),
    ("longitude", "lon"),
    ("type", "kind"),
    ("srlg", "risks"),
    ("srlgs", "risks"),
    ("exclude", "avoid"),
    ("hop_limit", "max_hops"),
    ("class", "priority"),
];

pub fn read(file: &Object<'_>, draft: &mut Draft) -> Parsed {
    check_fields(file)?;
    if let Some(objective) = file.get("objective") {
        let word = objective.string("objective")?;
        draft.objective = word.parse().map_err(|error| objective.fault(format!("{error}")))?;
    }
    if let Some(share) = file.get("max_utilisation") {
        let set = draft.settings.set_max_utilisation(share.number("max_utilisation")?);
        set.map_err(|error| share.fault(error.to_string()))?;
    }
    if let Some(steps) = file.get("split_steps") {
        let set = draft.settings.set_split_steps(Some(steps.whole("split_steps")?));
        set.map_err(|error| steps.fault(error.to_string()))?;
    }
    if let Some(nodes) = file.get("nodes") {
        nodes.for_each_item("nodes", |node| read_node(node, draft))?;
    }
    file.require("links")?.for_each_item("links", |link| read_link(link, draft))?;
    file.get("demands").map_or(Ok(()), |demands| read_demands(demands, draft))
}

fn check_fields(file: &Object<'_>) -> Parsed {
    // The version comes first: a newer file's unknown fields are no slips.
    if let Some(version) = file.get("version") {
        check_version(version.number("version")?, VERSION).map_err(|message| version.fault(message))?;
    }
    if file.get("status").is_some() && file.get("algorithm").is_some() {
        return Err(file.whole.fault("this is a solution file; give the problem file here"));
    }
    file.allow_only(FIELDS, SYNONYMS)
}

fn read_node(value: Value<'_>, draft: &mut Draft) -> Parsed {
    let record = value.object("a node")?;
    record.allow_only(&["id", "lat", "lon", "transit"], SYNONYMS)?;
    let mut node = DraftNode::new(value.line(), record.required("id", Value::name)?);
    if record.get("lat").or(record.get("lon")).is_some() {
        let (lat, lon) = (record.required("lat", Value::number)?, record.required("lon", Value::number)?);
        node.position = Some(Position { lat, lon });
    }
    node.transit = record.optional("transit", Value::boolean)?.unwrap_or(true);
    draft.add_node(node).map(drop)
}

fn read_link(value: Value<'_>, draft: &mut Draft) -> Parsed {
    let (line, record) = (value.line(), value.object("a link")?);
    record.allow_only(&["id", "from", "to", "capacity", "delay", "duplex", "tags", "risks"], SYNONYMS)?;
    let from = draft.node(line, &record.required("from", Value::name)?)?;
    let to = draft.node(line, &record.required("to", Value::name)?)?;
    let duplex = record.optional("duplex", Value::boolean)?.unwrap_or(false);
    draft.keep_link(DraftLink {
        name: record.optional("id", Value::name)?.map(Cow::into_owned),
        capacity: record.optional("capacity", Value::number)?,
        delay: record.optional("delay", Value::number)?,
        tags: record.optional("tags", Value::words)?.unwrap_or_default(),
        risks: record.optional("risks", Value::words)?.unwrap_or_default(),
        ..DraftLink::new(line, from, to, Some(if duplex { Direction::TwoWay } else { Direction::OneWay }))
    })
}

/// For `--demands`: a list of demands, or the demands of a problem file.
pub fn read_demands_file(file: Value<'_>, draft: &mut Draft) -> Parsed {
    if file.source.starts_with('[') {
        return read_demands(file, draft);
    }
    let file = file.object("the file")?;
    check_fields(&file)?;
    if file.fields.iter().any(|field| !matches!(field.0.as_ref(), "version" | "demands")) {
        draft.notes.say("took only the demands from the problem file that --demands names");
    }
    read_demands(file.require("demands")?, draft)
}

fn read_demands(list: Value<'_>, draft: &mut Draft) -> Parsed {
    list.for_each_item("demands", |value| {
        let (line, record) = (value.line(), value.object("a demand")?);
        record.allow_only(DEMAND_FIELDS, SYNONYMS)?;
        let mut end = |key| record.require(key).and_then(|value| draft.end(value.line(), &value.name(key)?));
        let mut demand = Demand::new(end("from")?, end("to")?);
        demand.name = record.optional("id", Value::name)?.map(Cow::into_owned);
        demand.rate = record.optional("rate", Value::number)?;
        demand.min_rate = record.optional("min_rate", Value::number)?;
        demand.max_delay = record.optional("max_delay", Value::number)?;
        demand.weight = record.optional("weight", Value::number)?.unwrap_or(1.0);
        demand.utility = record.get("utility").map(read_utility).transpose()?.unwrap_or_default();
        demand.penalty = record.get("penalty").map(read_penalty).transpose()?.unwrap_or_default();
        demand.avoid = record.optional("avoid", Value::words)?.unwrap_or_default();
        demand.max_hops = record.optional("max_hops", Value::whole)?;
        demand.max_paths = record.optional("max_paths", Value::whole)?;
        demand.priority = record.optional("priority", Value::whole)?.unwrap_or(0);
        draft.keep_demand(line, demand)
    })
}

fn read_utility(value: Value<'_>) -> Parsed<Utility> {
    let curve = value.object("a utility")?;
    let kinds =
        [("linear", None), ("log", Some("scale")), ("alpha", Some("alpha")), ("piecewise", Some("points"))];
    Ok(match kind(&curve, &kinds)? {
        "log" => Utility::Log { scale: curve.required("scale", Value::number)? },
        "alpha" => Utility::Alpha { alpha: curve.required("alpha", Value::number)? },
        "piecewise" => Utility::Piecewise(curve.required("points", read_points)?),
        _ => Utility::Linear,
    })
}

fn read_penalty(value: Value<'_>) -> Parsed<Penalty> {
    let curve = value.object("a penalty")?;
    Ok(match kind(&curve, &[("linear", None), ("power", Some("exponent")), ("piecewise", Some("points"))])? {
        "power" => Penalty::Power { exponent: curve.required("exponent", Value::number)? },
        "piecewise" => Penalty::Piecewise(curve.required("points", read_points)?),
        _ => Penalty::Linear,
    })
}

/// Which of `kinds` the curve is. It may have no field but that kind's parameter.
fn kind(curve: &Object<'_>, kinds: &[(&'static str, Option<&'static str>)]) -> Parsed<&'static str> {
    if curve.get("kind").is_none() {
        let fields: Vec<_> = kinds.iter().filter_map(|kind| kind.1).chain(["kind"]).collect();
        curve.allow_only(&fields, SYNONYMS)?;
    }
    let value = curve.require("kind")?;
    let word = value.string("kind")?;
    let Some(&(kind, parameter)) = kinds.iter().find(|kind| kind.0 == word) else {
        let names: Vec<_> = kinds.iter().map(|kind| kind.0).collect();
        let advice = match nearest(&word, names.iter().copied()) {
            Some(meant) => format!("did you mean \"{meant}\"?"),
            None => format!("use one of: {}", names.join(", ")),
        };
        return Err(value.fault(format!("unknown kind {}; {advice}", quote(&word))));
    };
    match parameter {
        Some(parameter) => curve.allow_only(&["kind", parameter], SYNONYMS)?,
        None => curve.allow_only(&["kind"], SYNONYMS)?,
    }
    Ok(kind)
}

fn read_points(list: Value<'_>, what: &str) -> Parsed<Arc<[(f64, f64)]>> {
    let mut points = Vec::new();
    list.for_each_item(what, |point| {
        if points.len() == MAX_CURVE_POINTS {
            return Err(
                point.fault(format!("a curve holds at most {MAX_CURVE_POINTS} points; thin them out"))
            );
        }
        let pair = serde_json::from_str(point.source);
        points.push(pair.map_err(|_| point.fault("a point must be two numbers, as in [5, 8]"))?);
        Ok(())
    })?;
    Ok(points.into())
}
