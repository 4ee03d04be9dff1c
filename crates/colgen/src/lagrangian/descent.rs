//! Solves the master approximately: a sweep of shifts, then a multiplier step, and again.

use super::multipliers::Multipliers;
use super::shifts::{ActiveSetTolerances, Shifts};
use crate::control::interrupt::Interrupt;
use crate::flow::plan::{Plan, fit_rates};
use crate::flow::pool::Pool;
use crate::task::{Aim, Task};

/// The first rho, as shares of what a unit of traffic is worth and of what it is charged. A soft start
/// spreads prices over many links, which finds good columns sooner.
const FIRST_RHO_PER_WORTH: f64 = 0.3;
const FIRST_RHO_PER_CHARGE: f64 = 0.015;
/// Later rho is this multiple of the typical link price. Anything from 1 to 10 does nearly as well.
const RHO_PER_PRICE: f64 = 2.5;
/// The most that rho changes in a round. It follows prices that follow it, so it must follow slowly.
const RHO_STEP: f64 = 1.5;

/// The columns being balanced.
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    pub task: &'a Task<'a>,
    pub pool: &'a Pool,
    pub interrupt: &'a Interrupt<'a>,
    pub tolerances: ActiveSetTolerances,
}

/// The state of the augmented Lagrangian.
#[derive(Debug)]
pub struct Descent {
    pub tolls: Multipliers,
    pub shifts: Shifts,
    /// What an overload of 100% adds to a typical link's price.
    pub rho: f64,
    /// The working flow's exact loads.
    pub loads: Vec<f64>,
    /// By position in the pool: the columns that were idle and far from a tie in the last round.
    pub hopeless: Vec<bool>,
}

impl Descent {
    pub fn new(task: &Task<'_>, plan: &Plan, prices: &[f64]) -> Self {
        let loads = plan.loads(task);
        Self {
            tolls: Multipliers::new(prices, (task.aim == Aim::Congestion).then(|| task.congestion(&loads))),
            shifts: Shifts::new(task),
            rho: typical_price(task, prices)
                .map_or_else(|| first_rho(task, plan), |price| RHO_PER_PRICE * price),
            loads,
            hopeless: Vec::new(),
        }
    }

    /// Improves the working `flows` by `steps` sweeps, each followed by a share `dual_step` of a multiplier step.
    pub fn balance(&mut self, scene: Scene<'_>, flows: &mut [f64], steps: usize, dual_step: f64) {
        let task = scene.task;
        if dual_step >= 1.0 {
            let wanted =
                typical_price(task, &self.tolls.multipliers).map_or(self.rho, |price| RHO_PER_PRICE * price);
            self.rho = wanted.max(self.rho / RHO_STEP).min(self.rho * RHO_STEP);
            self.tolls.adapt(task, &self.loads, self.rho / RHO_PER_PRICE);
        }
        self.tolls.tune(task, &self.loads, self.rho);
        self.hopeless = descend(scene, &mut self.shifts, &mut self.tolls, flows, steps, dual_step);
        self.loads = scene.pool.loads(flows, task.capacities.len());
    }
}

/// Selects shifts and sweeps them `steps` times, or until the brake. Returns which columns are hopeless.
pub fn descend(
    scene: Scene<'_>,
    shifts: &mut Shifts,
    tolls: &mut Multipliers,
    flows: &mut [f64],
    steps: usize,
    dual_step: f64,
) -> Vec<bool> {
    let Scene { task, pool, interrupt, tolerances } = scene;
    let hopeless = shifts.select(task, pool, flows, &tolls.prices().collect::<Vec<_>>(), tolerances);
    for _ in (0..steps).take_while(|_| interrupt.requested().is_none()) {
        shifts.sweep(task, flows, &mut tolls.links);
        tolls.commit(task, dual_step);
    }
    fit_rates(task, pool, flows);
    hopeless
}

/// The mean price weighted by each link's worth, which the many tiny prices do not sway.
pub fn typical_price(task: &Task<'_>, prices: &[f64]) -> Option<f64> {
    let worth = task.capacity_value(prices);
    let weighted =
        task.capacities.iter().zip(prices).map(|(capacity, price)| price * (capacity * price / worth));
    Some(weighted.sum::<f64>()).filter(|price| price.is_normal())
}

fn first_rho(task: &Task<'_>, plan: &Plan) -> f64 {
    let live = || task.commodities.iter().filter(|it| it.most > 0.0);
    let worth: f64 = live().map(|it| it.gain.slope(it.most / 2.0) * it.most).sum();
    let charges: f64 =
        plan.pool.columns.iter().zip(&plan.flows).map(|(column, flow)| column.cost.abs() * flow).sum();
    let guess = (FIRST_RHO_PER_WORTH * worth + FIRST_RHO_PER_CHARGE * charges)
        / live().map(|it| it.most).sum::<f64>();
    // With nothing to gain or pay, start from the even price at which the capacities are worth 1.
    if guess.is_normal() { guess } else { RHO_PER_PRICE / task.capacities.iter().sum::<f64>() }
}
