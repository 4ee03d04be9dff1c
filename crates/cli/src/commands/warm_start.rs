//! The solution that a solve starts from, and how much of its traffic then moves.

use std::io;
use std::path::Path;

use flowbound::io::{read_warm_start, read_warm_start_from};
use flowbound::{LinkId, Problem, Solution};

use crate::args::{is_dash, source_name};
use crate::clock::Clock;
use crate::exit::Result;
use crate::terminal;
use crate::text::{counted, percent};

pub struct Earlier {
    pub plan: Solution,
    dropped_paths: usize,
}

impl Earlier {
    pub fn read(path: &Path, problem: &Problem, clock: Clock) -> Result<Self> {
        let (mended, name, path) = (with_failed_links_mended(problem)?, source_name(path), path.to_owned());
        let start = clock.watch_reading(move || match is_dash(&path) {
            true => Ok(read_warm_start_from(&source_name(&path), io::stdin().lock(), &mended)?),
            false => Ok(read_warm_start(&path, &mended)?),
        })?;
        if start.solution.demands.iter().all(|routing| routing.paths.is_empty()) {
            terminal::note(format_args!(
                "{name} has no path that fits this problem, so the solve starts from nothing"
            ));
        }
        Ok(Self { dropped_paths: start.dropped_paths, plan: start.into_plan() })
    }

    /// `None` where either solution carries nothing.
    pub fn describe_move(&self, later: &Solution) -> Option<String> {
        let carried: f64 = self.plan.demands.iter().map(|routing| routing.rate).sum();
        let moved = later.moved_from(&self.plan);
        let uncounted = match self.dropped_paths {
            0 => String::new(),
            gone => format!(", not counting {} that the problem no longer has", counted(gone, "path")),
        };
        (carried > 0.0 && later.status.has_flow())
            .then(|| format!("{} of the traffic moved to other paths{uncounted}", percent(moved / carried)))
    }
}

/// The reader drops paths over failed links, whose traffic must count as moved. The solver skips them itself.
fn with_failed_links_mended(problem: &Problem) -> Result<Problem> {
    let mut mended = problem.clone();
    for (index, _) in problem.links().iter().enumerate().filter(|(_, link)| link.capacity == 0.0) {
        mended.update_link(LinkId::new(index), |link| link.capacity = 1.0)?;
    }
    Ok(mended)
}
