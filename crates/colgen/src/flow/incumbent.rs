//! The best flow and bound so far. Nothing counts until it has passed through here.

use flowbound_model::Stop;

use crate::control::termination::FULL;
use crate::flow::plan::{self, Plan};
use crate::flow::pool::Pool;
use crate::task::{Aim, Task};

/// The best that is known about a task.
#[derive(Clone, Debug)]
pub struct Incumbent {
    /// The best feasible plan.
    pub best: Option<Plan>,
    /// Its value; infinite without one.
    pub value: f64,
    /// Proved: no plan is better. Infinite if the task is infeasible.
    pub bound: f64,
    /// The prices that prove the bound.
    pub prices: Vec<f64>,
    /// The least that a unit of each demand costs at those prices.
    pub unit_costs: Vec<f64>,
    /// Why the run ended.
    pub stop: Stop,
}

impl Incumbent {
    /// Nothing known yet.
    pub fn blank(task: &Task<'_>) -> Self {
        let (prices, unit_costs) = (vec![0.0; task.capacities.len()], vec![0.0; task.commodities.len()]);
        Self {
            best: None,
            value: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            prices,
            unit_costs,
            stop: Stop::Finished,
        }
    }

    /// Whether the task is proved infeasible.
    pub fn is_refuted(&self) -> bool {
        self.bound == f64::INFINITY
    }

    /// Why a run that was to give a verdict gave none.
    pub fn undecided(&self) -> Stop {
        if self.stop == Stop::Finished { Stop::Stalled } else { self.stop }
    }

    /// Keeps `flows` on `pool` if they are within the capacities and the best yet.
    pub fn offer(&mut self, task: &Task<'_>, pool: &Pool, flows: &[f64]) {
        let loads = pool.loads(flows, task.capacities.len());
        let value = plan::value(task, pool, flows, &loads);
        let fits = task.aim == Aim::Congestion || task.congestion(&loads) <= FULL;
        if fits && (value < self.value || self.best.is_none()) {
            (self.best, self.value) = (Some(Plan::carrying(pool, flows)), value);
        }
    }

    /// Keeps the bound that `unit_costs` prove at `prices`, if it is the best yet.
    pub fn prove(&mut self, task: &Task<'_>, prices: &[f64], unit_costs: &[f64]) {
        let (markup, bound) = task.best_markup(|markup| task.marked_up_bound(prices, unit_costs, markup));
        if bound > self.bound && bound.is_finite() {
            self.bound = bound;
            self.prices = prices.iter().map(|price| markup * price).collect();
            self.unit_costs = unit_costs.iter().map(|cost| markup * cost).collect();
        }
    }
}
