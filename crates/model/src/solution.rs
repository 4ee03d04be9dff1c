//! The answer to a problem.

use crate::keywords;
use crate::tolerance::SPECK;
use crate::{LinkId, Objective};

/// How a flow is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Optimises over all paths within the delay limits, and never breaks a limit.
    #[default]
    Exact,
    /// Limits average delay, then drops the slowest share epsilon of each demand.
    Pass,
    /// Limits average delay, then drops every path that is too slow. It may miss a `min_rate`.
    PassM,
    /// Limits average delay and keeps the whole flow. It may break a `max_delay`.
    PassT,
    /// Takes demands in order, each on the fastest paths with room. It may miss a `min_rate`.
    Greedy,
}

keywords!(Algorithm as "algorithm" {
    Exact => "exact",
    Pass => "pass",
    PassM => "pass-m",
    PassT => "pass-t",
    Greedy => "greedy",
});

/// What is known about the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Every limit is met and the gap is closed.
    Optimal,
    /// Every limit is met and the gap is open.
    Feasible,
    /// The flow breaks a `min_rate` or a `max_delay`, as the PASS family and greedy may.
    Relaxed,
    /// Proved: no flow meets the limits.
    Infeasible,
    /// Stopped with no flow.
    #[default]
    Unknown,
}

keywords!(Status as "status" {
    Optimal => "optimal",
    Feasible => "feasible",
    Relaxed => "relaxed",
    Infeasible => "infeasible",
    Unknown => "unknown",
});

impl Status {
    /// Whether the solution holds a flow.
    pub const fn has_flow(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible | Self::Relaxed)
    }
}

/// Why the solver stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The algorithm ran to its end.
    #[default]
    Finished,
    /// The time limit struck.
    TimeLimit,
    /// The caller cancelled.
    Cancelled,
    /// The fixed amount of branching or path search ran out.
    WorkLimit,
    /// The LP solver failed, or rounding error kept the gap open.
    Stalled,
}

keywords!(Stop as "reason to stop" {
    Finished => "finished",
    TimeLimit => "time-limit",
    Cancelled => "cancelled",
    WorkLimit => "work-limit",
    Stalled => "stalled",
});

/// Traffic on one path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Mbit/s, above zero.
    pub rate: f64,
    /// The sum of the links' delays.
    pub delay: f64,
    /// From the source to the destination.
    pub links: Vec<LinkId>,
    /// Under [`split_steps`](crate::Problem::split_steps), how many of them it carries.
    pub steps: Option<u32>,
}

impl Path {
    /// `rate` Mbit/s over `links`, whose delays add up to `delay`.
    pub fn new(rate: f64, delay: f64, links: Vec<LinkId>) -> Self {
        Self { rate, delay, links, steps: None }
    }
}

/// How one demand is carried.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Routing {
    /// Mbit/s over all its paths.
    pub rate: f64,
    /// The slowest path's delay; 0 with no path.
    pub max_delay: f64,
    /// The paths' delay averaged by rate; 0 with no path.
    pub mean_delay: f64,
    /// Fastest first.
    pub paths: Vec<Path>,
}

impl Routing {
    /// Sorts the paths and adds them up.
    pub fn new(mut paths: Vec<Path>) -> Self {
        paths.sort_by(|a, b| a.delay.total_cmp(&b.delay));
        let rate = paths.iter().fold(0.0, |sum, path| sum + path.rate);
        let total_delay: f64 = paths.iter().map(|path| path.rate * path.delay).sum();
        let max_delay = paths.last().map_or(0.0, |path| path.delay);
        Self {
            rate,
            max_delay,
            mean_delay: if rate > 0.0 { (total_delay / rate).min(max_delay) } else { 0.0 },
            paths,
        }
    }
}

/// How one directed link is used.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LinkUse {
    /// Mbit/s carried.
    pub load: f64,
    /// The most that room for one more Mbit/s here can be worth; never negative. Together the prices prove
    /// the bound, or the infeasibility.
    pub price: f64,
}

/// The factors that the PASS theorems give for one run. `None` where they give none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Guarantee {
    /// Each demand carries at least this times its required rate.
    pub rate_factor: Option<f64>,
    /// No path is slower than this times its demand's limit.
    pub delay_factor: Option<f64>,
    /// The value is no worse than this times the optimum, up to the relaxation's gap.
    pub objective_factor: Option<f64>,
    /// PASS-M: the greatest share that trimming took from a demand.
    pub eps_max: Option<f64>,
    /// PASS-M: the least share that trimming took from a demand.
    pub eps_min: Option<f64>,
    /// PASS-T: the greatest ratio of a demand's maximum delay to what PASS would leave it.
    pub lambda: Option<f64>,
    /// Why each missing factor is missing.
    pub notes: Vec<String>,
}

/// The demands of one priority, and what is proved about them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Class {
    /// Their priority.
    pub priority: u32,
    /// The objective over these demands alone.
    pub value: f64,
    /// Proved: no flow that meets every limit, and serves each earlier class as well as this one does, is
    /// better for this class.
    pub bound: Option<f64>,
    /// Where `bound` rests on branching: the weaker bound that the certificate proves alone.
    pub price_bound: Option<f64>,
    /// The relative distance between `value` and `bound`.
    pub gap: Option<f64>,
    /// The certificate: a price for each directed link, or none without a bound,
    pub prices: Vec<f64>,
    /// and under [`Objective::Throughput`] a multiplier on the value of each earlier class.
    pub multipliers: Vec<f64>,
}

/// Times and counts. Unlike the rest of a solution, they may differ between runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Wall-clock time of the solve.
    pub seconds: f64,
    /// Rounds of pricing.
    pub rounds: u64,
    /// Columns that pricing found.
    pub columns: u64,
    /// Runs of the LP solver.
    pub lp_solves: u64,
    /// Nodes of the branch and bound.
    pub branch_nodes: u64,
}

/// A flow, with what is proved about it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// What is known about the answer.
    pub status: Status,
    /// Why the solver stopped.
    pub stop: Stop,
    /// The algorithm that ran.
    pub algorithm: Algorithm,
    /// The objective that was optimised.
    pub objective: Objective,
    /// PASS and PASS-T: the epsilon behind the trimming and the guarantee.
    pub epsilon: Option<f64>,
    /// The flow's objective, with maximum delays. `None` with no flow. Minus infinity where a
    /// demand with a utility such as ln r carries nothing.
    pub value: Option<f64>,
    /// Proved: no flow that meets every limit is better. With `classes`, each has its own instead.
    pub bound: Option<f64>,
    /// Where `bound`, or infeasibility, rests on branching: the bound that the link prices prove alone. It may be
    /// infinite.
    pub price_bound: Option<f64>,
    /// The relative distance between `value` and `bound`; with `classes`, the widest of their gaps.
    pub gap: Option<f64>,
    /// Where there is a flow, and several priorities that the objective heeds: first served first.
    pub classes: Vec<Class>,
    /// PASS family: the objective of the average-delay flow, before trimming.
    pub relaxation: Option<f64>,
    /// PASS family: what the theorems promise for this run.
    pub guarantee: Option<Guarantee>,
    /// Why there is no flow, naming the demands or links at fault.
    pub reason: Option<String>,
    /// Anything else that a person should know.
    pub notes: Vec<String>,
    /// One per demand, in input order. With no flow, each is empty.
    pub demands: Vec<Routing>,
    /// One per directed link, in input order.
    pub links: Vec<LinkUse>,
    /// Times and counts.
    pub stats: Stats,
}

impl Solution {
    /// The Mbit/s of an `earlier` solution, for the same demands, that this one still carries, but on another
    /// path. Traffic that only appears or disappears has not moved.
    pub fn moved_from(&self, earlier: &Self) -> f64 {
        let moved = |(old, new): (&Routing, &Routing)| {
            let stayed = old.paths.iter().filter_map(|path| {
                new.paths.iter().find(|kept| kept.links == path.links).map(|kept| kept.rate.min(path.rate))
            });
            let moved = old.rate.min(new.rate) - stayed.sum::<f64>();
            if moved > SPECK * old.rate { moved } else { 0.0 }
        };
        earlier.demands.iter().zip(&self.demands).map(moved).fold(0.0, |sum, moved| sum + moved)
    }
}
