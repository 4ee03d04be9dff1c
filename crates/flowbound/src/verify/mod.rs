//! Checks a solution against its problem, sharing no code with the engine and using no LP.

mod bound;
mod certificate;
mod flow;
mod numeric;
mod promise;
mod search;
mod verdict;
mod worst;

#[cfg(test)]
mod tests;

use std::borrow::Cow;

use flowbound_model::measure::GapScale;

use crate::{Problem, Solution, Status};
use flow::Flow;
pub use verdict::Verdict;

/// Checks a solution's claims, without the solver.
///
/// It checks every path, load and limit, the value, the gap, the status and the algorithm's promise,
/// under the objective that the solution names. It then proves the bound, or the infeasibility, from
/// the link prices alone. Any solution may be passed, however malformed.
///
/// Two claims cannot be checked from a solution: a guarantee's `objective_factor`, and the part of a
/// bound that rests on branching, which gets a note.
///
/// ```
/// use flowbound::{Demand, Link, Problem, Solution, Status};
///
/// let mut builder = Problem::builder();
/// let (a, b) = (builder.node("A"), builder.node("B"));
/// builder.add_link(Link::new(a, b, 10.0, 5.0));
/// builder.add_demand(Demand::new(a, b).with_min_rate(4.0));
/// let problem = builder.build()?;
///
/// let mut excuse = Solution::default();
/// excuse.status = Status::Infeasible;
/// excuse.reason = Some("the link is too small".into());
/// assert!(!flowbound::verify(&problem, &excuse).holds());
/// # Ok::<(), flowbound::ProblemError>(())
/// ```
pub fn verify(problem: &Problem, solution: &Solution) -> Verdict {
    let mut problem = Cow::Borrowed(problem);
    if problem.objective() != solution.objective {
        problem.to_mut().set_objective(solution.objective);
    }
    let mut verdict = Verdict::new();
    if !has_matching_lists(&problem, solution, &mut verdict) {
        return verdict;
    }
    let scale = GapScale::of(&problem);
    let flow = if solution.status.has_flow() {
        Flow::check(&problem, solution, scale, &mut verdict)
    } else {
        check_emptiness(solution, &mut verdict);
        None
    };
    if let Some(flow) = &flow {
        promise::check(&problem, solution, flow, scale, &mut verdict);
    }
    certificate::check(&problem, solution, flow.as_ref(), scale, &mut verdict);
    verdict
}

/// A solution with no flow may leave either list out.
fn has_matching_lists(problem: &Problem, solution: &Solution, verdict: &mut Verdict) -> bool {
    for (things, listed, expected) in [
        ("demands", solution.demands.len(), problem.demands().len()),
        ("directed links", solution.links.len(), problem.links().len()),
    ] {
        if listed != expected && (listed > 0 || solution.status.has_flow()) {
            verdict.fault(format_args!(
                "the solution lists {listed} {things} and the problem has {expected}; is it for another problem?"
            ));
        }
    }
    verdict.holds()
}

fn check_emptiness(solution: &Solution, verdict: &mut Verdict) {
    let status = solution.status;
    if solution.demands.iter().any(|routing| routing.rate != 0.0 || !routing.paths.is_empty())
        || solution.links.iter().any(|link| link.load != 0.0)
    {
        verdict.fault(format_args!("the status is {status}, but the solution carries traffic"));
    }
    if solution.value.is_some() || solution.gap.is_some() {
        verdict.fault(format_args!("the status is {status}, but the solution states a value or a gap"));
    }
    if status == Status::Infeasible && solution.reason.is_none() {
        verdict.fault("the status is infeasible, but the solution gives no reason");
    }
}
