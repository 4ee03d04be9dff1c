//! The keywords that say how to read a problem.

use std::collections::BTreeMap;

use flowbound::io::ReadOptions;
use pyo3::prelude::*;

use crate::columns::Dict;
use crate::given::{self, Given, Taken};

pub fn options(keywords: &Dict<'_>) -> PyResult<ReadOptions> {
    given::apply(ReadOptions::new(), keywords, with)
}

fn with(options: ReadOptions, given: &Given<'_, '_>) -> Taken<ReadOptions> {
    Ok(match given.name {
        "objective" => options.with_objective(given.keyword()?),
        "format" => options.with_format(given.keyword()?),
        "default_capacity" => options.with_default_capacity(given.number()?),
        "default_delay" => options.with_default_delay(given.number()?),
        "delay_unit" => options.with_delay_unit(given.keyword()?),
        "rate_unit" => options.with_rate_unit(given.keyword()?),
        "length_unit" => options.with_length_unit(given.keyword()?),
        "max_delay" => options.with_max_delay(given.number()?),
        "stretch" => options.with_stretch(given.number()?),
        "scale_rates" => options.with_rate_scale(given.number()?),
        "links" => options.with_direction(given.keyword()?),
        "encoding" => options.with_encoding(given.keyword()?),
        "decimal" => options.with_decimal_mark(given.keyword()?),
        "columns" => options.with_columns(given.texts()?.iter().flat_map(|list| list.split(','))),
        "fields" => (given.as_a::<BTreeMap<String, String>>("a dict of strings")?.into_iter())
            .fold(options, |options, (field, name)| options.with_field(field, name)),
        "at" => options.with_at(given.value.to_string()),
        "ends" => options.with_ends(given.keyword()?),
        "max_utilisation" => options.with_max_utilisation(given.number()?),
        "split_steps" => options.with_split_steps(given.whole()?),
        "max_hops" => options.with_max_hops(given.whole()?),
        "max_paths" => options.with_max_paths(given.whole()?),
        "weight_by_rate" => options.with_weight_by_rate(given.flag()?),
        _ => return Err(given.unknown()),
    })
}
