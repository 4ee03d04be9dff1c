//! Optimises the problem's own objective, with any split allowed.

use flowbound_model::{Objective, classes};

use super::finding::Finding;
use super::{Hints, Reference, branch, explain, fair, priorities, worst_delay};
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::run::Start;
use crate::task::{DelayRule, Task};

/// Solves the problem's `task`.
pub fn solve(engine: &mut Engine<'_>, task: &Task<'_>, start: Start, hints: Hints<'_>) -> Finding {
    let reference = hints.in_service.and_then(|it| it.reference);
    match (engine.problem.objective(), task.rule) {
        (Objective::WorstThroughput | Objective::MaxMin, _) => fair::solve(engine, task, start),
        (Objective::WorstDelay, _) => worst_delay::solve(engine, task, start),
        (Objective::Delay, DelayRule::Hard) => branch::solve(engine, task, start, hints.rival),
        (Objective::Congestion, _) => least_congestion(engine, task, start, reference),
        _ if !classes::priorities(engine.problem).is_empty() => priorities::solve(engine, task, start),
        _ => one_task(engine, task, start, reference, engine.policy.termination()),
    }
}

/// An objective that is one task.
fn one_task(
    engine: &mut Engine<'_>,
    task: &Task<'_>,
    start: Start,
    reference: Option<&Reference>,
    termination: Termination,
) -> Finding {
    let sign = if engine.problem.objective().is_maximised() { -1.0 } else { 1.0 };
    engine.monitor.sign = sign;
    let solved = match reference {
        Some(reference) => engine.finish(reference.run(engine.context, task, start, termination)),
        None => engine.optimise(task, start, termination),
    };
    match &solved.infeasible {
        Some(proof) => explain::shortage(engine, task, solved.left_off.plan, proof),
        None => Finding::of(solved, sign),
    }
}

/// Any multiple of the prices proves the bound. They are scaled to what a unit of capacity takes off it.
fn least_congestion(
    engine: &mut Engine<'_>,
    task: &Task<'_>,
    start: Start,
    reference: Option<&Reference>,
) -> Finding {
    let has_second_stage = engine.context.service.get().is_none() || engine.problem.limits_splitting();
    let share = if has_second_stage { engine.context.params.objective.first_stage_gap } else { 1.0 };
    let mut finding = one_task(engine, task, start, reference, Termination::gap(share * engine.policy.gap));
    let scale = finding.bound.unwrap_or(0.0) / task.capacity_value(&finding.prices);
    finding.prices.iter_mut().filter(|_| scale.is_normal()).for_each(|price| *price *= scale);
    finding
}
