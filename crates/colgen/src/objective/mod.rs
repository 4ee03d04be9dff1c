//! The problem's objectives, each as a sequence of tasks for the engine.

mod branch;
mod class;
mod explain;
mod fair;
mod finding;
mod first_stage;
mod levels;
mod max_min;
mod polish;
mod priorities;
mod splitting;
mod tasks;
mod window;
mod worst_delay;
mod worst_throughput;

use flowbound_model::{Class, Routing, Stop};

use self::finding::Finding;
pub use self::tasks::root_task;
use crate::engine::Engine;
use crate::flow::routing::plan_of;
use crate::run::Start;
use crate::task::DelayRule;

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
    /// With priorities, each class's value and bound, in place of one `bound`. Their gaps are not filled in.
    pub classes: Vec<Class>,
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
    let (mut task, is_hopeless) = root_task(problem, &context.network, rule);
    let start = hints.start.map_or_else(
        || Start::cold(context),
        |(flow, prices)| {
            let mut plan = plan_of(flow, &task, &context.network);
            plan.pool.columns.iter_mut().for_each(|column| column.in_service = true);
            Start { plan, prices: prices.to_vec() }
        },
    );
    let mut finding = first_stage::solve(engine, &task, start, hints.rival);
    let (unpinned, previous) =
        ((!finding.classes.is_empty()).then(|| task.clone()), hints.start.map_or(&[][..], |it| it.0));
    if problem.limits_splitting() {
        finding = splitting::within_limits(engine, &mut task, finding);
    }
    let flow = polish::polish(engine, task, &mut finding, previous);
    let Finding { bound, price_bound, prices, infeasible, stop, classes, .. } = finding;
    let classes = unpinned.zip(flow.as_ref()).map(|(root, flow)| class::judge(problem, &root, flow, classes));
    Outcome {
        bound: if is_hopeless && flow.is_some() && classes.is_none() {
            Some(f64::NEG_INFINITY)
        } else {
            bound
        },
        flow: flow.map(|flow| flow.into_inner()),
        classes: classes.unwrap_or_default(),
        price_bound,
        prices,
        infeasible,
        stop,
        lp_failed: engine.monitor.lp_failed,
    }
}
