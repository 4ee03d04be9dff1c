//! The PASS family's guarantee, as far as it bears on the problem.

use flowbound_model::{Problem, Solution};
use flowbound_trim::guarantee::NO_DELAY_FACTOR;

use crate::number::rough;

/// The kinds of limit that a problem has. Nothing is said of the others.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Some demand must carry traffic.
    pub on_rate: bool,
    /// Some demand has a delay limit.
    pub on_delay: bool,
}

impl Limits {
    /// Those of `problem`.
    pub fn of(problem: &Problem) -> Self {
        let demands = || problem.demands().iter();
        Self {
            on_rate: demands().any(|demand| demand.required_rate(problem.objective()) > 0.0),
            on_delay: demands().any(|demand| demand.max_delay.is_some()),
        }
    }
}

/// A guarantee in words. It is empty outside the PASS family.
#[derive(Clone, Debug, Default)]
pub struct Promises {
    /// As in `delays <= 4 x limit, value >= 0.75 x optimum`.
    pub factors: Option<String>,
    /// Why each missing factor is missing.
    pub notes: Vec<String>,
}

impl Promises {
    /// Those that `solution` makes about the limits that `problem` has.
    pub fn of(problem: &Problem, solution: &Solution) -> Self {
        let Some(guarantee) = &solution.guarantee else { return Self::default() };
        let limits = Limits::of(problem);
        let side = if solution.objective.is_maximised() { ">=" } else { "<=" };
        let clauses = [
            (guarantee.rate_factor.filter(|_| limits.on_rate), "rates", ">=", "required"),
            (guarantee.delay_factor.filter(|_| limits.on_delay), "delays", "<=", "limit"),
            (guarantee.objective_factor, "value", side, "optimum"),
        ];
        let clauses = clauses.into_iter().filter_map(|(factor, what, side, base)| {
            Some(format!("{what} {side} {} x {base}", rough(factor?)))
        });
        let notes =
            guarantee.notes.iter().filter(|note| limits.on_delay || !note.starts_with(NO_DELAY_FACTOR));
        Self {
            factors: clauses.reduce(|all, next| format!("{all}, {next}")),
            notes: notes.cloned().collect(),
        }
    }
}
