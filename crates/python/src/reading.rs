//! Problems and solutions from files, and from text in memory.

use std::collections::BTreeMap;
use std::path::PathBuf;

use flowbound::io::{self, ReadOptions};
use flowbound_io::listed::{self, Naming};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::columns::Dict;
use crate::errors;
use crate::given::{self, Given, Taken};
use crate::listed::{Listing, Network};
use crate::problem::Problem;
use crate::solution::Solution;

#[derive(FromPyObject)]
pub enum Source {
    /// With the name that errors call them by.
    Bytes(String, PyBackedBytes),
    Path(PathBuf),
}

#[derive(FromPyObject)]
pub enum Demands<'py> {
    /// With whether their ends are rows.
    Listed(Listing<'py>, bool),
    File(Source),
}

/// Returns the problem of a file, and the notes.
#[pyfunction]
pub fn read_problem(
    source: Source,
    demands: Option<Demands<'_>>,
    keywords: &Dict<'_>,
) -> PyResult<(Problem, Vec<String>)> {
    let options = with_demands(options(keywords)?, demands, Naming::Loose)?;
    let read = || match source {
        Source::Bytes(name, bytes) => io::read_problem_from(&name, &bytes[..], &options),
        Source::Path(path) => io::read_problem(path, &options),
    };
    let loaded = keywords.py().detach(read).map_err(errors::reading)?;
    Ok((Problem(loaded.problem), loaded.notes))
}

/// Returns the problem, the notes, and the row that each directed link came from.
#[pyfunction]
pub fn read_listed(
    network: Network<'_>,
    demands: Option<Demands<'_>>,
    keywords: &Dict<'_>,
) -> PyResult<(Problem, Vec<String>, Vec<usize>)> {
    let (network, options) = (network.spelt()?, with_demands(options(keywords)?, demands, Naming::Exact)?);
    let (loaded, rows) =
        keywords.py().detach(|| listed::read(&network, &options)).map_err(errors::reading)?;
    Ok((Problem(loaded.problem), loaded.notes, rows))
}

fn with_demands(options: ReadOptions, demands: Option<Demands<'_>>, naming: Naming) -> PyResult<ReadOptions> {
    Ok(match demands {
        Some(Demands::Listed(listing, by_row)) => {
            listed::with_demands(options, listing.spelt()?, if by_row { Naming::Rows } else { naming })
        }
        Some(Demands::File(Source::Bytes(name, bytes))) => options.with_demands_bytes(name, bytes),
        Some(Demands::File(Source::Path(path))) => options.with_demands(path),
        None => options,
    })
}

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

#[pyfunction]
pub fn read_solution(py: Python<'_>, source: Source, problem: &Problem) -> PyResult<Solution> {
    let read = || match source {
        Source::Bytes(name, bytes) => io::read_solution_from(&name, &bytes[..], &problem.0),
        Source::Path(path) => io::read_solution(path, &problem.0),
    };
    py.detach(read).map(Solution::from).map_err(errors::reading)
}

/// Returns what is left of the solution in this problem, and how many paths are not.
#[pyfunction]
pub fn read_warm_start(py: Python<'_>, source: Source, problem: &Problem) -> PyResult<(Solution, usize)> {
    let read = || match source {
        Source::Bytes(name, bytes) => io::read_warm_start_from(&name, &bytes[..], &problem.0),
        Source::Path(path) => io::read_warm_start(path, &problem.0),
    };
    py.detach(read).map(|start| (start.solution.into(), start.dropped_paths)).map_err(errors::reading)
}
