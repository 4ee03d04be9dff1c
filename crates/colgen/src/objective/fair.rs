//! `worst-throughput` and `max-min`, one class after another.

use flowbound_model::{Objective, Stop, classes};

use super::class::{self, ClassFinding, Proof};
use super::finding::Finding;
use super::levels::any_flow;
use super::max_min;
use super::worst_throughput::{LevelSearch, step};
use crate::control::progress::Stage;
use crate::engine::Engine;
use crate::flow::feasible::Feasible;
use crate::flow::plan::Plan;
use crate::run::Start;
use crate::task::{Commodity, Task};

pub fn solve(engine: &mut Engine<'_>, root: &Task<'_>, start: Start) -> Finding {
    engine.within(Stage::Levels, |engine| match any_flow(engine, root, start.clone()) {
        Ok((first, _)) => serve_in_turn(engine, root, first.plan, start),
        Err(finding) => *finding,
    })
}

fn serve_in_turn(
    engine: &mut Engine<'_>,
    root: &Task<'_>,
    mut plan: Feasible<Plan>,
    mut start: Start,
) -> Finding {
    let (problem, is_max_min) = (engine.problem, engine.problem.objective() == Objective::MaxMin);
    let (priorities, mut values, mut finding) =
        (classes::priorities(problem), Vec::new(), Finding::default());
    for priority in priorities.iter().copied().map(Some).chain(priorities.is_empty().then_some(None)) {
        let task = class::level_task(problem, root, priority, &plan.rates());
        let ceiling = class::ceiling(problem, root, priority);
        let scale = priority.map_or(engine.policy.scale, |it| classes::gap_scale(problem, it, &values));
        // Under max-min, a demand with no route does not hold the others back.
        let reach = |it: &Commodity<'_>| (it.gain.weight > 0.0).then(|| it.gain.value(it.most));
        let sought = task.commodities.iter().filter_map(reach).reduce(f64::min).filter(|_| is_max_min);
        let is_objective = priority.is_none() && !problem.limits_splitting();
        let search = LevelSearch {
            task: &task,
            ceiling: sought.unwrap_or(ceiling),
            scale,
            is_objective,
            is_later: !values.is_empty(),
        };
        let mut level = search.raise(engine, plan, start);
        values.push(level.value.min(ceiling));
        match priority {
            Some(priority) => finding.classes.push(ClassFinding {
                priority,
                proof: Proof::Level(level.proof.clone()),
                branched: None,
            }),
            None => finding.bound = Some(level.bound.min(ceiling)),
        }
        finding.prices =
            level.proof.as_ref().map(|proof| step(&task, proof, search.ceiling).1).unwrap_or_default();
        if is_max_min {
            level = max_min::fill(engine, search, level);
        }
        finding.stop = if level.stop == Stop::Finished { finding.stop } else { level.stop };
        (plan, start) = (level.plan, level.left_off);
    }
    Finding { plan: Some(plan), ..finding }
}
