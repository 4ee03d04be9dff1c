//! The second stage of a small re-solve: among the optimal flows, one that moves least.

use flowbound_model::{Objective, classes};

use crate::engine::Engine;
use crate::flow::feasible::Feasible;
use crate::flow::plan::{self, Plan};
use crate::task::Task;
use crate::tolerance::FINEST_GAP;

/// Where `task` is the whole objective, settles ties between rates in favour of the plan in service.
pub fn settle_rates(engine: &mut Engine<'_>, task: &Task<'_>, plan: &mut Feasible<Plan>) {
    let (problem, context) = (engine.problem, engine.context);
    if !matches!(problem.objective(), Objective::Throughput | Objective::TotalDelay)
        || !classes::priorities(problem).is_empty()
    {
        return;
    }
    let threads = &context.threads;
    let value_of = |it: &Plan| plan::value(task, &it.pool, &it.flows, &it.loads(task, threads), threads);
    let value = value_of(plan);
    let toll = context.params.resolve.toll_of_value * value.abs() / plan.flows.iter().sum::<f64>();
    if toll.is_normal()
        && let Some(calmer) = engine.calmest(task, plan.clone().into_inner(), toll)
        && value_of(&calmer) <= value + FINEST_GAP * value.abs()
    {
        *plan = calmer;
    }
}

/// At the fixed rates of `least_delay`, moves as little as it can, and that on to the fastest paths.
pub fn settle_paths(engine: &mut Engine<'_>, least_delay: &Task<'_>, plan: &mut Feasible<Plan>) {
    let total: f64 = plan.pool.columns.iter().zip(&plan.flows).map(|(it, flow)| it.delay() * flow).sum();
    let toll = engine.context.params.resolve.toll_in_delays * total / plan.flows.iter().sum::<f64>();
    let toll = if toll.is_normal() { toll } else { 1.0 };
    if let Some(calmer) = engine.calmest(least_delay, plan.clone().into_inner(), toll) {
        *plan = calmer;
    }
}
