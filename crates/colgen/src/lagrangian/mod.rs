//! The warm-up: column generation with an augmented Lagrangian in place of the master LP.
//!
//! In each round the calling thread balances traffic over the columns at hand, while the others price
//! at the last round's prices. The working flow overloads links a little; when it looks good enough, a
//! copy is repaired into a feasible one and every demand is searched, to prove it.

mod descent;
mod estimate;
mod line_search;
mod multipliers;
mod repair;
mod sample;
mod shifts;

use flowbound_model::Stop;

use self::descent::{Descent, Scene, typical_price};
use self::estimate::Estimate;
use self::sample::Sampler;
use crate::control::interrupt::Interrupt;
use crate::flow::run::Run;
use crate::pricing::{Pricer, PricingResult, Round};
use crate::recovery::drop_tolerance::DropTolerance;
use crate::task::{Aim, DelayRule};

/// From a cold start the multipliers reach their full pace over this many rounds. Until each demand has
/// had a few searches the pool cannot fit the traffic, and full steps would drive prices far too high.
const RAMP_ROUNDS: f64 = 24.0;
/// The weight of the old prices in those that pricing sees. Smoothing saves up to a third of the rounds.
const SMOOTHING: f64 = 0.35;
/// Once the slack is below [`ROUNDING_SLACK`], prices are rounded to this share of it, times the typical price.
const PRICE_STEP: f64 = 0.3;
const ROUNDING_SLACK: f64 = 0.02;
/// A cheap feasible flow is made this often, in rounds, so that there is a value to report.
const THINNING_PERIOD: usize = 8;
/// The warm-up has stalled if this many rounds do not shrink the gap to [`HEADWAY`] of what it was.
const STALL_ROUNDS: usize = 100;
const HEADWAY: f64 = 0.8;

/// The warm-up of one run.
#[derive(Debug)]
pub struct AugmentedLagrangian {
    descent: Descent,
    sampler: Sampler,
    estimate: Estimate,
    is_cold: bool,
    round: usize,
    /// Each failed try for the goal makes the wait for the next one longer.
    tries: usize,
    next_try: usize,
    /// The round in which the gap last shrank well, and that gap.
    milestone: (usize, f64),
}

impl AugmentedLagrangian {
    /// Starts from the run's plan and prices.
    pub fn new(run: &mut Run<'_>, pricer: &Pricer<'_>) -> Self {
        let (task, worth) = (run.task, run.task.capacity_value(&run.prices));
        if task.aim == Aim::Congestion && worth > 0.0 {
            run.prices.iter_mut().for_each(|price| *price /= worth);
        }
        Self {
            descent: Descent::new(task, &run.plan, &run.prices),
            sampler: Sampler::new(task, pricer.cohorts().as_deref()),
            estimate: Estimate::first(run),
            is_cold: worth == 0.0,
            round: 0,
            tries: 0,
            next_try: 0,
            milestone: (0, f64::INFINITY),
        }
    }

    /// Whether more rounds seem to be of no use.
    pub fn has_stalled(&self) -> bool {
        self.round > self.milestone.0 + STALL_ROUNDS
    }

    /// Balances, prices and takes in the new columns. Returns how many there were.
    pub fn round(
        &mut self,
        run: &mut Run<'_>,
        pricer: &mut Pricer<'_>,
        interrupt: &Interrupt<'_>,
    ) -> Result<usize, Stop> {
        self.round += 1;
        let (estimate, dual_step) = (self.estimate, self.dual_step());
        let tries = self.round >= self.next_try && estimate.reaches_goal(run);
        if tries {
            self.tries += 1;
            self.next_try = self.round + self.tries;
        }
        let repair = (tries && estimate.lacks_flow(run)).then(|| estimate.repair_target(run, self.tries));
        // After a small edit the old prices often still prove the goal, and otherwise find what must move.
        let proves = if self.round == 1 { !self.is_cold } else { tries && estimate.lacks_proof(run) };
        let sample = if proves { Vec::new() } else { self.sampler.draw() };

        let (task, pool, flows, incumbent) =
            (run.task, &run.plan.pool, &mut run.plan.flows, &mut run.incumbent);
        let scene = Scene { task, pool, interrupt, tolerances: estimate.tolerances() };
        let round = Round { task, pool, prices: &run.prices, slack: estimate.slack(), sample: &sample };
        let offers = pricer.price(round, || {
            self.descent.balance(scene, flows, estimate.steps(), dual_step);
            if let Some(target) = repair {
                incumbent.offer(task, pool, &self.descent.repair(scene, flows, target));
            } else if self.round % THINNING_PERIOD == 1 {
                incumbent.offer(task, pool, &self.descent.thinned(scene, flows, DropTolerance::USUAL));
            }
        })?;
        incumbent.prove(task, &run.prices, &offers.unit_costs);

        self.estimate = Estimate::new(run, &self.descent, &offers.likely_costs, &sample);
        self.mark_headway(run);
        self.renew(run, &offers);
        Ok(offers.columns.len())
    }

    /// Offers a feasible flow close to the working one, if it can find one.
    pub fn finish(&mut self, run: &mut Run<'_>, interrupt: &Interrupt<'_>) {
        let (task, plan) = (run.task, &run.plan);
        let scene = Scene { task, pool: &plan.pool, interrupt, tolerances: self.estimate.tolerances() };
        let flows = self.descent.repair(scene, &plan.flows, self.estimate.repair_target(run, self.tries));
        run.incumbent.offer(task, &plan.pool, &flows);
    }

    fn dual_step(&self) -> f64 {
        if self.is_cold { (self.round as f64 / RAMP_ROUNDS).powi(3).min(1.0) } else { 1.0 }
    }

    fn mark_headway(&mut self, run: &mut Run<'_>) {
        // Once the estimate has arrived, only what is proved counts.
        let proved = run.incumbent.value - run.incumbent.bound;
        let gap = if self.estimate.reaches_goal(run) { proved } else { self.estimate.gap };
        if gap < HEADWAY * self.milestone.1 {
            self.milestone = (self.round, gap);
        }
        // Under congestion every flow is feasible, and is worth a copy if it is much the best or enough.
        let worth_keeping = run.termination.enough.max(HEADWAY * run.incumbent.value);
        if run.task.aim == Aim::Congestion && run.task.congestion(&self.descent.loads) <= worth_keeping {
            let mut flows = run.plan.flows.clone();
            DropTolerance::USUAL.clear(run.task, &run.plan.pool, &mut flows);
            run.incumbent.offer(run.task, &run.plan.pool, &flows);
        }
    }

    /// Prices that differ by mere noise multiply the labels of a delay-bounded search, so they are
    /// rounded to a multiple of this. Zero where they are left alone.
    fn price_step(&self, run: &Run<'_>) -> f64 {
        let (task, slack) = (run.task, self.estimate.slack().share);
        let uses_labels =
            task.rule == DelayRule::Hard && task.commodities.iter().any(|it| it.limit.is_finite());
        let typical = typical_price(task, &run.prices).filter(|_| uses_labels && slack < ROUNDING_SLACK);
        typical.map_or(0.0, |typical| PRICE_STEP * slack * typical)
    }

    /// Sets the next round's prices and columns.
    fn renew(&self, run: &mut Run<'_>, offers: &PricingResult) {
        let smoothing = if self.is_cold && self.round == 1 { 0.0 } else { SMOOTHING };
        let step = self.price_step(run);
        for (price, latest) in run.prices.iter_mut().zip(self.descent.tolls.prices()) {
            *price = smoothing * *price + (1.0 - smoothing) * latest;
            if step > 0.0 {
                *price = (*price / step).round() * step;
            }
        }
        let columns = run.plan.flows.iter().zip(&self.descent.hopeless);
        let is_kept: Vec<bool> = columns.map(|(flow, is_hopeless)| *flow > 0.0 || !is_hopeless).collect();
        run.add_columns(offers, |at| is_kept[at]);
    }
}
