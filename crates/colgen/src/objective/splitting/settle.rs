//! The best rates on the columns that demands are pinned to.

use flowbound_model::Objective;

use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::feasible::Feasible;
use crate::flow::incumbent::Verdict;
use crate::flow::plan::Plan;
use crate::objective::{Hints, first_stage};
use crate::run::Start;
use crate::task::{Aim, Task};

/// Optimises the problem's `pinned` task from `start`. `None` if the required rates are not seen to fit.
pub fn settle(engine: &mut Engine<'_>, pinned: &Task<'_>, mut start: Start) -> Option<Feasible<Plan>> {
    let (context, objective) = (engine.context, engine.problem.objective());
    // A pinned demand that had no column gets its fastest path once, and keeps it.
    start.plan = start.plan.adapted_to(pinned, &context.network);
    let mut fitting = None;
    if pinned.aim == Aim::Cost && pinned.commodities.iter().any(|it| it.least > 0.0) {
        let termination = Termination {
            iteration_limit: Some(context.params.splitting.settling_rounds),
            ..Termination::verdict()
        };
        let solved = engine.optimise(&pinned.phase_one(), start.clone(), termination);
        let Verdict::Fits(plan) = solved.verdict() else { return None };
        let plan = plan.clone().adapted_to(pinned, &context.network);
        fitting = Feasible::columns(pinned, &plan.pool, &plan.flows, &context.threads).map(|it| it.to_plan());
    }
    // These two would lower delay limits below what pinned demands can meet.
    if matches!(objective, Objective::Delay | Objective::WorstDelay) && fitting.is_some() {
        return fitting;
    }
    first_stage::solve(engine, pinned, start, Hints::default()).plan.or(fitting)
}
