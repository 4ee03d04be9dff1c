//! Checks a solution against its problem, sharing no code with the engine and using no LP.

mod bound;
mod certificate;
mod classes;
mod flow;
mod numeric;
mod offer;
mod promise;
mod search;
mod splitting;
mod standing;
mod throughput;
mod verdict;
mod worst;

#[cfg(test)]
mod tests;

use std::borrow::Cow;

use flowbound_model::measure::GapScale;

use crate::{Objective, Problem, Solution, Status};
use flow::Flow;
use standing::Claims;
pub use verdict::Verdict;

/// Checks a solution's claims, without the solver.
///
/// It checks every path, load and limit, the value, the gap, the status and the algorithm's promise,
/// under the objective that the solution names. It then proves the bound, or the infeasibility, from
/// the link prices alone, and each class's bound from that class's own certificate. Any solution may be
/// passed, however malformed.
///
/// Some claims cannot be checked from a solution. One is a guarantee's `objective_factor`. The others get
/// a note: a bound or an infeasibility as far as it rests on branching, and under max-min the fairness
/// of the levels above the least.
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
    check(problem, solution, Depth::Whole)
}

/// The same, but taking bounds and classes on trust. Proving those can cost as much as a solve.
pub(crate) fn verify_flow(problem: &Problem, solution: &Solution) -> Verdict {
    check(problem, solution, Depth::Flow)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Flow,
    Whole,
}

fn check(problem: &Problem, solution: &Solution, depth: Depth) -> Verdict {
    let mut problem = Cow::Borrowed(problem);
    if problem.objective() != solution.objective {
        problem.to_mut().set_objective(solution.objective);
    }
    let mut verdict = Verdict::new();
    if !has_matching_lists(&problem, solution, &mut verdict)
        || !classes::are_listed(&problem, solution, &mut verdict)
    {
        return verdict;
    }
    let scale = GapScale::of(&problem);
    let flow = if solution.status.has_flow() {
        Flow::check(&problem, solution, scale, &mut verdict)
    } else {
        check_emptiness(solution, &mut verdict);
        None
    };
    let mut claims = Claims::of(solution);
    if let Some(flow) = &flow {
        promise::check(&problem, solution, flow, &mut verdict);
        if solution.classes.is_empty() {
            claims = claims.about(flow.value, solution.status);
            claims.check(solution, flow.value, scale, &mut verdict);
        } else if depth == Depth::Whole {
            classes::check(&problem, solution, flow, &mut verdict);
        }
        if solution.objective == Objective::MaxMin && solution.gap.is_some() {
            verdict
                .note("under max-min a bound is on the least rate / weight; higher levels are not checked");
        }
    }
    if depth == Depth::Whole {
        let known_paths = if flow.is_some() { &solution.demands[..] } else { &[] };
        certificate::check(&problem, solution, claims, known_paths, scale, &mut verdict);
    }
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
