//! The solver handle: its making, its lock and its end.

use std::sync::{Mutex, TryLockError};

use flowbound::{CancelToken, Demand, Link, Node, NodeId, Options, Problem};

use crate::error::{Code, Fault, guard};
use crate::input::{self, Count};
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
}

impl Solver {
    fn new(problem: Problem) -> Self {
        let cancel = CancelToken::new();
        let options = Options::new().with_cancel(cancel.clone());
        let solver = flowbound::Solver::new(problem, options.clone());
        Self { cancel, state: Mutex::new(State { solver, options, listener: Listener::default() }) }
    }

    /// Runs `work` unless another call is using the solver. Waiting would deadlock a progress callback.
    pub(crate) fn with_state(&self, work: impl FnOnce(&mut State) -> Result<(), Fault>) -> Result<(), Fault> {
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
        *solver = Box::into_raw(Box::new(Solver::new(builder.build()?)));
        Ok(())
    })
}

/// Frees a solver. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solver_free(solver: *mut Solver) {
    if !solver.is_null() {
        // SAFETY: by the header's rules it came from `flowbound_solver_new`, and this is its last use.
        drop(unsafe { Box::from_raw(solver) });
    }
}
