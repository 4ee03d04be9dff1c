//! The problem's objectives, each as a sequence of tasks for the engine.

mod branch;
mod calm;
mod class;
mod explain;
mod fair;
mod finding;
mod first_stage;
mod levels;
mod max_min;
mod polish;
mod priorities;
mod reference;
mod splitting;
mod tasks;
mod window;
mod worst_delay;
mod worst_throughput;

use flowbound_model::{Class, Routing, Stop};

use self::finding::Finding;
pub use self::reference::Reference;
pub use self::tasks::root_task;
use crate::engine::Engine;
use crate::flow::routing::plan_of;
use crate::flow::service::Service;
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
    /// Set if that flow is carrying the traffic now, so that the answer should move little of it.
    pub in_service: Option<InService<'a>>,
    /// Under the `delay` objective, a flow that meets every limit and that the answer must match or beat.
    pub rival: Option<&'a [Routing]>,
}

/// What is known about a plan in service.
#[derive(Clone, Copy, Debug)]
pub struct InService<'a> {
    /// The demands that have lost a path of it.
    pub displaced: &'a [usize],
    /// Given only if nothing but a failure has happened since it was made.
    pub reference: Option<&'a Reference>,
}

/// Solves the engine's problem, with its delay limits read by `rule`.
pub fn solve(engine: &mut Engine<'_>, rule: DelayRule, hints: Hints<'_>) -> Outcome {
    let (problem, context) = (engine.problem, engine.context);
    if let Some(reason) = explain::unroutable(problem, &context.network) {
        return Outcome { infeasible: Some(reason), ..Outcome::default() };
    }
    let (mut task, is_hopeless) = root_task(problem, &context.network, rule);
    let start = take_up(engine, &task, hints);
    let mut finding = first_stage::solve(engine, &task, start, hints);
    let unpinned = (!finding.classes.is_empty()).then(|| task.clone());
    if problem.limits_splitting() {
        finding = splitting::within_limits(engine, &mut task, finding);
    }
    let flow = polish::polish(engine, task, &mut finding, hints);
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

/// Whether a flow as good as `value` turns up soon. It takes a [`Reference`]; a no proves nothing.
pub fn reaches(engine: &mut Engine<'_>, hints: Hints<'_>, value: f64) -> bool {
    let (problem, network) = (engine.problem, &engine.context.network);
    let Some(reference) = hints.in_service.and_then(|it| it.reference) else { return false };
    explain::unroutable(problem, network).is_none() && {
        let (task, is_hopeless) = root_task(problem, network, DelayRule::Hard);
        let start = take_up(engine, &task, hints);
        !is_hopeless && reference.reaches(engine, &task, start, value)
    }
}

/// Where the `hints` say to start. A plan in service goes into the context, for every task to heed.
fn take_up(engine: &Engine<'_>, task: &Task<'_>, hints: Hints<'_>) -> Start {
    let Some((flow, prices)) = hints.start else { return Start::cold(engine.context) };
    let (plan, prices) = (plan_of(flow, task, &engine.context.network), prices.to_vec());
    let Some(InService { displaced, .. }) = hints.in_service else { return Start { plan, prices } };
    let service = engine.context.service.get_or_init(|| Service::new(plan, displaced.to_vec()));
    Start { plan: service.plan().clone(), prices }
}
