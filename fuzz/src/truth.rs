//! Holds a solution's claims against the optimum that the oracle finds.

use flowbound::{Demand, Objective, Problem, Solution, Status, Utility};
use flowbound_model::classes::priorities;
use flowbound_model::measure::GapScale;
use flowbound_oracle::{Answer, Failure, class_values, fair_rates, permitted_paths, sorted_levels};

/// How closely a value must match the oracle's.
const MATCH: f64 = 1e-5;
/// The oracle's own error, which matters where a value is near zero.
const ORACLE_NOISE: f64 = 1e-6;
/// The oracle may solve an LP for each way to split every demand, and under the delay objective for each
/// way to give it a slowest path. Past this many, its time would pass for a hang.
const MAX_CHOICES: f64 = 3_000.0;

fn check_size(problem: &Problem) -> Result<(), Failure> {
    let choices = problem.demands().iter().map(|demand| {
        let routes = permitted_paths(problem, demand).len().max(1) as f64;
        let is_branched = problem.objective() == Objective::Delay;
        let picks = problem.split_steps().or(demand.max_paths).unwrap_or(0);
        routes.powf(f64::from(picks) + f64::from(is_branched))
    });
    if choices.product::<f64>() > MAX_CHOICES { Err(Failure::TimeLimit) } else { Ok(()) }
}

/// The oracle's optimum with all demands in one class, where it can be had quickly.
pub(crate) fn optimum(problem: &Problem) -> Answer {
    check_size(problem).and_then(|()| flowbound_oracle::optimum(problem))
}

/// Values that the classes can reach, first served first, after whatever the earlier ones get in a flow that
/// meets the limits. The list stops where the oracle cannot tell.
pub(crate) fn reachable_by_classes(problem: &Problem) -> Vec<f64> {
    let is_smooth = |demand: &Demand| !matches!(demand.utility, Utility::Linear | Utility::Piecewise(_));
    if priorities(problem).is_empty() || check_size(problem).is_err() {
        Vec::new()
    } else if problem.objective() == Objective::MaxMin {
        let rates = fair_rates(problem).ok().flatten();
        Vec::from_iter(rates.map(|rates| sorted_levels(problem, &rates)[0].first().copied().unwrap_or(0.0)))
    } else {
        let mut values = class_values(problem).ok().flatten().unwrap_or_default();
        if problem.demands().iter().any(is_smooth) {
            values.truncate(1);
        }
        values
    }
}

/// How far a class's value may be from the oracle's, which rests on those of the `earlier` classes.
pub(crate) fn class_slack(truth: f64, earlier: &[f64]) -> f64 {
    slack(truth) + earlier.iter().copied().map(slack).sum::<f64>()
}

/// How far from `truth` a value that matches it may be.
pub(crate) fn slack(truth: f64) -> f64 {
    if truth.is_finite() { MATCH * truth.abs() + ORACLE_NOISE } else { 0.0 }
}

/// Whether `value` is better than `other` by more than the oracle's error.
pub(crate) fn beats(problem: &Problem, value: f64, other: f64) -> bool {
    let lead = if problem.objective().is_maximised() { value - other } else { other - value };
    lead > slack(other)
}

pub(crate) fn is_within_gap(problem: &Problem, value: f64, truth: f64, gap: f64) -> bool {
    GapScale::of(problem).gap(value, truth) <= gap + MATCH || (value - truth).abs() <= slack(truth)
}

pub(crate) fn claims_every_limit(solution: &Solution) -> bool {
    matches!(solution.status, Status::Optimal | Status::Feasible)
}

/// The status, the value and `bound` are all possible, where `optimum` is `None` for an infeasible problem.
#[track_caller]
pub(crate) fn assert_possible(
    problem: &Problem,
    solution: &Solution,
    bound: Option<f64>,
    optimum: Option<f64>,
) {
    let Some(optimum) = optimum else {
        return assert!(!claims_every_limit(solution), "an infeasible problem is called {}", solution.status);
    };
    assert_ne!(solution.status, Status::Infeasible, "a feasible problem is called infeasible");
    if let Some(bound) = bound {
        assert!(!beats(problem, optimum, bound), "the optimum {optimum} beats the bound {bound}");
    }
    if let Some(value) = solution.value.filter(|_| claims_every_limit(solution)) {
        assert!(!beats(problem, value, optimum), "the value {value} beats the optimum {optimum}");
    }
}
