//! Optimises the problem's own objective, with any split allowed.

use flowbound_model::{Objective, Routing, classes};

use super::finding::Finding;
use super::{branch, explain, fair, priorities, worst_delay};
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::run::Start;
use crate::task::{DelayRule, Task};

/// Solves the problem's `task`. Under `delay`, the answer must match or beat the `rival`.
pub fn solve(engine: &mut Engine<'_>, task: &Task<'_>, start: Start, rival: Option<&[Routing]>) -> Finding {
    match (engine.problem.objective(), task.rule) {
        (Objective::WorstThroughput | Objective::MaxMin, _) => fair::solve(engine, task, start),
        (Objective::WorstDelay, _) => worst_delay::solve(engine, task, start),
        (Objective::Delay, DelayRule::Hard) => branch::solve(engine, task, start, rival),
        (Objective::Congestion, _) => least_congestion(engine, task, start),
        _ if !classes::priorities(engine.problem).is_empty() => priorities::solve(engine, task, start),
        _ => one_task(engine, task, start, engine.policy.termination()),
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
