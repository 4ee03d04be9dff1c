//! The calls that read.

use std::ffi::c_char;

use flowbound::io;

use super::{File, Source, flags};
use crate::error::{Code, guard};
use crate::input::{self, Count};
use crate::solution::Solution;
use crate::solver::{Solver, produce};

/// The most flags in one call.
pub const FLOWBOUND_MAX_FLAGS: usize = 65_536;

/// Makes a solver for a problem or a topology in any format that the command reads, gzipped or not, and
/// stores it in `*solver`. `flowbound_get_problem` then shows what was read, and the reader's notes.
///
/// Unless `demands` is NULL, the demands in that file replace the network's own. Each flag is one of the
/// command's input flags in one text, such as "--stretch=1.5", "--field=capacity=FwdCap" or
/// "--weight-by-rate". Figures there are plain numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solver_read(
    network: *const File,
    demands: *const File,
    flag_count: usize,
    flags: *const *const c_char,
    solver: *mut *mut Solver,
) -> Code {
    guard(|| {
        // SAFETY: the header's rules.
        let (solver, network, demands, flags) = unsafe {
            (
                input::result("solver", solver)?,
                Source::new("network", network)?,
                (!demands.is_null()).then(|| Source::new("demands", demands)).transpose()?,
                Count::new("flag_count", flag_count, FLOWBOUND_MAX_FLAGS)?.words("flags", flags)?,
            )
        };
        let options = flags::parse(&flags)?;
        let options = match demands {
            None => options,
            Some(Source::Disk(path)) => options.with_demands(path),
            Some(Source::Memory(title, bytes)) => options.with_demands_bytes(title, bytes),
        };
        let loaded = match network {
            Source::Disk(path) => io::read_problem(path, &options),
            Source::Memory(title, bytes) => io::read_problem_from(&title, bytes, &options),
        }?;
        *solver = Solver::hand_over(loaded.problem, loaded.notes.join("\n"));
        Ok(())
    })
}

/// Reads a solution of this very problem into `*solution`, with its figures as written, true or false:
/// see `flowbound_verify`. The solver is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_read_solution(
    solver: *mut Solver,
    file: *const File,
    solution: *mut *mut Solution,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("solution", solution), |state| {
            let problem = state.solver.problem();
            Ok(Solution::hand_over(match Source::new("file", file)? {
                Source::Disk(path) => io::read_solution(path, problem),
                Source::Memory(title, bytes) => io::read_solution_from(&title, bytes, problem),
            }?))
        })
    }
}

/// Reads a solution of an earlier form of this problem, and stores what is left of it in `*plan`, for
/// `flowbound_warm_start`. Links and demands are matched by their names and ends, so they may have come,
/// gone or changed places. If any has, the plan claims no value or bound, and its `notes` count the paths that
/// were dropped. The solver is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_read_plan(
    solver: *mut Solver,
    file: *const File,
    plan: *mut *mut Solution,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("plan", plan), |state| {
            let problem = state.solver.problem();
            let start = match Source::new("file", file)? {
                Source::Disk(path) => io::read_warm_start(path, problem),
                Source::Memory(title, bytes) => io::read_warm_start_from(&title, bytes, problem),
            }?;
            let (dropped_paths, mut solution) = (start.dropped_paths, start.into_plan());
            if dropped_paths > 0 {
                solution.notes.push(format!("paths dropped, since they no longer fit: {dropped_paths}"));
            }
            Ok(Solution::hand_over(solution))
        })
    }
}
