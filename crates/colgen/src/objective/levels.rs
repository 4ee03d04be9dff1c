//! What the two searches for a worst-off demand's level share.

use flowbound_model::Stop;

use super::explain;
use super::finding::{Candidate, Finding};
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::incumbent::Verdict;
use crate::run::Start;
use crate::task::Task;

/// Any flow that gives every demand its least rate and where its search left off, or why there is none.
pub fn any_flow(
    engine: &mut Engine<'_>,
    task: &Task<'_>,
    start: Start,
) -> Result<(Candidate, Start), Box<Finding>> {
    let solved = engine.optimise(&task.phase_one(), start, Termination::verdict());
    let stopped = |stop| Finding { stop, ..Finding::default() };
    let first = match solved.verdict() {
        Verdict::Fits(plan) => Candidate::admit(engine, task, plan).ok_or(stopped(Stop::Stalled)),
        Verdict::Overfull(proof) => Err(explain::shortage(engine, task, solved.left_off.plan.clone(), proof)),
        Verdict::Undecided(stop) => Err(stopped(stop)),
    };
    Ok((first.map_err(Box::new)?, solved.left_off))
}
