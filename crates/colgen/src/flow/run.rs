//! One task on its way to being solved: the working plan, and the best flow and bound so far.

use std::iter::once_with;

use crate::control::termination::Termination;
use crate::flow::incumbent::Incumbent;
use crate::flow::plan::Plan;
use crate::pricing::{PricingResult, Slack};
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::{feed_starved, repair_by_cuts};
use crate::task::{Aim, Task};

/// The share of the gap that pricing for the master may give away.
const PRICING_SLACK: f64 = 0.02;
/// The share of the gap that the master may leave unclaimed.
const NEGLIGIBLE: f64 = 0.1;
/// A bound below this share of the value is taken to be near zero by chance.
const LEAST_SIZE: f64 = 1e-6;

/// Where a run starts, or where one left off.
#[derive(Clone, Debug)]
pub struct Start {
    /// Any plan for the same demands.
    pub plan: Plan,
    /// One per link.
    pub prices: Vec<f64>,
}

/// A task being solved.
#[derive(Debug)]
pub struct Run<'a> {
    /// What is being solved.
    pub task: &'a Task<'a>,
    /// When to stop.
    pub termination: Termination,
    /// The working plan, which may overload links.
    pub plan: Plan,
    /// The working prices.
    pub prices: Vec<f64>,
    /// The best so far.
    pub incumbent: Incumbent,
}

impl Run<'_> {
    /// Whether the goal is reached.
    pub fn is_over(&self) -> bool {
        self.incumbent.is_refuted() || self.would_end_with(self.incumbent.value, self.incumbent.bound)
    }

    /// Whether a feasible flow of this value, and this bound, would reach the goal.
    pub fn would_end_with(&self, value: f64, bound: f64) -> bool {
        let Termination { gap, scale, enough, cutoff, sharpness, .. } = self.termination;
        let is_cut_off =
            bound > cutoff && (sharpness.is_infinite() || value - bound <= sharpness * (bound - cutoff));
        is_cut_off || value <= enough || value <= bound || scale.gap(value, bound) <= gap
    }

    /// The size of the objective, for tolerances. Never zero.
    pub fn size(&self) -> f64 {
        let [value, bound] =
            [self.incumbent.value, self.incumbent.bound].map(|figure| self.termination.scale.size(figure));
        // A first flow's cost and a bound at poor prices can both be far too large, so the lesser is the guide.
        let is_known = self.task.aim == Aim::Cost && value > 0.0 && bound > 0.0;
        let lesser = if is_known { value.min(bound).max(LEAST_SIZE * value) } else { 0.0 };
        let live = self.task.commodities.iter().filter(|it| it.most > 0.0);
        let at_the_margin = || live.map(|it| it.gain.slope(it.most) * it.most).sum();
        [lesser, value, bound]
            .into_iter()
            .chain(once_with(at_the_margin))
            .find(|size| size.is_normal())
            .unwrap_or(1.0)
    }

    /// What pricing may give away when the goal is to be proved.
    pub fn pricing_slack(&self) -> Slack {
        let (share, worth) = (PRICING_SLACK * self.termination.gap, self.task.capacity_value(&self.prices));
        match self.task.aim {
            Aim::Cost => Slack { amount: share * self.size(), share: share / (1.0 + worth / self.size()) },
            Aim::Congestion => Slack { amount: share * self.size() * worth, share },
        }
    }

    /// Offers the working plan, less whatever overloads a link.
    pub fn offer_thinned(&mut self) {
        let mut flows = self.plan.flows.clone();
        feed_starved(self.task, &self.plan.pool, &mut flows, &self.prices);
        repair_by_cuts(self.task, &self.plan.pool, &mut flows, &self.prices, DropTolerance::NONE);
        self.incumbent.offer(self.task, &self.plan.pool, &flows);
    }

    /// Adds the columns offered, and drops the old ones that `keep` rejects by position.
    pub fn add_columns(&mut self, offers: &PricingResult, keep: impl Fn(usize) -> bool) {
        self.plan =
            std::mem::replace(&mut self.plan, Plan::empty(0)).merged(&offers.arena, &offers.columns, keep);
    }

    /// A gain so small that the goal is reached even if every demand passes it up.
    pub fn negligible_gain(&self) -> f64 {
        NEGLIGIBLE * self.termination.gap * self.size() / self.task.commodities.len() as f64
    }
}
