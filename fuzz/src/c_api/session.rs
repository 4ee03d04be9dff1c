//! A C solver beside its twin in Rust: their making, their solves and their end.

use std::ffi::c_void;
use std::ptr::{dangling_mut, null_mut};

use flowbound::{CancelToken, Demand, Link, Node, NodeId, Options, Problem, Solver};
use flowbound_ffi::{self as c, Code};

use super::answer::Answer;
use super::arguments::RARELY;
use super::assert_outcome;
use super::results::Owned;
use crate::draw::Draw;
use crate::problems::SMALL;

pub(super) struct Session {
    pub(super) handle: *mut c::Solver,
    pub(super) twin: Solver,
    pub(super) options: Options,
    pub(super) cancel: CancelToken,
}

impl Session {
    /// `None` where the library rightly refuses to make a solver.
    pub(super) fn open(draw: &mut Draw<'_, '_>) -> Option<Self> {
        let plan = draw.problem(SMALL);
        let (nodes, links, demands) = (plan.nodes().len(), plan.links().len(), plan.demands().len());
        let transit: Vec<_> = plan.nodes().iter().map(|node| u8::from(node.transit)).collect();
        let [link_from, link_to, demand_from, demand_to] = [
            plan.links().iter().map(|link| link.from).collect::<Vec<_>>(),
            plan.links().iter().map(|link| link.to).collect(),
            plan.demands().iter().map(|demand| demand.from).collect(),
            plan.demands().iter().map(|demand| demand.to).collect(),
        ]
        .map(|ends| {
            let mut ends: Vec<_> = ends.iter().map(|end| end.index() as u32).collect();
            ends.last_mut().into_iter().for_each(|end| *end = draw.spoilt_index(*end as usize, nodes));
            draw.array(ends)
        });
        let [capacity, delay] = [|link: &Link| link.capacity, |link: &Link| link.delay].map(|figure| {
            let mut figures: Vec<_> = plan.links().iter().map(figure).collect();
            figures.last_mut().into_iter().for_each(|figure| *figure = draw.spoilt(*figure));
            draw.array(figures)
        });
        // A count past the limits must be refused before any array is read.
        let (mut counts, overstates) = ([nodes, links, demands], draw.one_in(RARELY));
        if overstates {
            counts[draw.below(3)] = draw.pick(&[usize::MAX, c::FLOWBOUND_MAX_LINKS + 1]);
        }

        let mut handle = dangling_mut();
        let code = unsafe {
            c::flowbound_solver_new(
                counts[0],
                transit.as_ptr(),
                counts[1],
                link_from.pointer(),
                link_to.pointer(),
                capacity.pointer(),
                delay.pointer(),
                counts[2],
                demand_from.pointer(),
                demand_to.pointer(),
                &mut handle,
            )
        };
        let problem = (|| {
            let node = |ends: &[u32], at: usize| NodeId::new(ends[at] as usize);
            let mut builder = Problem::builder();
            for (index, &transit) in transit.iter().enumerate() {
                builder.add_node(Node::new(index.to_string()).with_transit(transit != 0));
            }
            for at in 0..links {
                let (from, to) = (node(link_from.required(links)?, at), node(link_to.required(links)?, at));
                builder.add_link(Link::new(
                    from,
                    to,
                    capacity.required(links)?[at],
                    delay.required(links)?[at],
                ));
            }
            for at in 0..demands {
                let (from, to) = (demand_from.required(demands)?, demand_to.required(demands)?);
                builder.add_demand(Demand::new(node(from, at), node(to, at)));
            }
            builder.build().ok().filter(|_| !overstates)
        })();
        assert_eq!(assert_outcome(code, problem.is_some()), !handle.is_null());
        Some(Self::new(handle, problem?))
    }

    pub(super) fn new(handle: *mut c::Solver, problem: Problem) -> Self {
        let cancel = CancelToken::new();
        let options = Options::new().with_cancel(cancel.clone());
        Self { handle, twin: Solver::new(problem, options.clone()), options, cancel }
    }

    /// The handle or, rarely, a bad pointer; and whether it is the handle.
    pub(super) fn pointer(&self, draw: &mut Draw<'_, '_>) -> (*mut c::Solver, bool) {
        if draw.one_in(RARELY) {
            (draw.pick(&[null_mut(), self.handle.wrapping_byte_add(1)]), false)
        } else {
            (self.handle, true)
        }
    }

    pub(super) fn solve(&mut self, draw: &mut Draw<'_, '_>) -> Option<Answer> {
        let (pointer, is_sound) = self.pointer(draw);
        let cancel_at = draw.one_in(4).then(|| draw.below(4) as u64);
        let mut listener = Listener { handle: self.handle, cancel_at, rounds: Vec::new() };
        let mut solution = dangling_mut();
        let code = unsafe {
            assert_outcome(
                c::flowbound_set_progress(self.handle, Some(listen), (&raw mut listener).cast()),
                true,
            );
            let code = c::flowbound_solve(pointer, &mut solution);
            assert_outcome(c::flowbound_set_progress(self.handle, None, null_mut()), true);
            code
        };
        let mut rounds = Vec::new();
        let follow = |progress: &flowbound::Progress| {
            rounds.push(progress.round);
            if cancel_at == Some(progress.round) {
                self.cancel.cancel();
            }
        };
        let expected = is_sound.then(|| self.twin.solve_with_progress(follow).ok()).flatten();
        assert_eq!(assert_outcome(code, expected.is_some()), !solution.is_null());
        assert_eq!(listener.rounds, rounds, "the callback hears of other rounds");
        let answer = Answer { solution: Owned(solution), expected: expected? };
        answer.assert_matches();
        Some(answer)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        unsafe { c::flowbound_solver_free(self.handle) }
    }
}

struct Listener {
    handle: *mut c::Solver,
    cancel_at: Option<u64>,
    rounds: Vec<u64>,
}

unsafe extern "C" fn listen(progress: *const c::Progress, context: *mut c_void) {
    let (progress, listener) = unsafe { (&*progress, &mut *context.cast::<Listener>()) };
    listener.rounds.push(progress.round);
    assert_eq!(unsafe { c::flowbound_set_gap(listener.handle, 0.5) }, Code::Busy);
    if listener.cancel_at == Some(progress.round) {
        assert_eq!(unsafe { c::flowbound_cancel(listener.handle) }, Code::Ok);
    }
}
