//! Gets a feasible flow and a bound out of the working iterate: at a checkpoint, and when the method stops.

use std::time::{Duration, Instant};

use super::AugmentedLagrangian;
use super::feasibility::{self, Restored, Target};
use crate::control::interrupt::Interrupt;
use crate::control::schedule::Halt;
use crate::pricing::{Pricer, Request, Side, UnitCosts, cleared_cuts};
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
        let [half, whole] = [grace / 2, grace]
            .map(|wait| Interrupt { deadline: Instant::now().checked_add(wait), cancelled: None });
        // A repair that cannot succeed takes all that it is given, and only a first flow is worth more than a bound.
        self.offer_repaired(run, true, if run.incumbent.best().is_some() { half } else { whole });
        let (tolerance, demands) = (self.effort.pricing_tolerance(), run.task.commodities.len());
        let is_wide = |run: &Run<'_>| run.gap() > run.context.params.checkpoints.useful_gap;
        if is_wide(run) {
            let rough = Request { glances: true, ..Request::partial(tolerance, vec![0.0; demands]) };
            run.offer_bound(proved(run, &run.prices, &rough, whole));
        }
        for side in Side::BOTH {
            if is_wide(run) {
                run.offer_bound(cleared_cuts(&run.context.network.topology, run.task, side, whole));
            }
        }
        run.offer_bound(proved(run, &run.prices, &Request::full(tolerance), whole));
        if run.task.aim == Aim::Congestion && !run.termination.needs_verdict() {
            self.close_in(run, whole);
        }
    }

    /// Repairs to just above the bound on the congestion until the gap is useful. One that succeeds lowers the
    /// value, and one that fails raises the bound.
    fn close_in(&mut self, run: &mut Run<'_>, interrupt: Interrupt<'_>) {
        let (params, mut widest) = (&run.context.params.checkpoints, 1.0);
        while interrupt.requested().is_none() && (params.useful_gap..widest).contains(&run.gap()) {
            widest = params.headway * run.gap();
            let ceiling = (1.0 + params.useful_gap / 2.0) * run.incumbent.bound();
            self.repair(run, Target { ceiling, ..self.effort.repair_target(run, 0, true) }, interrupt);
        }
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
        if run.task.aim == Aim::Congestion
            && run.incumbent.value() > target.ceiling
            && let worth = run.task.capacity_value(&obstacles)
            && worth.is_normal()
        {
            // What stood in the way is often the bottleneck itself, which the working prices have yet to find.
            let prices = Vec::from_iter(obstacles.iter().map(|price| price / worth));
            run.offer_bound(proved(run, &prices, &Request::full(self.effort.pricing_tolerance()), interrupt));
        }
        if run.plan.flows.len() != columns {
            self.stale.clear();
        }
    }
}

/// What a `request` proves at `prices`, unless it is interrupted.
fn proved(run: &Run<'_>, prices: &[f64], request: &Request, interrupt: Interrupt<'_>) -> Option<UnitCosts> {
    Pricer::new(run.context, run.task).until(interrupt).price(&run.plan, prices, request).ok()?.unit_costs
}
