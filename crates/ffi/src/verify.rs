//! Checks a solution, and compares two.

use std::ffi::c_char;

use crate::error::{Code, guard};
use crate::input;
use crate::owned::{Backed, known};
use crate::solution::Solution;
use crate::solver::{Solver, produce};

/// What `flowbound_verify` found. It is for reading only.
#[repr(C)]
#[derive(Debug)]
pub struct Verdict {
    /// How many claims are false or unproved. The solution holds if this is 0.
    pub fault_count: usize,
    /// The first few of them, one a line; otherwise "".
    pub faults: *const c_char,
    /// What else a person should know, such as that a bound rests on branching, one note a line; otherwise "".
    pub notes: *const c_char,
    /// The bound that the link prices prove alone, or NaN.
    pub proved_bound: f64,
}

/// Checks every claim of a solution against the problem as it stands, with none of the solver's own
/// methods, and stores what it finds in `*verdict`. A false solution gives `FLOWBOUND_CODE_OK` too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_verify(
    solver: *mut Solver,
    solution: *const Solution,
    verdict: *mut *mut Verdict,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("verdict", verdict), |state| {
            let found = flowbound::verify(state.solver.problem(), Solution::original("solution", solution)?);
            let verdict = Backed::new(|arrays| Verdict {
                fault_count: found.fault_count(),
                faults: arrays.keep_text(&found.faults().join("\n")),
                notes: arrays.keep_text(&found.notes().join("\n")),
                proved_bound: known(found.proved_bound()),
            });
            Ok(verdict.hand_over())
        })
    }
}

/// Stores in `*moved` the Mbit/s of `before` that `after` still carries, but on another path. Traffic that
/// only appears or disappears has not moved. Links and demands are matched by position. A failed call
/// leaves NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_moved(
    before: *const Solution,
    after: *const Solution,
    moved: *mut f64,
) -> Code {
    // SAFETY: the header's rules.
    guard(|| unsafe {
        let moved = input::cleared("moved", moved, f64::NAN)?;
        let before = Solution::original("before", before)?;
        *moved = Solution::original("after", after)?.moved_from(before);
        Ok(())
    })
}
