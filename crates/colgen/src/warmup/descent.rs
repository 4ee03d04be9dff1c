//! Solves the master approximately, by sweeps of shifts between multiplier steps.

use flowbound_model::Stop;

use super::shifts::{Choosiness, Shifts};
use super::tolls::Tolls;
use crate::knob;
use crate::plan::fit_rates;
use crate::pool::Pool;
use crate::task::{Aim, Task};
use crate::thin::thin;
use crate::watch::Brake;

/// Sweeps between multiplier steps. One is unsteady, and more than two add little.
const SWEEPS: usize = 2;
/// The first rho, as a share of the mean charge on a unit of traffic. Against utility it is the whole.
const RHO_PER_CHARGE: f64 = 0.05;
/// Later rho is this multiple of the mean price of a priced link. Anything from 1 to 10 does about as well.
const RHO_PER_PRICE: f64 = 1.0;
/// The most that rho changes in a round. It follows prices that follow it, so it must follow slowly.
const RHO_STEP: f64 = 1.5;
/// A repair stiffens the tolls by this factor in each phase.
const REPAIR_STIFFENING: f64 = 3.0;
/// Multiplier steps in each phase of a repair.
const REPAIR_STEPS: usize = 5;
/// Phases before a repair fails. Most take 2 to 5.
const REPAIR_PHASES: usize = 8;
/// Phases where thinning can do the rest.
const ELASTIC_REPAIR_PHASES: usize = 2;
/// A repair first moves any column with less than this share of its demand's traffic to the heaviest.
const SLIVER: f64 = 1e-4;

/// The columns being balanced.
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    pub task: &'a Task<'a>,
    pub pool: &'a Pool,
    pub brake: &'a Brake<'a>,
    pub choosiness: Choosiness,
}

/// The state of the augmented Lagrangian.
#[derive(Debug)]
pub struct Descent {
    pub tolls: Tolls,
    pub shifts: Shifts,
    pub rho: f64,
}

impl Descent {
    /// Starts from `flows` on `pool`, and from `prices`.
    pub fn new(task: &Task<'_>, pool: &Pool, flows: &[f64], prices: &[f64]) -> Self {
        let level_floats = task.aim == Aim::Congestion;
        let level = if level_floats { task.congestion(&pool.loads(flows, prices.len())) } else { 1.0 };
        let tolls = Tolls { links: Vec::new(), multipliers: prices.to_vec(), level, level_floats, pace: 1.0, boosts: vec![1.0; prices.len()], excesses: vec![0.0; prices.len()] };
        let rho = rho_for_prices(task, prices).unwrap_or_else(|| first_rho(task, pool, flows));
        Self { tolls, shifts: Shifts::new(task), rho }
    }

    /// Makes `steps` multiplier steps from `flows`, which cause `loads`.
    pub fn balance(&mut self, scene: Scene<'_>, flows: &mut [f64], loads: &[f64], steps: usize) -> Result<(), Stop> {
        if let Some(wanted) = rho_for_prices(scene.task, &self.tolls.multipliers).filter(|_| knob("ADAPT", 1.0) > 0.0 && (self.tolls.pace >= 1.0 || knob("EARLY", 0.0) > 0.0)) {
            self.rho = wanted.clamp(self.rho / RHO_STEP, self.rho * RHO_STEP);
        }
        if self.tolls.pace >= 1.0 { self.tolls.boost(scene.task, loads); }
 self.tolls.tune(scene.task, loads, self.rho);
        descend(scene, &mut self.shifts, &mut self.tolls, flows, steps)
    }

    /// Flows close to `flows` with no link fuller than `ceiling`, if it can find them. It aims `margin`
    /// lower, with ever stiffer tolls, and leaves the descent itself as it was.
    pub fn repair(&mut self, scene: Scene<'_>, flows: &[f64], ceiling: f64, margin: f64) -> Vec<f64> {
        let Scene { task, pool, .. } = scene;
        let is_elastic = task.aim == Aim::Cost && task.commodities.iter().all(|it| it.least == 0.0);
        let level = if is_elastic { 1.0 } else { ceiling - margin };
        let (mut flows, mut rho) = (flows.to_vec(), self.rho);
        let mut tolls = Tolls { level, level_floats: false, pace: 1.0, ..self.tolls.clone() };
        let hopeless = std::mem::take(&mut self.shifts.hopeless);
        let mut used = 0;
        for _ in 0..if is_elastic { knob("RPE", ELASTIC_REPAIR_PHASES as f64) } else { knob("RP", REPAIR_PHASES as f64) } as usize {
            gather_slivers(pool, &mut flows);
            let loads = pool.loads(&flows, task.capacities.len());
            if task.congestion(&loads) <= ceiling || scene.brake.pulled().is_some() {
                break;
            }
            used += 1;
            rho *= knob("RG", REPAIR_STIFFENING);
            tolls.tune(task, &loads, rho);
            if descend(scene, &mut self.shifts, &mut tolls, &mut flows, knob("RCM", REPAIR_STEPS as f64) as usize).is_err() { break; }
        }
        self.shifts.hopeless = hopeless;
        if is_elastic {
            gather_slivers(pool, &mut flows);
        }
        thin(task, pool, &mut flows, &self.tolls.multipliers);
        if knob("V", 0.0) > 0.0 {
            eprintln!("   repair margin {margin:.1e} phases {used} over {:.1e}", task.congestion(&pool.loads(&flows, task.capacities.len())) / ceiling - 1.0);
        }
        flows
    }
}

fn descend(scene: Scene<'_>, shifts: &mut Shifts, tolls: &mut Tolls, flows: &mut [f64], steps: usize) -> Result<(), Stop> {
    let Scene { task, pool, brake, choosiness } = scene;
    let t = std::time::Instant::now();
    shifts.select(task, pool, flows, &tolls.prices(), choosiness);
    crate::spent("select", t);
    let t = std::time::Instant::now();
    let swept = (0..steps).try_for_each(|_| {
        for _ in 0..knob("SW", SWEEPS as f64) as usize {
            shifts.sweep(task, flows, &mut tolls.links);
            tolls.float_level(task);
        }
        tolls.commit(task);
        brake.check()
    });
    crate::spent("sweep", t);
    fit_rates(task, pool, flows);
    swept
}

fn gather_slivers(pool: &Pool, flows: &mut [f64]) {
    for demand in 0..pool.demands() {
        let flows = &mut flows[pool.of(demand)];
        let sliver = SLIVER * flows.iter().sum::<f64>();
        let gathered: f64 = flows.iter_mut().filter(|flow| **flow < sliver).map(std::mem::take).sum();
        flows.iter_mut().max_by(|a, b| a.total_cmp(b)).into_iter().for_each(|heaviest| *heaviest += gathered);
    }
}

fn rho_for_prices(task: &Task<'_>, prices: &[f64]) -> Option<f64> {
    let priced = task.capacities.iter().zip(prices).filter(|(_, price)| **price > 0.0);
    let (capacity, worth, square) = priced.fold((0.0, 0.0, 0.0), |sums, (capacity, price)| (sums.0 + capacity, sums.1 + capacity * price, sums.2 + capacity * price * price));
    Some(knob("RHO", RHO_PER_PRICE) * if knob("RMODE", 2.0) == 1.0 { worth / capacity } else { square / worth }).filter(|rho| rho.is_normal())
}

/// A guess at the size of prices from what traffic is worth and what it is charged.
fn first_rho(task: &Task<'_>, pool: &Pool, flows: &[f64]) -> f64 {
    let offered: f64 = task.commodities.iter().map(|it| it.most).sum();
    let worth = task.commodities.iter().filter(|it| it.most > 0.0).map(|it| it.gain.slope(it.most / 2.0) * it.most);
    let charges = pool.columns.iter().zip(flows).map(|(column, flow)| column.cost.abs() * flow);
    let guess = knob("R0", 0.3) * (worth.sum::<f64>() + RHO_PER_CHARGE * charges.sum::<f64>()) / offered;
    if guess.is_normal() { guess } else { knob("RHO0", 4.0) / task.capacities.iter().sum::<f64>() }
}
