//! The gate on bounds. Only this module can make a [`Certificate`], and only from what pricing proved.

use crate::parallel::Threads;
use crate::pricing::UnitCosts;
use crate::task::{Aim, Task};
use crate::tolerance::SUM_ROUNDING;

/// Where the capacities are worth this many times the bound, it gives away the rounding of its sums.
const CANCELLATION: f64 = 1e3;

/// The Lagrangian bound: no flow does better than if capacity could be bought and sold freely at some
/// prices.
#[derive(Clone, Debug)]
pub struct Certificate {
    bound: f64,
    prices: Vec<f64>,
    unit_costs: Vec<f64>,
}

impl Certificate {
    /// What `costs` prove about `task`, at the multiple of their prices that proves most.
    pub fn new(task: &Task<'_>, costs: UnitCosts, threads: &Threads) -> Self {
        let (mut prices, mut unit_costs) = costs.into_parts();
        let worth = task.capacity_value(&prices);
        let (markup, bound) = task.best_markup(|markup| {
            let net_cost =
                |demand: usize| task.commodities[demand].least_net_cost(markup * unit_costs[demand]);
            let (spent, earned) = (threads.sum(unit_costs.len(), net_cost), markup * worth);
            match (task.aim, task.constant + spent - earned) {
                // At huge prices the difference is mostly rounding, which must not count as proof.
                (Aim::Cost, bound) if bound != 0.0 && earned > CANCELLATION * bound.abs() => {
                    bound - SUM_ROUNDING * earned
                }
                (Aim::Cost, bound) => bound,
                (Aim::Congestion, _) if earned > 0.0 => spent / earned,
                (Aim::Congestion, _) => 0.0,
            }
        });
        prices.iter_mut().chain(&mut unit_costs).for_each(|figure| *figure *= markup);
        Self { bound: if bound.is_finite() { bound } else { f64::NEG_INFINITY }, prices, unit_costs }
    }

    /// No flow is better than this.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// One per link.
    pub fn prices(&self) -> &[f64] {
        &self.prices
    }

    /// The least that a unit of each demand costs at those prices.
    pub fn unit_costs(&self) -> &[f64] {
        &self.unit_costs
    }

    /// The same for use with another task. A demand that could carry nothing in this one was never priced, so
    /// nothing above zero is proved of it.
    pub fn known_unit_costs(&self) -> impl Iterator<Item = f64> {
        self.unit_costs.iter().map(|cost| if cost.is_finite() { *cost } else { 0.0 })
    }
}
