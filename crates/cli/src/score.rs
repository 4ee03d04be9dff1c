//! What a flow carries, and how far it falls from the limits.

use flowbound::{Demand, DemandId, Problem, Routing, Solution};
use flowbound_model::{measure, tolerance};

/// A demand that does not get what it asked for.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    pub demand: DemandId,
    pub asked: f64,
    pub got: f64,
}

impl Miss {
    pub fn amount(self) -> f64 {
        (self.got - self.asked).abs()
    }

    /// The amount as a share of what was asked.
    pub fn share(self) -> f64 {
        self.amount() / self.asked
    }
}

/// A solution's flow, measured against its problem. Each list has the worst first.
pub struct Score {
    /// Mbit/s over all demands.
    pub carried: f64,
    /// Demands below their required rate.
    pub rate_misses: Vec<Miss>,
    /// Demands with a path slower than their limit.
    pub delay_misses: Vec<Miss>,
    /// Demands that carry less than they offer, which breaks no limit.
    pub shortfalls: Vec<Miss>,
}

impl Score {
    /// `None` where the solution has no flow.
    pub fn of(problem: &Problem, solution: &Solution) -> Option<Self> {
        let objective = problem.objective();
        let rate = |demand: &Demand, routing: &Routing| {
            (!measure::meets_rate(demand, objective, routing))
                .then(|| (demand.required_rate(objective), routing.rate))
        };
        let delay = |demand: &Demand, routing: &Routing| {
            Some((demand.max_delay?, routing.max_delay))
                .filter(|_| !measure::meets_max_delay(demand, routing))
        };
        let offer = |demand: &Demand, routing: &Routing| {
            Some((demand.rate?, routing.rate))
                .filter(|&(asked, got)| objective.is_maximised() && !tolerance::fits(asked, got))
        };
        solution.status.has_flow().then(|| Self {
            carried: solution.demands.iter().fold(0.0, |sum, routing| sum + routing.rate),
            rate_misses: misses(problem, solution, rate, Miss::share),
            delay_misses: misses(problem, solution, delay, Miss::share),
            shortfalls: misses(problem, solution, offer, Miss::amount),
        })
    }
}

/// `missed` gives what a demand asked for and what it got, where it did not get it.
fn misses(
    problem: &Problem,
    solution: &Solution,
    missed: impl Fn(&Demand, &Routing) -> Option<(f64, f64)>,
    badness: fn(Miss) -> f64,
) -> Vec<Miss> {
    let miss = |(index, (demand, routing))| {
        missed(demand, routing).map(|(asked, got)| Miss { demand: DemandId::new(index), asked, got })
    };
    let mut misses: Vec<Miss> =
        problem.demands().iter().zip(&solution.demands).enumerate().filter_map(miss).collect();
    misses.sort_by(|a, b| badness(*b).total_cmp(&badness(*a)));
    misses
}
