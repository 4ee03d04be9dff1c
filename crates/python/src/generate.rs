//! Seeded problems.

use flowbound::generate::{GenerateError, Traffic, Wan};
use pyo3::prelude::*;

use crate::columns::Dict;
use crate::errors;
use crate::given::{self, Given};
use crate::problem::Problem;

#[pyfunction]
pub fn generate_wan(nodes: &Bound<'_, PyAny>, settings: &Dict<'_>) -> PyResult<Problem> {
    let size = Given { name: "the number of nodes", value: nodes }.whole().map_err(errors::option)?;
    let wan = given::apply(Wan::new(size), settings, |wan, given| match given.name {
        "shape" => Ok(wan.with_shape(given.keyword()?)),
        "demands" => Ok(wan.with_demands(given.whole()?)),
        "seed" => Ok(wan.with_seed(given.whole()?)),
        "load" => Ok(wan.with_load(given.number()?)),
        "stretch" => Ok(wan.with_stretch(given.number()?)),
        _ => Err(given.unknown()),
    })?;
    nodes.py().detach(|| wan.generate()).map(Problem).map_err(refusal)
}

#[pyfunction]
pub fn generate_traffic(topology: &Problem, settings: &Dict<'_>) -> PyResult<Problem> {
    let traffic = given::apply(Traffic::new(), settings, |traffic, given| match given.name {
        "shape" => Err("a shape is for a synthetic network; leave it out, or give a number of nodes".into()),
        "demands" => Ok(traffic.with_demands(given.whole()?)),
        "seed" => Ok(traffic.with_seed(given.whole()?)),
        "load" => Ok(traffic.with_load(given.number()?)),
        "stretch" => Ok(traffic.with_stretch(given.number()?)),
        _ => Err(given.unknown()),
    })?;
    settings.py().detach(|| traffic.generate(&topology.0)).map(Problem).map_err(refusal)
}

fn refusal(error: GenerateError) -> PyErr {
    match error {
        GenerateError::NoRoute | GenerateError::OutOfRange(_) => errors::input(error),
        _ => errors::option(error),
    }
}
