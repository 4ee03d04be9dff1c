//! Problems and solutions from files, and from text in memory.

use std::path::PathBuf;

use flowbound::io::{self, ReadOptions};
use flowbound_io::listed::{self, Naming};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::columns::Dict;
use crate::errors;
use crate::listed::{Listing, Network};
use crate::problem::Problem;
use crate::read_options::options;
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
    py.detach(read).map_err(errors::reading).map(|start| {
        let dropped_paths = start.dropped_paths;
        (start.into_plan().into(), dropped_paths)
    })
}
