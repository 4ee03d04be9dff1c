//! The first-order method: the method of multipliers (Hestenes; Powell) on the capacities, in place of
//! the master LP.
//!
//! Its subproblem is not solved. One sweep of path-based gradient projection, as in traffic assignment
//! (Jayakrishnan and others, 1994), comes between multiplier steps, much as in ADMM. The working flow
//! overloads links a little. At a checkpoint a copy is made feasible and every demand is priced, which
//! measures the gap.

mod active_set;
mod checkpoints;
mod descent;
mod difference;
mod effort;
mod estimate;
mod feasibility;
mod line_search;
mod multipliers;
mod price_grid;
mod proof;
mod quads;
mod rows;
mod sample;
mod shard;
#[cfg(test)]
mod tests;

use std::time::Instant;

use self::checkpoints::Checkpoints;
use self::descent::{Descent, Iterate, Pace};
use self::effort::Effort;
use self::estimate::Estimate;
use self::multipliers::Multipliers;
use self::price_grid::PriceGrid;
use self::sample::Sampler;
use crate::control::progress::Stage;
use crate::control::schedule::Halt;
use crate::flow::plan::fit_rates;
use crate::method::Method;
use crate::pricing::{PricingResult, Request, tightest_cut};
use crate::run::Run;
use crate::task::Aim;

/// The first-order method on one run.
#[derive(Debug)]
pub struct AugmentedLagrangian<'a> {
    descent: Descent<'a>,
    multipliers: Multipliers,
    /// The working flow's loads.
    loads: Vec<f64>,
    /// The positions of the columns that were idle and far from a tie in the last round.
    stale: Vec<usize>,
    sampler: Option<Sampler<'a>>,
    /// See [`Request::alternatives`].
    alternatives: usize,
    grid: Option<PriceGrid<'a>>,
    effort: Effort<'a>,
    checkpoints: Checkpoints<'a>,
    is_cold: bool,
    round: usize,
    started: Instant,
}

impl<'a> AugmentedLagrangian<'a> {
    /// Starts from the run's plan and prices.
    pub fn new(run: &mut Run<'a>) -> Self {
        let (context, task, worth) = (run.context, run.task, run.task.capacity_value(&run.prices));
        if task.aim == Aim::Congestion && worth > 0.0 {
            run.prices.iter_mut().for_each(|price| *price /= worth);
        }
        let (loads, params) = (run.loads(), context.params);
        let rho = task.typical_price(&run.prices).map(|price| params.lagrangian.rho_per_price * price);
        let level = (task.aim == Aim::Congestion).then(|| task.congestion(&loads));
        // Planned first, since a cut says nothing of what the prices of a warm start would prove.
        let checkpoints = Checkpoints::new(run, worth > 0.0);
        run.offer_bound(level.map(|_| tightest_cut(&context.network.topology, task)));
        Self {
            descent: Descent::new(context, task),
            multipliers: Multipliers::new(&run.prices, level, rho.unwrap_or_else(|| first_rho(run))),
            stale: Vec::new(),
            sampler: Sampler::new(task, &context.network.topology.sources, &params.sample),
            alternatives: sample::alternatives(task, &params.sample),
            grid: PriceGrid::new(task, &params.lagrangian),
            effort: Effort::new(run, &loads),
            loads,
            checkpoints,
            is_cold: worth == 0.0,
            round: 0,
            started: Instant::now(),
        }
    }

    /// The same, for a run of only a few rounds that need prove nothing.
    pub fn briefly(mut self) -> Self {
        self.effort.is_brief = true;
        self.checkpoints.forgo();
        self
    }

    /// The work done so far, in terms of a sweep.
    pub fn work(&self) -> u64 {
        self.descent.work
    }

    /// From a cold start the multipliers reach their full step slowly. Until each demand has had a few
    /// searches the pool cannot fit the traffic, and full steps would drive prices far too high.
    fn dual_step(&self, run: &Run<'_>) -> f64 {
        let ramp = self.round as f64 / run.context.params.lagrangian.ramp_rounds;
        if self.is_cold { ramp.powi(3).min(1.0) } else { 1.0 }
    }

    /// Moves the prices that pricing sees towards the `latest`.
    fn set_prices(&self, run: &mut Run<'_>, latest: &[f64]) {
        let params = &run.context.params.lagrangian;
        let smoothing = if self.is_cold && self.round == 1 { 0.0 } else { params.smoothing };
        for (price, latest) in run.prices.iter_mut().zip(latest) {
            *price = smoothing * *price + (1.0 - smoothing) * latest;
        }
        if let Some(grid) = &self.grid {
            grid.snap(run.task, &mut run.prices, self.effort.pricing_tolerance().share, self.round);
        }
    }
}

impl Method for AugmentedLagrangian<'_> {
    fn stage(&self) -> Stage {
        Stage::WarmUp
    }

    fn pricing_request(&mut self, run: &Run<'_>) -> Request {
        let glances = self.checkpoints.is_rough();
        let sampler = self.sampler.as_mut().filter(|_| glances || !self.checkpoints.is_due());
        let mut sample = sampler.map(|it| it.draw(self.effort.length()));
        if let Some((sample, service)) = sample.as_mut().zip(run.context.service.get())
            && self.round < run.context.params.resolve.urgent_rounds
        {
            service.displaced.iter().for_each(|&demand| sample[demand] = 1.0);
        }
        Request {
            tolerance: self.effort.pricing_tolerance(),
            sample,
            glances,
            alternatives: self.alternatives,
        }
    }

    fn add_columns(
        &mut self,
        run: &mut Run<'_>,
        request: &Request,
        priced: &PricingResult,
    ) -> Result<(), Halt> {
        if self.round > 0 || !self.is_cold {
            let estimate = Estimate::new(run, &self.multipliers, &self.loads, priced, request);
            self.effort.update(run, estimate, self.dual_step(run), self.checkpoints.failures());
        }
        let mut is_stale = vec![false; run.plan.flows.len()];
        self.stale.drain(..).for_each(|at| is_stale[at] = true);
        run.plan.retain(|at, flow| flow > 0.0 || !is_stale[at]);
        run.plan.insert(priced.columns());
        // A search for every demand ends the want of columns that the ramp allows for.
        self.is_cold &= self.sampler.is_none() || request.sample.is_some();
        self.checkpoints.review(run, self.effort.age as usize, &self.effort.estimate)
    }

    fn primal_step(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        self.round += 1;
        self.effort.age += self.effort.length();
        let (context, task, dual_step) = (run.context, run.task, self.dual_step(run));
        if self.checkpoints.was_measured() {
            // Updates leave their rounding in the rates and loads.
            fit_rates(task, &run.plan.pool, &mut run.plan.flows);
            self.loads = run.loads();
        }
        if let Some(markdown) = self.effort.markdown() {
            self.multipliers.scale(markdown);
            run.prices.iter_mut().for_each(|price| *price *= markdown);
        }
        if dual_step >= 1.0 {
            self.multipliers.adapt(
                task,
                &self.loads,
                !self.effort.lacks_columns(),
                &context.params.lagrangian,
            );
        }
        if task.aim == Aim::Congestion {
            self.multipliers.least_level = run.incumbent.bound();
        }
        let pace = Pace {
            shrinking_period: context.params.lagrangian.shrinking_period,
            sweeps: self.effort.sweeps(),
            dual_step,
            tolerances: self.effort.active_set_tolerances(),
        };
        let (pool, flows) = (&run.plan.pool, &mut run.plan.flows);
        let iterate = Iterate { pool, flows, loads: &mut self.loads, multipliers: &mut self.multipliers };
        let descended = context.threads.enter(|| self.descent.run(iterate, pace, context.interrupt));
        context.interrupt.check()?;
        self.set_prices(run, &descended.prices);
        self.stale = descended.stale;
        Ok(())
    }

    fn recover_flow(&mut self, run: &mut Run<'_>) {
        let is_enough =
            run.task.aim == Aim::Congestion && run.task.congestion(&self.loads) <= run.termination.enough;
        if is_enough || (self.checkpoints.is_due() && run.incumbent.value() > self.effort.estimate.value) {
            self.offer_repaired(run, is_enough || self.checkpoints.is_final(), run.context.interrupt);
            self.checkpoints.after_repair(run, self.effort.estimate.value, self.dual_step(run) < 1.0);
        }
    }
}

/// The penalty parameter where there are no prices to go by.
fn first_rho(Run { context, task, plan, .. }: &Run<'_>) -> f64 {
    let (params, live) = (&context.params.lagrangian, || task.commodities.iter().filter(|it| it.is_live()));
    // A unit's worth is taken at half of the rate on offer, or at less if the network could not hold that.
    let volume = live().map(|it| it.most).sum::<f64>() * context.network.mean_hops;
    let share = (task.capacities.iter().sum::<f64>() / volume).min(1.0) / 2.0;
    let worth: f64 = live().map(|it| it.gain.slope(share * it.most) * it.most).sum();
    let charges: f64 =
        plan.pool.columns.iter().zip(&plan.flows).map(|(column, flow)| column.cost.abs() * flow).sum();
    let guess = (params.first_rho_per_worth * worth + params.first_rho_per_charge * charges)
        / live().map(|it| it.most).sum::<f64>();
    // With nothing to gain or pay, start from the even price at which the capacities are worth 1.
    if guess.is_normal() { guess } else { params.rho_per_price / task.capacities.iter().sum::<f64>() }
}
