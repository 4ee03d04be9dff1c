//! The figures at the top of the page. They cover every demand, listed or not.

use flowbound_model::{Problem, Solution};
use serde::Serialize;

use super::demands::{Outcome, offer};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Verdict<'a> {
    status: &'static str,
    stop: &'static str,
    algorithm: &'static str,
    objective: &'static str,
    has_flow: bool,
    epsilon: Option<f64>,
    /// As text, because JSON has no infinity and a value can be minus infinity.
    value: Option<String>,
    bound: Option<f64>,
    gap: Option<f64>,
    relaxation: Option<f64>,
    /// The factors on rate, delay and objective.
    guarantee: Option<[Option<f64>; 3]>,
    reason: Option<&'a str>,
    notes: Vec<&'a str>,
    seconds: f64,
    carried: f64,
    /// `None` where a demand is unlimited.
    offered: Option<f64>,
    demands: usize,
    /// How many demands had each [`Outcome`].
    outcomes: [usize; Outcome::NoFlow as usize + 1],
}

impl<'a> Verdict<'a> {
    pub fn new(problem: &Problem, solution: &'a Solution) -> Self {
        let mut outcomes = [0; Outcome::NoFlow as usize + 1];
        for index in 0..problem.demands().len() {
            outcomes[Outcome::of(problem, solution, index) as usize] += 1;
        }
        let guarantee = solution.guarantee.as_ref();
        let notes = solution.notes.iter().chain(guarantee.into_iter().flat_map(|factors| &factors.notes));
        Self {
            status: solution.status.name(),
            stop: solution.stop.name(),
            algorithm: solution.algorithm.name(),
            objective: solution.objective.name(),
            has_flow: solution.status.has_flow(),
            epsilon: solution.epsilon,
            value: solution.value.map(|value| value.to_string().replace("inf", "Infinity")),
            bound: solution.bound,
            gap: solution.gap,
            relaxation: solution.relaxation,
            guarantee: guarantee.map(|it| [it.rate_factor, it.delay_factor, it.objective_factor]),
            reason: solution.reason.as_deref(),
            notes: notes.map(String::as_str).collect(),
            seconds: solution.stats.seconds,
            carried: solution.demands.iter().map(|routing| routing.rate).sum(),
            offered: problem.demands().iter().map(|demand| offer(demand, solution.objective)).sum(),
            demands: problem.demands().len(),
            outcomes,
        }
    }
}
