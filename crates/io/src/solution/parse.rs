//! Streams a solution file, one demand or link at a time: a million long paths do not fit as text.

use std::cell::Cell;
use std::fmt::{self, Display};
use std::io::{BufReader, Read};
use std::str::FromStr;

use encoding_rs_io::DecodeReaderBytesBuilder;
use flowbound_model::limits::MAX_CLASSES;
use flowbound_model::{Class, Path, Problem, Solution};
use serde::Deserializer as _;
use serde::de::{self, IgnoredAny, MapAccess, Visitor};

use super::VERSION;
use super::records::{ClassRecord, DemandRecord, GuaranteeRecord, LinkRecord, StatsRecord};
use super::stream::{Each, Metered, Taken};
use crate::error::Parsed;
use crate::input;
use crate::json::{check_version, malformed};
use crate::limits::{
    CLASS_BYTES_PER_LINK, MAX_FIELDS, MAX_PATH_BYTES, MAX_RECORD_BYTES, SOLUTION_BASE_BYTES,
    SOLUTION_BYTES_PER_ITEM,
};
use crate::text::quote;

/// What the allocator adds to a path's list of links.
const ALLOCATION_BYTES: usize = 16;

/// Takes the records in their order.
pub(super) trait Sink {
    fn demand(&mut self, record: DemandRecord) -> Taken;
    fn link(&mut self, record: LinkRecord) -> Taken;
}

/// Returns everything but the demands and the links, which go to `sink`.
pub(super) fn parse(reader: impl Read, problem: &Problem, sink: &mut impl Sink) -> Parsed<Solution> {
    let [nodes, links, demands] =
        [problem.nodes().len(), problem.links().len(), problem.demands().len()].map(|count| count as u64);
    let classes = if problem.demands().iter().any(|demand| demand.priority != 0) { MAX_CLASSES } else { 0 };
    let limit = SOLUTION_BASE_BYTES
        + SOLUTION_BYTES_PER_ITEM * (links + demands * nodes)
        + (classes * CLASS_BYTES_PER_LINK) as u64 * links;
    let bytes = input::unpacked(reader, limit).map_err(|error| input::unreadable(&error))?;
    let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
    let allowance = Cell::new(MAX_RECORD_BYTES);
    let mut json =
        serde_json::Deserializer::from_reader(BufReader::new(Metered { text, allowance: &allowance }));
    let solution = json.deserialize_map(File { problem, sink, allowance: &allowance });
    solution
        .and_then(|solution| json.end().map(|()| solution))
        .map_err(|error| if error.is_io() { input::unreadable(&error.into()) } else { malformed(&error) })
}

struct File<'a, S> {
    problem: &'a Problem,
    sink: &'a mut S,
    allowance: &'a Cell<usize>,
}

impl<'de, S: Sink> Visitor<'de> for File<'_, S> {
    type Value = Solution;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a solution")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Solution, A::Error> {
        let mut solution = Solution::default();
        solution.objective = self.problem.objective();
        let (mut seen, mut is_value_null, mut held) = (Vec::new(), false, 0);
        while let Some(key) = fields.next_key::<String>()? {
            if seen.contains(&key) {
                return Err(de::Error::custom(format!("{} is given twice; remove one", quote(&key))));
            }
            if seen.len() == MAX_FIELDS {
                return Err(de::Error::custom(format!("the file passes the limit of {MAX_FIELDS} fields")));
            }
            match key.as_str() {
                "version" => check_version(fields.next_value()?, VERSION).map_err(de::Error::custom)?,
                "status" => solution.status = keyword(&mut fields)?,
                "stop" => solution.stop = keyword(&mut fields)?,
                "algorithm" => solution.algorithm = keyword(&mut fields)?,
                "objective" => solution.objective = keyword(&mut fields)?,
                "epsilon" => solution.epsilon = fields.next_value()?,
                "value" => {
                    solution.value = fields.next_value()?;
                    is_value_null = solution.value.is_none();
                }
                "bound" => solution.bound = fields.next_value()?,
                "price_bound" => {
                    let unclamped =
                        |bound: f64| if bound.abs() == f64::MAX { bound * f64::INFINITY } else { bound };
                    solution.price_bound = fields.next_value::<Option<f64>>()?.map(unclamped)
                }
                "gap" => solution.gap = fields.next_value()?,
                "relaxation" => solution.relaxation = fields.next_value()?,
                "guarantee" => {
                    solution.guarantee = fields.next_value::<Option<GuaranteeRecord>>()?.map(Into::into)
                }
                "reason" => solution.reason = fields.next_value()?,
                "notes" => solution.notes = fields.next_value::<Option<_>>()?.unwrap_or_default(),
                "stats" => {
                    solution.stats = fields.next_value::<Option<StatsRecord>>()?.unwrap_or_default().into()
                }
                "classes" => {
                    let take =
                        |record: ClassRecord| keep_class(record.into(), &mut solution.classes, &mut held);
                    let prices = CLASS_BYTES_PER_LINK * self.problem.links().len();
                    fields.next_value_seed(Each::new(self.allowance, take).with_extra_bytes(prices))?;
                }
                "demands" => fields.next_value_seed(Each::new(self.allowance, |record: DemandRecord| {
                    let hops: usize = record.paths.iter().map(|path| path.links().len()).sum();
                    let paths = record.paths.len() * (size_of::<Path>() + ALLOCATION_BYTES);
                    hold(
                        &mut held,
                        hops * size_of::<u32>() + paths + record.id.as_deref().map_or(0, str::len),
                    )?;
                    self.sink.demand(record)
                }))?,
                "links" => fields.next_value_seed(Each::new(self.allowance, |record: LinkRecord| {
                    hold(&mut held, record.id.as_deref().map_or(0, str::len))?;
                    self.sink.link(record)
                }))?,
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
            seen.push(key);
        }
        if let Some(missing) =
            ["status", "algorithm"].iter().find(|key| !seen.iter().any(|seen| seen == *key))
        {
            return Err(de::Error::custom(format!("it has no \"{missing}\", so it is not a solution file")));
        }
        if is_value_null && solution.status.has_flow() {
            solution.value = Some(f64::NEG_INFINITY);
        }
        Ok(solution)
    }
}

fn keep_class(class: Class, classes: &mut Vec<Class>, held: &mut usize) -> Taken {
    if classes.len() == MAX_CLASSES {
        return Err(format!("it passes the limit of {MAX_CLASSES} classes"));
    }
    hold(held, size_of_val(&*class.prices) + size_of_val(&*class.multipliers))?;
    classes.push(class);
    Ok(())
}

fn hold(held: &mut usize, bytes: usize) -> Taken {
    *held += bytes;
    if *held > MAX_PATH_BYTES {
        return Err(format!("its paths pass the limit of {} MB in memory", MAX_PATH_BYTES / 1_000_000));
    }
    Ok(())
}

fn keyword<'de, A: MapAccess<'de>, T: FromStr<Err: Display>>(fields: &mut A) -> Result<T, A::Error> {
    fields.next_value::<String>()?.parse().map_err(de::Error::custom)
}
