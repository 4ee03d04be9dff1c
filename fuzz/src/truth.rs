//! Holds a solution's claims against the optimum that the oracle finds.

use flowbound::{Objective, Problem, Solution, Status};
use flowbound_model::measure::GapScale;
use flowbound_oracle::{Answer, Failure, simple_paths};

/// How closely a value must match the oracle's.
const MATCH: f64 = 1e-5;
/// The oracle's own error, which matters where a value is near zero.
const ORACLE_NOISE: f64 = 1e-6;
/// Under the delay objective the oracle may solve an LP for each way to give every demand a slowest path.
/// Past this many, its time would pass for a hang.
const MAX_CHOICES: usize = 3_000;

/// The oracle's optimum, where it can be had quickly.
pub(crate) fn optimum(problem: &Problem) -> Answer {
    let choices = problem.demands().iter().map(|it| simple_paths(problem, it.from, it.to).len().max(1));
    if problem.objective() == Objective::Delay && choices.product::<usize>() > MAX_CHOICES {
        return Err(Failure::TimeLimit);
    }
    flowbound_oracle::optimum(problem)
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
