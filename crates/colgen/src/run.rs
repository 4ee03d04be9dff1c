//! One task on its way to being solved: the working plan and prices, and the best flow and bound so far.

use std::iter::once_with;

use crate::context::Context;
use crate::control::termination::Termination;
use crate::flow::certificate::Certificate;
use crate::flow::incumbent::Incumbent;
use crate::flow::plan::Plan;
use crate::pricing::{self, Tolerance, UnitCosts};
use crate::recovery::drop_tolerance::{DropTolerance, feed_starved};
use crate::recovery::repair::cut_overloads;
use crate::task::{Aim, Task};
use crate::tolerance::FULL;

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

impl Start {
    /// No columns and no prices.
    pub fn cold(context: &Context<'_>) -> Self {
        let links = context.network.topology.graph.delays.len();
        Self { plan: Plan::empty(&context.network), prices: vec![0.0; links] }
    }
}

/// A task being solved.
#[derive(Debug)]
pub struct Run<'a> {
    pub context: &'a Context<'a>,
    pub task: &'a Task<'a>,
    pub termination: Termination,
    /// The working plan, which may overload links.
    pub plan: Plan,
    /// The working prices.
    pub prices: Vec<f64>,
    pub incumbent: Incumbent,
}

impl<'a> Run<'a> {
    /// Takes up `start`, with the bound that needs no prices, and with the start's flow if that fits.
    pub fn new(context: &'a Context<'a>, task: &'a Task<'a>, start: Start, termination: Termination) -> Self {
        let free = Certificate::new(task, pricing::free_unit_costs(context, task), &context.threads);
        let plan = match context.service.get() {
            Some(service) => service.offered_to(start.plan, task),
            None => start.plan,
        };
        let plan = plan.adapted_to(task, &context.network);
        let mut run =
            Self { context, task, termination, plan, prices: start.prices, incumbent: Incumbent::new(free) };
        if task.aim == Aim::Congestion || task.congestion(&run.loads()) <= FULL {
            run.offer_working_flow();
        }
        run
    }

    /// The working plan's link loads.
    pub fn loads(&self) -> Vec<f64> {
        self.plan.loads(self.task, &self.context.threads)
    }

    /// Whether the termination criteria are met.
    pub fn is_over(&self) -> bool {
        self.termination.is_met(self.incumbent.value(), self.incumbent.bound())
    }

    /// The gap that is proved so far.
    pub fn gap(&self) -> f64 {
        self.termination.scale.gap(self.incumbent.value(), self.incumbent.bound())
    }

    /// The size of the objective, for tolerances. Never zero.
    pub fn size(&self) -> f64 {
        let [value, bound] =
            [self.incumbent.value(), self.incumbent.bound()].map(|it| self.termination.scale.size(it));
        // A first flow's cost and a bound at poor prices can both be far too large, so the lesser is the guide.
        let is_known = self.task.aim == Aim::Cost && value > 0.0 && bound > 0.0;
        let lesser = if is_known { value.min(bound).max(LEAST_SIZE * value) } else { 0.0 };
        let live = self.task.commodities.iter().filter(|it| it.is_live());
        let at_the_margin = || live.map(|it| it.gain.slope(it.most) * it.most).sum();
        [lesser, value, bound]
            .into_iter()
            .chain(once_with(at_the_margin))
            .find(|size| size.is_normal())
            .unwrap_or(1.0)
    }

    /// The pricing tolerance that gives away a `share` of the gap to be proved.
    pub fn pricing_tolerance(&self, share: f64) -> Tolerance {
        let (share, size) = (share * self.termination.gap, self.size());
        let worth = self.task.capacity_value(&self.prices);
        match self.task.aim {
            Aim::Cost => Tolerance { amount: share * size, share: share / (1.0 + worth / size) },
            Aim::Congestion => Tolerance { amount: share * size * worth, share },
        }
    }

    /// Offers the bound that `costs` prove, if pricing proved any.
    pub fn offer_bound(&mut self, costs: Option<UnitCosts>) {
        if let Some(costs) = costs {
            self.incumbent.offer_bound(Certificate::new(self.task, costs, &self.context.threads));
        }
    }

    /// Offers `flows` on the working columns. Says whether they were feasible.
    pub fn offer(&mut self, flows: &[f64]) -> bool {
        self.incumbent.offer_flow(self.task, &self.plan.pool, flows, &self.context.threads)
    }

    /// Offers the working flow, less whatever overloads a link.
    pub fn offer_working_flow(&mut self) {
        let (pool, mut flows) = (&self.plan.pool, self.plan.flows.clone());
        feed_starved(self.task, pool, &mut flows, &self.prices, &self.context.params.recovery);
        cut_overloads(self.context, self.task, pool, &mut flows, &self.prices, DropTolerance::NONE);
        self.offer(&flows);
    }
}
