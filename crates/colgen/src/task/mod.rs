//! The one kind of problem that column generation solves. Every objective is a sequence of these.

pub mod delay_cost;
pub mod utility;

use flowbound_model::tolerance::meets_delay;

use crate::task::delay_cost::DelayCost;
use crate::task::utility::WeightedUtility;

/// The raises that [`Task::best_markup`] tries, until one does not help.
const MARKUPS: [f64; 12] = [1e-6, 3e-6, 1e-5, 2e-5, 5e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1];

/// Where the capacities are worth this many times the bound, it gives away the rounding of its sums,
const CANCELLATION: f64 = 1e3;
/// which is at most this share of them.
const SUM_ROUNDING: f64 = 1e-14;

/// What a demand's delay limit applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayRule {
    /// Every path: the real problem.
    Hard,
    /// The average over its traffic: the relaxation behind PASS.
    Average,
}

/// What a task minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Charges less gains, within the capacities.
    Cost,
    /// The greatest load / capacity, at fixed rates.
    Congestion,
}

/// A demand's part in a task.
#[derive(Clone, Copy, Debug)]
pub struct Commodity<'a> {
    /// The rate that must be carried.
    pub least: f64,
    /// The rate that may be carried. Always finite, and zero where no path meets the limit.
    pub most: f64,
    /// The delay limit, or infinity.
    pub limit: f64,
    /// What the rate is worth.
    pub gain: WeightedUtility<'a>,
    /// What each unit pays for its delay.
    pub charge: DelayCost<'a>,
}

impl Commodity<'_> {
    /// Exactly `rate`, at no cost.
    pub fn fixed(rate: f64, limit: f64) -> Self {
        Self { least: rate, most: rate, limit, gain: WeightedUtility::NONE, charge: DelayCost::NONE }
    }

    /// Whether `delay` meets the limit.
    pub fn allows(&self, delay: f64) -> bool {
        meets_delay(delay, self.limit)
    }

    /// The best rate when each unit costs `unit_cost`.
    pub fn best_rate(&self, unit_cost: f64) -> f64 {
        self.gain.best_rate(unit_cost, self.least, self.most)
    }

    /// Cost less gain at the best rate.
    pub fn least_net_cost(&self, unit_cost: f64) -> f64 {
        let rate = self.best_rate(unit_cost);
        (if rate > 0.0 { unit_cost * rate } else { 0.0 }) - self.gain.value(rate)
    }
}

/// A convex multi-commodity flow problem, as a minimisation.
#[derive(Clone, Debug)]
pub struct Task<'a> {
    /// What is minimised.
    pub aim: Aim,
    /// What the delay limits apply to.
    pub rule: DelayRule,
    /// One per demand.
    pub commodities: Vec<Commodity<'a>>,
    /// One per link.
    pub capacities: Vec<f64>,
    /// The cost of the demands that can carry nothing.
    pub constant: f64,
}

impl<'a> Task<'a> {
    /// The least congestion at which every demand gets the rate that it must. It is at most 1 exactly
    /// if this task is feasible.
    pub fn phase_one(&self) -> Self {
        self.with(Aim::Congestion, self.commodities.iter().map(|it| Commodity::fixed(it.least, it.limit)))
    }

    /// Another task on the same capacities, under the same rule.
    pub fn with(&self, aim: Aim, commodities: impl Iterator<Item = Commodity<'a>>) -> Self {
        let (commodities, capacities) = (commodities.collect(), self.capacities.clone());
        Self { aim, rule: self.rule, commodities, capacities, constant: 0.0 }
    }

    /// What the capacities are worth at `prices`.
    pub fn capacity_value(&self, prices: &[f64]) -> f64 {
        self.capacities.iter().zip(prices).map(|(capacity, price)| capacity * price).sum()
    }

    /// The greatest load / capacity.
    pub fn congestion(&self, loads: &[f64]) -> f64 {
        let usage = loads.iter().zip(&self.capacities).filter(|(load, _)| **load > 0.0);
        usage.map(|(load, capacity)| load / capacity).fold(0.0, f64::max)
    }

    /// A value that no flow exceeds on paths no slower than `longest_delay`. A bound above it means that
    /// there is no flow.
    pub fn worst_value(&self, longest_delay: f64) -> f64 {
        let worst = |it: &Commodity<'_>| {
            it.most * it.charge.value(it.limit.min(longest_delay)) - it.gain.value(it.least)
        };
        if self.aim == Aim::Cost {
            self.constant + self.commodities.iter().map(worst).sum::<f64>()
        } else {
            f64::INFINITY
        }
    }

    /// The factor on all prices at which a concave `score` is about greatest, and that score.
    ///
    /// A demand of unlimited rate takes all that it can if its price is a hair too low, which ruins the
    /// bound. Raising every price by that hair costs far less. Charges do not scale, so they rule it out.
    pub fn best_markup(&self, score: impl Fn(f64) -> f64) -> (f64, f64) {
        let mut best = (1.0, score(1.0));
        if self.aim == Aim::Cost && self.commodities.iter().all(|it| it.charge.factor == 0.0) {
            for markup in MARKUPS.map(|excess| 1.0 + excess) {
                match score(markup) {
                    better if better > best.1 => best = (markup, better),
                    _ => break,
                }
            }
        }
        best
    }

    /// The Lagrangian bound: no flow does better than if capacity could be bought and sold freely at
    /// `prices`, under which no unit of a demand costs less than its entry in `unit_costs`.
    pub fn bound(&self, prices: &[f64], unit_costs: &[f64]) -> f64 {
        self.marked_up_bound(prices, unit_costs, 1.0)
    }

    /// The bound at `markup` times the prices. Unless that is 1, no delay may be charged for.
    pub fn marked_up_bound(&self, prices: &[f64], unit_costs: &[f64], markup: f64) -> f64 {
        let spent: f64 =
            self.commodities.iter().zip(unit_costs).map(|(it, cost)| it.least_net_cost(markup * cost)).sum();
        let earned = markup * self.capacity_value(prices);
        match self.aim {
            Aim::Cost => match self.constant + spent - earned {
                // At huge prices the difference is mostly rounding, which must not count as proof.
                bound if bound != 0.0 && earned > CANCELLATION * bound.abs() => bound - SUM_ROUNDING * earned,
                bound => bound,
            },
            Aim::Congestion if earned > 0.0 => spent / earned,
            Aim::Congestion => 0.0,
        }
    }
}
