//! Holds an answer of `exact` against whichever oracle suits its problem.

use flowbound::{Objective, Problem, Solution, Status, Utility};
use flowbound_model::classes::priorities;
use flowbound_oracle::{class_values, fair_rates, optimum, random_problem_for, sorted_levels};

use crate::networks::with_demands;
use crate::support::*;

/// The objectives that heed priorities.
pub const MAXIMISED: [Objective; 3] = [Objective::Throughput, Objective::WorstThroughput, Objective::MaxMin];

/// Every objective, in turn.
pub fn objective_in_turn(seed: u64) -> Objective {
    Objective::ALL[seed as usize % Objective::ALL.len()]
}

/// A small problem with no smooth utility. Near the top of one, a class gives up the square root of its gap
/// in rate, so the later classes' values would be too loose to compare.
pub fn problem_of_straight_pieces(seed: u64, objective: Objective) -> Problem {
    with_demands(&random_problem_for(seed, objective), |_, demand| {
        if !matches!(demand.utility, Utility::Piecewise(_)) {
            demand.utility = Utility::Linear;
        }
    })
}

/// The solution is the best there is, in every class and at every level, and says so.
#[track_caller]
pub fn assert_best(problem: &Problem, solution: &Solution) {
    if problem.objective() == Objective::MaxMin {
        assert_fair(problem, solution);
    } else if priorities(problem).is_empty() {
        assert_optimum(solution, optimum(problem).unwrap());
    } else if let Some(truth) = feasible(solution, class_values(problem).unwrap()) {
        assert_in_turn(&solution.classes.iter().map(|class| class.value).collect::<Vec<_>>(), &truth);
    }
}

pub fn rates(solution: &Solution) -> Vec<f64> {
    solution.demands.iter().map(|routing| routing.rate).collect()
}

#[track_caller]
fn assert_fair(problem: &Problem, solution: &Solution) {
    let Some(truth) = feasible(solution, fair_rates(problem).unwrap()) else { return };
    let [found, truth] = [rates(solution), truth].map(|rates| sorted_levels(problem, &rates).concat());
    assert_in_turn(&found, &truth);
}

/// Checks the status, where `truth` is `None` for an infeasible problem.
#[track_caller]
fn feasible<T>(solution: &Solution, truth: Option<T>) -> Option<T> {
    let status = if truth.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(solution.status, status, "{:?}, gap {:?}", solution.stop, solution.gap);
    truth
}

/// Each figure may gain what those before it lose within their own slack.
#[track_caller]
fn assert_in_turn(found: &[f64], truth: &[f64]) {
    assert_eq!(found.len(), truth.len());
    let mut size = 0.0;
    for (figure, wanted) in found.iter().zip(truth) {
        size += wanted.abs();
        assert!((figure - wanted).abs() <= slack(size), "found {found:?}, not {truth:?}");
    }
}
