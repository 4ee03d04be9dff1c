//! The plan in service, from `--plan`.

use std::io;
use std::path::Path;

use flowbound::failures::Study;
use flowbound::io::{read_solution, read_solution_from};
use flowbound::{Objective, Options, Problem, Solution, Solver};

use super::progress::StudyView;
use crate::args::{is_dash, source_name};
use crate::clock::Clock;
use crate::commands::warm_start::Earlier;
use crate::exit::{Failure, Result};
use crate::text::rough;

/// Strictly, since what is hit would mean nothing for a plan that only partly fits. The exception is a problem
/// that `has_lost_a_node` under `worst-throughput`, where a node takes its demands with it.
pub fn read(path: &Path, problem: &Problem, has_lost_a_node: bool, clock: Clock) -> Result<Solution> {
    let name = source_name(path);
    let plan = if has_lost_a_node && problem.objective() == Objective::WorstThroughput {
        Earlier::read(path, problem, clock)?.plan
    } else {
        let (problem, path) = (problem.clone(), path.to_owned());
        clock.watch_reading(move || match is_dash(&path) {
            true => Ok(read_solution_from(&source_name(&path), io::stdin().lock(), &problem)?),
            false => Ok(read_solution(&path, &problem)?),
        })?
    };
    if !plan.status.has_flow() {
        let advice = "give a solution that has one, or leave out --plan";
        return Err(Failure::fault(format_args!("{name} is {}, and holds no flow; {advice}", plan.status)));
    }
    Ok(plan)
}

/// A study from `plan`. Where that crosses a link that is down already, its re-solve is what is in service.
/// Each call of `options` gives the time that is left.
pub fn study(
    problem: &Problem,
    mut plan: Solution,
    options: impl Fn() -> Options,
    view: &StudyView,
) -> Result<Study> {
    let is_down =
        |link: &flowbound::LinkId| problem.links().get(link.index()).is_some_and(|it| it.capacity == 0.0);
    if plan.demands.iter().flat_map(|routing| &routing.paths).any(|path| path.links.iter().any(is_down)) {
        view.note("the plan crosses a link that is down, so its re-solve is taken as the plan in service");
        let mut solver = Solver::new(problem.clone(), options());
        solver.warm_start(plan);
        plan = solver.solve()?;
        if !plan.status.has_flow() {
            return Ok(Study::new(problem, &options())?);
        }
    }
    // The flags have been checked, so what is refused here is in the files.
    let study = Study::with_plan(problem, &options(), plan).map_err(Failure::fault)?;
    let carried = |it: &Solution| rough(it.demands.iter().map(|routing| routing.rate).sum());
    let [in_service, best] = [study.plan(), study.base()].map(carried);
    if in_service != best && study.base().status.has_flow() {
        view.note(&format!(
            "hit and moved count from the {in_service} Mbit/s of the plan in service, and lost from the {best} \
             that the whole network carries once re-optimised"
        ));
    }
    Ok(study)
}
