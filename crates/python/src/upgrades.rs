//! The command's ranking of upgrades.

use std::time::Instant;

use flowbound::{LinkId, Solver, Stop};
use flowbound_report::brief::{Upgrade, Upgrades};
use pyo3::prelude::*;

use crate::columns::Dict;
use crate::errors;
use crate::problem::Problem;
use crate::solution::Solution;
use crate::supervisor::{Ended, Supervisor};

/// The links that are doubled, the gain and the new value.
pub type Row = (Vec<usize>, f64, f64);

/// Returns the best upgrades, and why there are none or may be better ones.
#[pyfunction]
pub fn rank_upgrades(
    problem: &Problem,
    solution: &Solution,
    options: &Dict<'_>,
) -> PyResult<Ended<(Vec<Row>, Option<String>)>> {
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

pub fn take(problem: &flowbound::Problem, rows: Vec<Row>) -> PyResult<Upgrades> {
    if rows.iter().flat_map(|row| &row.0).any(|&link| link >= problem.links().len()) {
        return Err(errors::input("an upgrade has a link that this problem lacks"));
    }
    let upgrade = |(links, gain, value): Row| Upgrade {
        links: links.into_iter().map(LinkId::new).collect(),
        gain,
        value,
    };
    Ok(Upgrades { best: rows.into_iter().map(upgrade).collect(), remark: None })
}
