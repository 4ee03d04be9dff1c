//! Edits many links or demands, all or none.

use flowbound::{Demand, DemandId, Link, LinkId, Problem, ProblemError};

use crate::error::{Code, Fault};
use crate::input;
use crate::solver::{Solver, call};

/// A link or a demand.
pub(crate) trait Part: Clone {
    fn all(problem: &Problem) -> &[Self];
    fn store(self, problem: &mut Problem, index: usize) -> Result<(), ProblemError>;
}

impl Part for Link {
    fn all(problem: &Problem) -> &[Self] {
        problem.links()
    }

    fn store(self, problem: &mut Problem, index: usize) -> Result<(), ProblemError> {
        problem.update_link(LinkId::new(index), |link| *link = self)
    }
}

impl Part for Demand {
    fn all(problem: &Problem) -> &[Self] {
        problem.demands()
    }

    fn store(self, problem: &mut Problem, index: usize) -> Result<(), ProblemError> {
        problem.update_demand(DemandId::new(index), |demand| *demand = self)
    }
}

/// Calls `edit` with each position in `indices` and the part listed there. A refusal undoes the edits
/// before it, so a small update costs little however large the problem is.
pub(crate) fn edit_all<P: Part>(
    problem: &mut Problem,
    indices: &[usize],
    edit: impl Fn(usize, &mut P),
) -> Result<(), Fault> {
    let originals: Vec<P> = indices.iter().map(|&index| P::all(problem)[index].clone()).collect();
    let outcome = indices.iter().enumerate().try_for_each(|(at, &index)| {
        let mut part = originals[at].clone();
        edit(at, &mut part);
        part.store(problem, index)
    });
    if outcome.is_err() {
        originals.into_iter().zip(indices).try_for_each(|(part, &index)| part.store(problem, index))?;
    }
    Ok(outcome?)
}

/// Sets the figures of `count` links, all or none. A capacity of 0 is a failure.
///
/// `links` lists them; NULL means the first `count`. `count` is at most the number of links, and of
/// a link listed twice the later figures hold. An array of figures that is NULL leaves those as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_links(
    solver: *mut Solver,
    count: usize,
    links: *const u32,
    capacity: *const f64,
    delay: *const f64,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let (count, links) = input::selection("links", count, links, problem.links().len())?;
            let (capacity, delay) = (count.optional("capacity", capacity)?, count.optional("delay", delay)?);
            edit_all(problem, &links, |at, link: &mut Link| {
                link.capacity = *capacity.get(at).unwrap_or(&link.capacity);
                link.delay = *delay.get(at).unwrap_or(&link.delay);
            })
        })
    }
}

/// Sets the figures of `count` demands, all or none. They are chosen, and NULL is read, as in
/// `flowbound_update_links`.
///
/// - `rate`: the traffic on offer; no more is carried. INFINITY is unlimited.
/// - `min_rate`: the traffic that must be carried. -INFINITY is none, which differs from 0 only under
///   the objectives that fix each demand's traffic.
/// - `max_delay`: the limit on the slowest path that carries traffic. INFINITY is none.
/// - `weight`: multiplies the utility or the penalty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_demands(
    solver: *mut Solver,
    count: usize,
    demands: *const u32,
    rate: *const f64,
    min_rate: *const f64,
    max_delay: *const f64,
    weight: *const f64,
) -> Code {
    let limit = |new: Option<&f64>, none: f64, old| new.map_or(old, |&new| (new != none).then_some(new));
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let (count, demands) = input::selection("demands", count, demands, problem.demands().len())?;
            let rate = count.optional("rate", rate)?;
            let min_rate = count.optional("min_rate", min_rate)?;
            let max_delay = count.optional("max_delay", max_delay)?;
            let weight = count.optional("weight", weight)?;
            edit_all(problem, &demands, |at, demand: &mut Demand| {
                demand.rate = limit(rate.get(at), f64::INFINITY, demand.rate);
                demand.min_rate = limit(min_rate.get(at), f64::NEG_INFINITY, demand.min_rate);
                demand.max_delay = limit(max_delay.get(at), f64::INFINITY, demand.max_delay);
                demand.weight = *weight.get(at).unwrap_or(&demand.weight);
            })
        })
    }
}
