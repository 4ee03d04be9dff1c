//! What a flow carries, and how far it falls from the limits.

use flowbound_model::{Demand, DemandId, Problem, Routing, Solution, measure, tolerance};

use super::traffic::{Traffic, offer};

/// A demand that does not get what it asked for.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    /// Which one.
    pub demand: DemandId,
    /// Its rate or its delay limit.
    pub asked: f64,
    /// In the same unit.
    pub got: f64,
}

impl Miss {
    fn amount(self) -> f64 {
        (self.got - self.asked).abs()
    }

    /// The amount as a share of what was asked.
    pub fn share(self) -> f64 {
        self.amount() / self.asked
    }
}

/// A solution's flow, measured against its problem. Each list has the worst first.
pub struct Score {
    /// What is carried and what is lost.
    pub traffic: Traffic,
    /// The load / capacity of each link that is over capacity, as `congestion` allows.
    pub overloads: Vec<f64>,
    /// Demands below their required rate.
    pub rate_misses: Vec<Miss>,
    /// Demands with a path slower than their limit.
    pub delay_misses: Vec<Miss>,
    /// Demands that carry less than they offer, which breaks no limit.
    pub shortfalls: Vec<Miss>,
    /// Whether the flow had to keep to limits on splitting, under which a small gap is usual.
    pub is_rounded: bool,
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
        let whole = |demand: &Demand, routing: &Routing| {
            Some((offer(demand, objective)?, routing.rate))
                .filter(|&(asked, got)| !tolerance::fits(asked, got))
        };
        solution.status.has_flow().then(|| Self {
            traffic: Traffic::of(problem, &solution.demands),
            overloads: overloads(problem, solution),
            rate_misses: misses(problem, solution, rate, Miss::share),
            delay_misses: misses(problem, solution, delay, Miss::share),
            shortfalls: misses(problem, solution, whole, Miss::amount),
            is_rounded: problem.limits_splitting(),
        })
    }
}

fn overloads(problem: &Problem, solution: &Solution) -> Vec<f64> {
    let links = problem.links().iter().zip(&solution.links);
    let overloaded = links.filter(|(link, used)| !tolerance::fits(used.load, link.capacity));
    let mut fills: Vec<f64> = overloaded.map(|(link, used)| used.load / link.capacity).collect();
    fills.sort_by(|a, b| b.total_cmp(a));
    fills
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
