//! The solver handle: its making, its lock and its end.

use std::sync::{Mutex, TryLockError};

use flowbound::{CancelToken, Demand, Link, Node, NodeId, Options, Problem};

use crate::error::{Code, Fault, guard};
use crate::input::{self, Count};
use crate::owned::{flowbound_free, hand_over};
use crate::progress::Listener;

/// The most nodes in a problem.
pub const FLOWBOUND_MAX_NODES: usize = 1_000_000;
/// The most directed links in a problem.
pub const FLOWBOUND_MAX_LINKS: usize = 4_000_000;
/// The most demands in a problem.
pub const FLOWBOUND_MAX_DEMANDS: usize = 4_000_000;

/// A problem, its options, and the paths and prices that the next solve starts from.
pub struct Solver {
    /// Outside the lock, which a solve holds throughout.
    pub(crate) cancel: CancelToken,
    state: Mutex<State>,
}

pub(crate) struct State {
    pub(crate) solver: flowbound::Solver,
    pub(crate) options: Options,
    pub(crate) listener: Listener,
    /// The reader's.
    pub(crate) notes: String,
}

impl Solver {
    pub(crate) fn hand_over(problem: Problem, notes: String) -> *mut Self {
        Self::around(flowbound::Solver::new(problem, Options::new()), Options::new(), notes)
    }

    /// A handle with its own cancellation, and no callback.
    fn around(mut solver: flowbound::Solver, options: Options, notes: String) -> *mut Self {
        let cancel = CancelToken::new();
        let options = options.with_cancel(cancel.clone());
        solver.set_options(options.clone());
        let state = Mutex::new(State { solver, options, listener: Listener::default(), notes });
        hand_over(Self { cancel, state })
    }

    /// Runs `work` unless another call is using the solver. Waiting would deadlock a progress callback.
    fn with_state(&self, work: impl FnOnce(&mut State) -> Result<(), Fault>) -> Result<(), Fault> {
        match self.state.try_lock() {
            Ok(mut state) => work(&mut state),
            Err(TryLockError::WouldBlock) => {
                Err(Fault::new(Code::Busy, "another call is using the solver; wait for it, or cancel it"))
            }
            Err(TryLockError::Poisoned(_)) => {
                Err(Fault::new(Code::Internal, "an earlier call on the solver met a bug; make a new solver"))
            }
        }
    }
}

/// Runs the body of a C function that has the solver to itself.
///
/// # Safety
/// `solver` is null, misaligned, or a solver that is not freed during the call.
pub(crate) unsafe fn call(solver: *const Solver, body: impl FnOnce(&mut State) -> Result<(), Fault>) -> Code {
    // SAFETY: the caller's promise.
    guard(|| unsafe { input::handle("solver", solver) }?.with_state(body))
}

/// The same for one that has a result, which is null unless `body` succeeds.
///
/// # Safety
/// As for [`call`] and [`input::result`].
pub(crate) unsafe fn produce<T>(
    solver: *const Solver,
    (name, result): (&str, *mut *mut T),
    body: impl FnOnce(&mut State) -> Result<*mut T, Fault>,
) -> Code {
    guard(|| {
        // SAFETY: the caller's promise.
        let (result, solver) = unsafe { (input::result(name, result)?, input::handle("solver", solver)?) };
        solver.with_state(|state| body(state).map(|made| *result = made))
    })
}

/// Makes a solver for a network and the ends of its demands, and stores it in `*solver`.
///
/// Paths may start or end at a node whose `node_transit` is 0, but never cross it. NULL lets them cross
/// every node. Links are directed; parallel links, zero capacity and zero delay are all legal.
/// Each demand starts with no limits, a weight of 1, and a linear utility and penalty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solver_new(
    node_count: usize,
    node_transit: *const u8,
    link_count: usize,
    link_from: *const u32,
    link_to: *const u32,
    link_capacity: *const f64,
    link_delay: *const f64,
    demand_count: usize,
    demand_from: *const u32,
    demand_to: *const u32,
    solver: *mut *mut Solver,
) -> Code {
    guard(|| {
        // SAFETY: the header's rules.
        let solver = unsafe { input::result("solver", solver) }?;
        let nodes = Count::new("node_count", node_count, FLOWBOUND_MAX_NODES)?;
        let links = Count::new("link_count", link_count, FLOWBOUND_MAX_LINKS)?;
        let demands = Count::new("demand_count", demand_count, FLOWBOUND_MAX_DEMANDS)?;
        // SAFETY: the header's rules.
        let (transit, link_from, link_to, capacity, delay, demand_from, demand_to) = unsafe {
            (
                nodes.optional("node_transit", node_transit)?,
                links.indices("link_from", link_from, node_count)?,
                links.indices("link_to", link_to, node_count)?,
                links.array("link_capacity", link_capacity)?,
                links.array("link_delay", link_delay)?,
                demands.indices("demand_from", demand_from, node_count)?,
                demands.indices("demand_to", demand_to, node_count)?,
            )
        };

        let mut builder = Problem::builder();
        for node in 0..node_count {
            builder.add_node(Node::new(node.to_string()).with_transit(transit.get(node) != Some(&0)));
        }
        for link in 0..link_count {
            let (from, to) = (NodeId::new(link_from[link]), NodeId::new(link_to[link]));
            builder.add_link(Link::new(from, to, capacity[link], delay[link]));
        }
        for (from, to) in demand_from.into_iter().zip(demand_to) {
            builder.add_demand(Demand::new(NodeId::new(from), NodeId::new(to)));
        }
        *solver = Solver::hand_over(builder.build()?, String::new());
        Ok(())
    })
}

/// Stores in `*copy` a solver with the same problem, options and last flow, for a what-if or another thread.
/// It has no progress callback, and is not cancelled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solver_clone(solver: *mut Solver, copy: *mut *mut Solver) -> Code {
    let clone = |it: &mut State| Ok(Solver::around(it.solver.clone(), it.options.clone(), it.notes.clone()));
    // SAFETY: the header's rules.
    unsafe { produce(solver, ("copy", copy), clone) }
}

/// `flowbound_free`, for a solver alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solver_free(solver: *mut Solver) {
    // SAFETY: the header's rules.
    unsafe { flowbound_free(solver.cast()) }
}
