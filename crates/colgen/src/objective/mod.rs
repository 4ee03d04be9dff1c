//! The problem's objectives, each as a sequence of tasks for the engine.

mod branch;
mod explain;
mod finding;
mod levels;
mod polish;
mod tasks;
mod worst_delay;
mod worst_throughput;

use flowbound_model::{Objective, Routing, Stop};

use self::finding::Finding;
pub use self::tasks::root_task;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::routing::plan_of;
use crate::run::Start;
use crate::task::{DelayRule, Task};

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
    /// Whether it gave up on some task because HiGHS failed, and not for slow progress.
    pub lp_failed: bool,
}

/// What is known before a solve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// A flow on this problem's links, and link prices, to start from. The flow may break any limit.
    pub start: Option<(&'a [Routing], &'a [f64])>,
    /// Under the `delay` objective, a flow that meets every limit and that the answer must match or beat.
    pub rival: Option<&'a [Routing]>,
}

/// Solves the engine's problem, with its delay limits read by `rule`.
pub fn solve(engine: &mut Engine<'_>, rule: DelayRule, hints: Hints<'_>) -> Outcome {
    let (problem, context) = (engine.problem, engine.context);
    if let Some(reason) = explain::unroutable(problem, &context.network) {
        return Outcome { infeasible: Some(reason), ..Outcome::default() };
    }
    let (task, is_hopeless) = root_task(problem, &context.network, rule);
    let start = hints.start.map_or_else(
        || Start::cold(context),
        |(flow, prices)| {
            let mut plan = plan_of(flow, &task, &context.network);
            plan.pool.columns.iter_mut().for_each(|column| column.in_service = true);
            Start { plan, prices: prices.to_vec() }
        },
    );
    let mut finding = match (problem.objective(), rule) {
        (Objective::WorstThroughput, _) => worst_throughput::solve(engine, &task, start),
        (Objective::WorstDelay, _) => worst_delay::solve(engine, &task, start),
        (Objective::Delay, DelayRule::Hard) => branch::solve(engine, &task, start, hints.rival),
        (Objective::Congestion, _) => least_congestion(engine, &task, start),
        _ => one_task(engine, &task, start, engine.policy.termination()),
    };
    let flow = polish::polish(engine, task, &mut finding, hints.start.map_or(&[], |(flow, _)| flow));
    let Finding { bound, price_bound, prices, infeasible, stop, .. } = finding;
    Outcome {
        bound: if is_hopeless && flow.is_some() { Some(f64::NEG_INFINITY) } else { bound },
        flow: flow.map(|flow| flow.into_inner()),
        price_bound,
        prices,
        infeasible,
        stop,
        lp_failed: engine.monitor.lp_failed,
    }
}

/// An objective that is one task.
fn one_task(engine: &mut Engine<'_>, task: &Task<'_>, start: Start, termination: Termination) -> Finding {
    let sign = if engine.problem.objective().is_maximised() { -1.0 } else { 1.0 };
    engine.monitor.sign = sign;
    let solved = engine.optimise(task, start, termination);
    match &solved.infeasible {
        Some(proof) => explain::shortage(engine, task, solved.left_off.plan, proof),
        None => Finding::of(solved, sign),
    }
}

/// Any multiple of the prices proves the bound. They are scaled to what a unit of capacity takes off it.
fn least_congestion(engine: &mut Engine<'_>, task: &Task<'_>, start: Start) -> Finding {
    let gap = engine.context.params.objective.first_stage_gap * engine.policy.gap;
    let mut finding = one_task(engine, task, start, Termination::gap(gap));
    let scale = finding.bound.unwrap_or(0.0) / task.capacity_value(&finding.prices);
    finding.prices.iter_mut().filter(|_| scale.is_normal()).for_each(|price| *price *= scale);
    finding
}
