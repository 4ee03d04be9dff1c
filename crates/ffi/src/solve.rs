//! Runs a solve, reports on it and stops it.

use std::ffi::c_void;

use crate::error::{Code, guard};
use crate::input;
use crate::progress::{Listener, ProgressCallback};
use crate::solution::Solution;
use crate::solver::{Solver, call, produce};

/// Makes later solves call `callback` with `context`, which is yours and may be NULL.
/// A NULL `callback`, the default, turns reports off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_progress(
    solver: *mut Solver,
    callback: ProgressCallback,
    context: *mut c_void,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            state.listener = Listener { callback, context };
            Ok(())
        })
    }
}

/// Solves the problem as it stands, and stores a new solution in `*solution`. It starts from the
/// solver's last flow and prices, so a re-solve is quicker and moves little traffic that need not move.
/// An infeasible problem, a time limit and cancellation all give `FLOWBOUND_CODE_OK` and a solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solve(solver: *mut Solver, solution: *mut *mut Solution) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("solution", solution), |state| {
            let found = state.solver.solve_with_progress(|progress| state.listener.report(progress))?;
            Ok(Solution::hand_over(found))
        })
    }
}

/// Makes the next solve start from `plan` in place of the last flow. It may be any solver's, with links and
/// demands in this one's order and new ones last; for another order, see `flowbound_read_plan`. It is a
/// hint: what does not fit is ignored, and it cannot make an answer wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_warm_start(solver: *mut Solver, plan: *const Solution) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| Solution::original("plan", plan).map(|it| state.solver.warm_start(it.clone())))
    }
}

/// Makes the running solve, and every later one until `flowbound_reset_cancel`, return its best flow
/// so far. Any thread may call it. Given a solver it only sets a flag, so a signal handler may too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_cancel(solver: *mut Solver) -> Code {
    // SAFETY: the header's rules.
    guard(|| unsafe { input::handle("solver", solver) }.map(|solver| solver.cancel.cancel()))
}

/// Lets solves run again after `flowbound_cancel`. Any thread may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_reset_cancel(solver: *mut Solver) -> Code {
    // SAFETY: the header's rules.
    guard(|| unsafe { input::handle("solver", solver) }.map(|solver| solver.cancel.reset()))
}
