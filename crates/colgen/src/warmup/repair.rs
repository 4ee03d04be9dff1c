//! Turns the warm-up's working flow into a feasible one, by descending on a copy with ever stiffer tolls.

use super::descent::{Descent, Scene, descend};
use crate::pool::Pool;
use crate::task::Aim;
use crate::thin::thin;

/// Each phase stiffens the tolls by this factor.
const STIFFENING: f64 = 4.0;
/// Sweeps in each phase.
const STEPS: usize = 10;
/// Phases before a repair fails. Most take 2 to 5.
const PHASES: usize = 8;
/// Phases where no rate is required, so that thinning can do the rest.
const ELASTIC_PHASES: usize = 2;
/// A column with less than this share of its demand's traffic gives it to the heaviest.
const SLIVER: f64 = 1e-4;

/// How full a repair may leave a link.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// As a share of its capacity.
    pub ceiling: f64,
    /// The share below that at which it aims, since the descent only approaches its aim.
    pub margin: f64,
}

impl Descent {
    /// Flows close to `flows` that meet `target`, unless it fails. The tolls are left as they were.
    pub fn repair(&mut self, scene: Scene<'_>, flows: &[f64], target: Target) -> Vec<f64> {
        let Scene { task, pool, .. } = scene;
        let is_elastic = task.aim == Aim::Cost && task.commodities.iter().all(|it| it.least == 0.0);
        let mut tolls =
            self.tolls.held_at(if is_elastic { 1.0 } else { target.ceiling * (1.0 - target.margin) });
        let (mut flows, mut rho) = (flows.to_vec(), self.rho);
        for _ in 0..if is_elastic { ELASTIC_PHASES } else { PHASES } {
            gather_slivers(pool, &mut flows);
            let loads = pool.loads(&flows, task.capacities.len());
            if task.congestion(&loads) <= target.ceiling || scene.brake.pulled().is_some() {
                break;
            }
            rho *= STIFFENING;
            tolls.tune(task, &loads, rho);
            descend(scene, &mut self.shifts, &mut tolls, &mut flows, STEPS, 1.0);
        }
        if is_elastic {
            gather_slivers(pool, &mut flows);
        }
        thin(task, pool, &mut flows, &self.tolls.multipliers);
        flows
    }
}

fn gather_slivers(pool: &Pool, flows: &mut [f64]) {
    for demand in 0..pool.demands() {
        let flows = &mut flows[pool.of(demand)];
        let sliver = SLIVER * flows.iter().sum::<f64>();
        let gathered: f64 = flows.iter_mut().filter(|flow| **flow < sliver).map(std::mem::take).sum();
        if let Some(heaviest) = flows.iter_mut().max_by(|a, b| a.total_cmp(b)) {
            *heaviest += gathered;
        }
    }
}
