//! The classes that priorities make, and how each is measured.

use std::collections::BTreeSet;

use crate::measure::{self, GapScale};
use crate::{Problem, Routing};

/// The demands' priorities, first served first. Empty with only one, or where the objective fixes rates.
pub fn priorities(problem: &Problem) -> Vec<u32> {
    let all: BTreeSet<u32> = problem.demands().iter().map(|demand| demand.priority).collect();
    if all.len() > 1 && problem.objective().is_maximised() { all.into_iter().collect() } else { Vec::new() }
}

/// The objective of a flow, over the demands of one priority.
pub fn value(problem: &Problem, flow: &[Routing], priority: u32) -> f64 {
    let members = problem.demands().iter().zip(flow).filter(|(demand, _)| demand.priority == priority);
    measure::worth(problem.objective(), members.map(|(demand, routing)| (demand, routing.rate)))
}

/// How a class's gap is measured, after classes of these `earlier` values. They may leave it nothing but
/// what their own gaps let go, where no relative gap could close.
pub fn gap_scale(problem: &Problem, priority: u32, earlier: &[f64]) -> GapScale {
    let size = earlier.iter().map(|value| value.abs()).filter(|size| size.is_finite()).fold(0.0, f64::max);
    GapScale::among(problem, |demand| demand.priority == priority).beside(size, problem.objective())
}
