//! Turns the warm-up's working flow into a feasible one, by descending on a copy with ever stiffer tolls.

use super::descent::{Descent, Scene, descend};
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::repair_by_cuts;
use crate::task::Aim;

/// Each phase stiffens the tolls by this factor.
const STIFFENING: f64 = 4.0;
/// Sweeps in each phase.
const STEPS: usize = 10;
/// Phases before a repair fails. Most take 2 to 5.
const PHASES: usize = 8;
/// Phases where no rate is required, so that thinning can do the rest.
const ELASTIC_PHASES: usize = 2;

/// What a repair aims for.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// How full it may leave a link, as a share of its capacity.
    pub ceiling: f64,
    /// The share below that at which it aims, since the descent only approaches its aim.
    pub margin: f64,
    /// The flows that are cleared away.
    pub drop_tolerance: DropTolerance,
}

impl Descent {
    /// A quick repair, which succeeds only where carrying less is enough.
    pub fn thinned(
        &self,
        Scene { task, pool, .. }: Scene<'_>,
        flows: &[f64],
        drop_tolerance: DropTolerance,
    ) -> Vec<f64> {
        let mut flows = flows.to_vec();
        drop_tolerance.clear(task, pool, &mut flows);
        repair_by_cuts(task, pool, &mut flows, &self.tolls.multipliers, drop_tolerance);
        flows
    }

    /// Flows close to `flows` that meet `target`, unless it fails. The tolls are left as they were.
    pub fn repair(&mut self, scene: Scene<'_>, flows: &[f64], target: Target) -> Vec<f64> {
        let Scene { task, pool, .. } = scene;
        let is_elastic = task.aim == Aim::Cost && task.commodities.iter().all(|it| it.least == 0.0);
        let mut tolls =
            self.tolls.held_at(if is_elastic { 1.0 } else { target.ceiling * (1.0 - target.margin) });
        let (mut flows, mut rho) = (flows.to_vec(), self.rho);
        for _ in 0..if is_elastic { ELASTIC_PHASES } else { PHASES } {
            target.drop_tolerance.clear(task, pool, &mut flows);
            let loads = pool.loads(&flows, task.capacities.len());
            if task.congestion(&loads) <= target.ceiling || scene.interrupt.requested().is_some() {
                break;
            }
            rho *= STIFFENING;
            tolls.tune(task, &loads, rho);
            descend(scene, &mut self.shifts, &mut tolls, &mut flows, STEPS, 1.0);
        }
        self.thinned(scene, &flows, target.drop_tolerance)
    }
}
