//! Limits on splitting. The optimum without them gives the bound, and a [`dive`] from it gives a flow. Where
//! every path can be listed, an [`integer`] program then closes the gap between the two.

mod dive;
mod goal;
mod guides;
mod integer;
mod listing;
mod program;
mod settle;

use flowbound_model::Stop;
use flowbound_model::splits::{self, SplitLimit};

use self::dive::dive;
use self::settle::settle;
use super::finding::Finding;
use super::polish::second_stages;
use crate::control::progress::Stage;
use crate::engine::Engine;
use crate::run::Start;
use crate::task::Task;

/// Replaces the flow that was found with `free` splitting by one within the limits. The demands that have
/// one are then pinned in `task`.
pub fn within_limits(engine: &mut Engine<'_>, task: &mut Task<'_>, mut free: Finding) -> Finding {
    let Some(mut plan) = free.plan.take() else { return free };
    let (problem, context, root) = (engine.problem, engine.context, task.clone());
    let limits: Vec<_> = problem.demands().iter().map(|demand| SplitLimit::of(problem, demand)).collect();
    task.commodities.iter_mut().zip(&limits).for_each(|(it, limit)| it.rules.is_pinned = limit.is_some());
    engine.within(Stage::Branching, |engine| {
        // Pinned demands could not leave the detours that a first stage leaves. An interrupt shows below.
        if !problem.objective().is_maximised() {
            second_stages(engine, root.clone(), free.bound, &mut plan).ok();
        }
        let mut found = (problem.split_steps().is_none()
            && splits::are_allowed(problem, &plan.to_paths(&context.threads)))
        .then(|| plan.clone());
        let mut guides = guides::in_order(engine, &root, &plan, &free).into_iter();
        while found.is_none()
            && let Some((mut guide, prices)) = guides.next()
        {
            let pinned = dive(engine, &mut guide, Start { plan: plan.clone().into_inner(), prices }, &limits);
            found = settle(engine, task, pinned);
        }
        let stop = if found.is_some() { Stop::Finished } else { Stop::WorkLimit };
        let mut finding =
            Finding { plan: found, stop: if free.stop == Stop::Finished { stop } else { free.stop }, ..free };
        integer::close_gap(engine, task, &limits, &plan, &mut finding);
        finding.stop = context.interrupt.requested().unwrap_or(finding.stop);
        finding
    })
}
