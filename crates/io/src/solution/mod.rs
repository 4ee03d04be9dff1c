//! Solution files.

mod csv;
mod parse;
mod records;
mod stream;
mod strict;
mod warm;
mod write;

use flowbound_model::{Problem, Solution};

use crate::WriteError;
pub use csv::{write_links_csv, write_paths_csv};
pub use strict::{read_solution, read_solution_from};
pub use warm::{WarmStart, read_warm_start, read_warm_start_from};
pub use write::write_solution;

/// The newest version that is read.
const VERSION: u32 = 2;

/// Whether the writers can index `problem` by `solution`. One without a flow may list nothing.
fn check_shape(problem: &Problem, solution: &Solution) -> Result<(), WriteError> {
    let fits =
        |listed: usize, wanted: usize| listed == wanted || (listed == 0 && !solution.status.has_flow());
    let mut hops = solution.demands.iter().flat_map(|routing| &routing.paths).flat_map(|path| &path.links);
    let same = fits(solution.demands.len(), problem.demands().len())
        && fits(solution.links.len(), problem.links().len())
        && hops.all(|link| link.index() < problem.links().len());
    if same { Ok(()) } else { Err(WriteError::OtherProblem) }
}
