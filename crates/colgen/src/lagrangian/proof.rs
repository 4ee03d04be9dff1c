//! Gets a feasible flow and a bound out of the working iterate: at a checkpoint, and when the method stops.

use std::time::{Duration, Instant};

use super::AugmentedLagrangian;
use super::feasibility::{self, Restored, Target};
use crate::control::interrupt::Interrupt;
use crate::control::schedule::Halt;
use crate::pricing::{Pricer, Request};
use crate::run::Run;
use crate::task::Aim;

impl AugmentedLagrangian<'_> {
    /// Measures where the method stands, after the loop ended in `halt`.
    pub fn wind_up(&mut self, run: &mut Run<'_>, halt: Halt) {
        let Halt::Interrupted(_) = halt else { return self.offer_repaired(run, true, run.context.interrupt) };
        // Even a solve that is cut short has a moment for a last checkpoint.
        let params = &run.context.params.control;
        let grace =
            Duration::from_secs_f64(params.grace).max(self.started.elapsed().mul_f64(params.grace_share));
        // A repair that cannot succeed would take all of it, and leave the bound none.
        let [half, whole] = [grace / 2, grace]
            .map(|wait| Interrupt { deadline: Instant::now().checked_add(wait), cancelled: None });
        self.offer_repaired(run, true, half);
        self.offer_bound(run, &run.prices.clone(), whole);
        if run.task.aim == Aim::Congestion && !run.termination.needs_verdict() {
            self.close_in(run, whole);
        }
    }

    /// Repairs to just above the bound on the congestion until the gap is useful. One that succeeds lowers the
    /// value, and one that fails raises the bound.
    fn close_in(&mut self, run: &mut Run<'_>, interrupt: Interrupt<'_>) {
        let (params, mut widest) = (&run.context.params.checkpoints, 1.0);
        while interrupt.requested().is_none() {
            let gap = 1.0 - run.incumbent.bound() / run.incumbent.value();
            if !(params.useful_gap..widest).contains(&gap) {
                break;
            }
            let ceiling = (1.0 + params.useful_gap / 2.0) * run.incumbent.bound();
            self.repair(run, Target { ceiling, ..self.effort.repair_target(run, 0, true) }, interrupt);
            widest = params.headway * gap;
        }
    }

    /// Offers what a search of every demand proves at `prices`.
    fn offer_bound(&self, run: &mut Run<'_>, prices: &[f64], interrupt: Interrupt<'_>) {
        let request = Request { tolerance: self.effort.pricing_tolerance(), sample: None };
        let priced = Pricer::new(run.context, run.task).until(interrupt).price(&run.plan, prices, &request);
        run.offer_bound(priced.ok().and_then(|it| it.unit_costs));
    }

    /// Offers a repaired copy of the working flow. It works harder if it `is_final`.
    pub(super) fn offer_repaired(&mut self, run: &mut Run<'_>, is_final: bool, interrupt: Interrupt<'_>) {
        let target = self.effort.repair_target(run, self.checkpoints.failures(), is_final);
        self.repair(run, target, interrupt);
    }

    fn repair(&mut self, run: &mut Run<'_>, target: Target, interrupt: Interrupt<'_>) {
        let columns = run.plan.flows.len();
        let (descent, multipliers, threads) = (&mut self.descent, &self.multipliers, &run.context.threads);
        let obstacles = threads.enter(|| {
            let Restored { flows, obstacles } =
                feasibility::restore(run, descent, multipliers, target, interrupt);
            run.offer(&flows);
            obstacles
        });
        let worth = run.task.capacity_value(&obstacles);
        if run.task.aim == Aim::Congestion && run.incumbent.value() > target.ceiling && worth.is_normal() {
            // What stood in the way is often the bottleneck itself, which the working prices have yet to find.
            self.offer_bound(run, &Vec::from_iter(obstacles.iter().map(|price| price / worth)), interrupt);
        }
        if run.plan.flows.len() != columns {
            self.stale.clear();
        }
    }
}
