//! The command's ranking of upgrades.

use std::time::Instant;

use flowbound::{Solver, Stop};
use flowbound_report::brief::Upgrade;
use pyo3::prelude::*;

use crate::columns::Dict;
use crate::problem::Problem;
use crate::solution::{Solution, UpgradeRow};
use crate::supervisor::{Ended, Supervisor};

/// Returns the best upgrades, and why there are none or may be better ones.
#[pyfunction]
pub fn rank_upgrades(
    problem: &Problem,
    solution: &Solution,
    options: &Dict<'_>,
) -> PyResult<Ended<(Vec<UpgradeRow>, Option<String>)>> {
    let (supervisor, started) = (Supervisor::new(options)?, Instant::now());
    supervisor.run(options.py(), |options, report| {
        let mut solver = Solver::new(problem.0.clone(), options.clone());
        solver.warm_start(solution.answer.clone());
        let ranked = flowbound_cli::rank_upgrades(&solver, &solution.answer, true, &mut |upgraded| {
            let left = supervisor.time_limit.saturating_sub(started.elapsed());
            if left.is_zero() {
                return Err(Stop::TimeLimit);
            }
            upgraded.set_options(options.clone().with_time_limit(left));
            upgraded.solve_with_progress(|progress| report(*progress)).or(Err(Stop::Stalled))
        });
        let row = |it: Upgrade| (it.links.iter().map(|link| link.index()).collect(), it.gain, it.value);
        Ok((ranked.best.into_iter().map(row).collect(), ranked.remark))
    })
}
