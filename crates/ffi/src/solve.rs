//! Runs a solve, reports on it and stops it.

use std::ffi::c_void;

use crate::error::{Code, guard};
use crate::input;
use crate::solution::Solution;
use crate::solver::{Solver, call};

/// What a solve is busy with.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Something not listed here.
    Other = 0,
    /// Looking for any flow that meets the required rates.
    Feasibility = 1,
    /// Moving traffic and link prices towards each other, with no LP.
    WarmUp = 2,
    /// Solving the master LP.
    Master = 3,
    /// Testing levels of the worst-off demand.
    Levels = 4,
    /// Branching on delay caps.
    Branching = 5,
    /// Choosing the most sensible of the best flows.
    Polishing = 6,
}

/// The state of a solve after a round of pricing. A figure that is not known yet is NaN.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// What the solve is busy with.
    pub stage: Stage,
    /// Rounds so far.
    pub round: u64,
    /// Time since the solve began.
    pub seconds: f64,
    /// The best value so far; in the PASS family, that of the relaxation.
    pub value: f64,
    /// The best proved bound so far.
    pub bound: f64,
    /// The relative distance between the two.
    pub gap: f64,
}

/// Hears of each round, on the thread that called `flowbound_solve`. `progress` lasts until it returns,
/// and it must return: no exception or longjmp may leave it. To stop the solve, call `flowbound_cancel`.
pub type ProgressCallback = Option<unsafe extern "C" fn(progress: *const Progress, context: *mut c_void)>;

#[derive(Default)]
pub(crate) struct Listener {
    callback: ProgressCallback,
    context: *mut c_void,
}

impl Listener {
    fn report(&self, progress: &flowbound::Progress) {
        let Some(callback) = self.callback else { return };
        let stage = match progress.stage {
            flowbound::Stage::Feasibility => Stage::Feasibility,
            flowbound::Stage::WarmUp => Stage::WarmUp,
            flowbound::Stage::Master => Stage::Master,
            flowbound::Stage::Levels => Stage::Levels,
            flowbound::Stage::Branching => Stage::Branching,
            flowbound::Stage::Polishing => Stage::Polishing,
            _ => Stage::Other,
        };
        let [value, bound, gap] =
            [progress.value, progress.bound, progress.gap].map(|it| it.unwrap_or(f64::NAN));
        let progress =
            Progress { stage, round: progress.round, seconds: progress.seconds, value, bound, gap };
        // SAFETY: whoever set the callback vouched for it and its context.
        unsafe { callback(&progress, self.context) }
    }
}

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
    guard(|| {
        // SAFETY: the header's rules.
        let (solution, solver) =
            unsafe { (input::result("solution", solution)?, input::handle("solver", solver)?) };
        solver.with_state(|state| {
            let found = state.solver.solve_with_progress(|progress| state.listener.report(progress))?;
            *solution = Solution::allocate(&found);
            Ok(())
        })
    })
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
