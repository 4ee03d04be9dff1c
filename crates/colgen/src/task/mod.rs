//! The one kind of problem that column generation solves. Every objective is a sequence of these.

pub mod commodity;
pub mod delay_cost;
mod restrictions;
pub mod rules;
pub mod utility;

use std::sync::Arc;

pub use self::commodity::Commodity;
pub use self::rules::{DelayRule, PathRules, Restrictions};

/// What a task minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Charges less gains, within the capacities.
    Cost,
    /// The greatest load / capacity, at fixed rates.
    Congestion,
}

/// A convex multi-commodity flow problem, as a minimisation.
#[derive(Clone, Debug)]
pub struct Task<'a> {
    pub aim: Aim,
    /// What the delay limits apply to.
    pub rule: DelayRule,
    pub restrictions: Arc<Restrictions>,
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
        self.with(Aim::Congestion, self.commodities.iter().map(|it| Commodity::fixed(it.least, it.rules)))
    }

    /// Another task on the same capacities, under the same rule.
    pub fn with(&self, aim: Aim, commodities: impl Iterator<Item = Commodity<'a>>) -> Self {
        let (commodities, capacities) = (commodities.collect(), self.capacities.clone());
        Self {
            aim,
            rule: self.rule,
            restrictions: self.restrictions.clone(),
            commodities,
            capacities,
            constant: 0.0,
        }
    }

    /// Whether it seeks utility, and charges nothing for delay.
    pub fn has_only_gains(&self) -> bool {
        self.aim == Aim::Cost && self.commodities.iter().all(|it| it.charge.factor == 0.0)
    }

    /// What the capacities are worth at `prices`.
    pub fn capacity_value(&self, prices: &[f64]) -> f64 {
        self.capacities.iter().zip(prices).map(|(capacity, price)| capacity * price).sum()
    }

    /// The mean of `prices` weighted by each link's worth, which the many tiny prices do not sway.
    pub fn typical_price(&self, prices: &[f64]) -> Option<f64> {
        let worth = self.capacity_value(prices);
        let weighted = self.capacities.iter().zip(prices).map(|(it, price)| price * (it * price / worth));
        Some(weighted.sum::<f64>()).filter(|price| price.is_normal())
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
            it.most * it.charge.value(it.rules.max_delay.min(longest_delay)) - it.gain.value(it.least)
        };
        match self.aim {
            Aim::Cost => self.constant + self.commodities.iter().map(worst).sum::<f64>(),
            Aim::Congestion => f64::INFINITY,
        }
    }

    /// The factor on all prices at which a concave `score` is about greatest, and that score.
    ///
    /// A demand of unlimited rate takes all that it can if its price is a hair too low, which ruins the
    /// bound. Raising every price by that hair costs far less. Prices that required rates have driven too
    /// high prove more when they are cut. Charges do not scale, so they rule both out.
    pub fn best_markup(&self, score: impl Fn(f64) -> f64) -> (f64, f64) {
        const RAISES: [f64; 12] = [1e-6, 3e-6, 1e-5, 2e-5, 5e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1];
        const CUTS: [f64; 8] = [0.7, 0.5, 0.3, 0.15, 0.07, 0.03, 0.01, 0.003];
        let mut best = (1.0, score(1.0));
        if self.has_only_gains() {
            for markups in [&RAISES.map(|raise| 1.0 + raise)[..], &CUTS] {
                let scores = markups.iter().map(|&markup| (markup, score(markup)));
                for scored in scores.take(if best.0 == 1.0 { markups.len() } else { 0 }) {
                    match scored.1 > best.1 {
                        true => best = scored,
                        false => break,
                    }
                }
            }
        }
        best
    }
}
