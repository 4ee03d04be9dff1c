//! The problem's objectives, each as a sequence of tasks.

mod branch;
mod explain;
mod polish;
mod tasks;
mod worst_delay;
mod worst_throughput;

use flowbound_model::{Objective, Routing, Stop, measure};

use crate::control::termination::{FULL, OVERFULL, Termination};
use crate::engine::Engine;
use crate::flow::incumbent::Incumbent;
use crate::flow::plan::Plan;
use crate::flow::run::Start;
use crate::task::{DelayRule, Task};

/// The share of the gap that a first stage closes to when a second stage is to use the rest.
const FIRST_STAGE_GAP: f64 = 0.6;

/// What the engine found out about a problem, in the terms of its objective.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The best flow, within every limit as the rule reads them.
    pub flow: Option<Vec<Routing>>,
    /// Proved: no flow is better.
    pub bound: Option<f64>,
    /// Where `bound` rests on branching, what `prices` prove alone.
    pub price_bound: Option<f64>,
    /// One per link, or none. They prove the bound, or the infeasibility.
    pub prices: Vec<f64>,
    /// Why the problem is infeasible, if that is proved.
    pub infeasible: Option<String>,
    /// Why the engine stopped.
    pub stop: Stop,
}

impl Outcome {
    /// The flow and bound of a task whose objective, times `sign`, is the problem's.
    fn of(incumbent: Incumbent, sign: f64) -> Self {
        Self {
            flow: incumbent.best.as_ref().map(Plan::to_flow),
            bound: incumbent.bound.is_finite().then_some(sign * incumbent.bound + 0.0),
            prices: incumbent.prices,
            stop: incumbent.stop,
            ..Self::default()
        }
    }
}

/// What is known before a solve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// A flow on this problem's links, and link prices, to start from. The flow may break any limit.
    pub start: Option<(&'a [Routing], &'a [f64])>,
    /// Under the `delay` objective, a flow that meets every limit and that the answer must match or beat.
    pub rival: Option<&'a [Routing]>,
}

impl<'a> Engine<'a> {
    /// Solves the problem.
    pub fn solve(&mut self, hints: Hints<'_>) -> Outcome {
        if let Some(reason) = self.unroutable() {
            return Outcome { infeasible: Some(reason), ..Outcome::default() };
        }
        let task = self.task();
        let start = match hints.start {
            Some((flow, prices)) => {
                let mut plan = Plan::from_flow(flow, &task);
                plan.pool.columns.iter_mut().for_each(|column| column.in_service = true);
                Start { plan, prices: prices.to_vec() }
            }
            None => self.cold_start(),
        };
        let mut outcome = match (self.problem.objective(), self.settings.rule) {
            (Objective::WorstThroughput, _) => self.worst_throughput(&task, start),
            (Objective::WorstDelay, _) => self.worst_delay(&task, start),
            (Objective::Delay, DelayRule::Hard) => self.branch_and_bound(&task, start, hints.rival),
            (Objective::Congestion, _) => {
                self.directly(&task, start, Termination::gap(FIRST_STAGE_GAP * self.settings.gap))
            }
            _ => self.directly(&task, start, self.termination()),
        };
        self.polish(&task, &mut outcome, hints.start.map_or(&[], |(flow, _)| flow));
        // One demand's utility is minus infinity whatever is done, and so is every flow's value.
        let is_hopeless = |it: &crate::task::Commodity<'_>, demand: &flowbound_model::Demand| {
            it.most == 0.0 && measure::weighted(demand.weight, demand.utility.value(0.0)) == f64::NEG_INFINITY
        };
        if self.problem.objective().is_maximised()
            && outcome.flow.is_some()
            && task.commodities.iter().zip(self.problem.demands()).any(|(it, demand)| is_hopeless(it, demand))
        {
            outcome.bound = Some(f64::NEG_INFINITY);
        }
        outcome
    }

    /// An objective that is one task.
    fn directly(&mut self, task: &Task<'_>, start: Start, termination: Termination) -> Outcome {
        self.monitor.sign = if self.problem.objective().is_maximised() { -1.0 } else { 1.0 };
        let (incumbent, left) = self.optimise(task, start, termination);
        if incumbent.is_refuted() {
            return self.explain(task, Start { prices: incumbent.prices, ..left });
        }
        Outcome::of(incumbent, self.monitor.sign)
    }

    /// Any flow that gives every demand its least rate, or why there is none.
    fn any_flow(&mut self, task: &Task<'_>, start: Start) -> (Outcome, Start) {
        let (verdict, left) = self.optimise(&task.phase_one(), start, Termination::verdict());
        let outcome = match verdict.best {
            Some(plan) if verdict.value <= FULL => {
                Outcome { flow: Some(plan.to_flow()), ..Outcome::default() }
            }
            _ if verdict.bound > OVERFULL => {
                self.explain(task, Start { plan: left.plan.clone(), prices: verdict.prices })
            }
            _ => Outcome { stop: verdict.undecided(), ..Outcome::default() },
        };
        (outcome, left)
    }

    /// The objective of a flow, as the rule reads delays.
    fn value_of(&self, flow: &[Routing]) -> f64 {
        match self.settings.rule {
            DelayRule::Hard => measure::value(self.problem, flow),
            DelayRule::Average => measure::relaxed_value(self.problem, flow),
        }
    }
}
