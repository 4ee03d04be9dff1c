//! Which upgrades really pay. A price only bounds the gain, so prices choose what to try and re-solves rank it.

mod search;
mod workshop;

use std::cell::LazyCell;

use flowbound::{Algorithm, Objective, Problem, Solution, Solver, Stop};
use flowbound_report::brief::Upgrades;

use self::workshop::{Budget, Halt, ReSolve, Workshop};
use crate::args::SolverArgs;
use crate::clock::Clock;
use crate::progress::ProgressView;
use crate::signals;
use crate::text::counted;

/// Up to this many links, and demands × links, the engine solves exactly and a re-solve takes milliseconds.
const SMALL_NETWORK: usize = 1000;
const SMALL_PROBLEM: usize = 100_000;

/// As [`rank_by`], within the command's time limit and until Ctrl-C.
pub fn rank(solver: &Solver, solution: &Solution, asked: bool, args: &SolverArgs, clock: Clock) -> Upgrades {
    let view = LazyCell::new(|| ProgressView::new("upgrades", args.verbose && asked));
    rank_by(solver, solution, asked, &mut |upgraded| {
        if signals::was_interrupted() {
            return Err(Stop::Cancelled);
        } else if clock.has_run_out() {
            return Err(Stop::TimeLimit);
        }
        upgraded.set_options(args.options_for_next(1, clock));
        upgraded.solve_with_progress(|progress| view.show(progress)).or(Err(Stop::Stalled))
    })
}

/// The best upgrades of the problem that `solver` has just answered with `solution`. Unless they were
/// `asked` for, only a small problem is searched, and nothing is said where no link holds the flow back.
pub fn rank_by(solver: &Solver, solution: &Solution, asked: bool, re_solve: ReSolve<'_>) -> Upgrades {
    let problem = solver.problem();
    let worths = workshop::worths(problem, solution);
    let has_leads = solution.status.has_flow() && worths.iter().any(|worth| *worth > 0.0);
    let remark = |text: &str| Upgrades { best: Vec::new(), remark: Some(text.to_owned()) };
    let misfit = misfit(problem, solution);
    if !asked && (!has_leads || misfit.is_some()) {
        return Upgrades::default();
    } else if let Some(obstacle) = misfit.or(obstacle(problem, solution, asked)) {
        return remark(&format!("not ranked: {obstacle}"));
    } else if !has_leads {
        return remark("none found: no full link has a price");
    }
    let budget = if asked { Budget::Full } else { Budget::Quick };
    let mut workshop = Workshop::new(solver, solution, budget, re_solve);
    let (best, halt) = search::best_upgrades(&mut workshop);
    let tried = counted(workshop.re_solves(), "re-solve");
    let remark = match halt {
        None => best.is_empty().then(|| "none found: doubling the priced links gains nothing".to_owned()),
        Some(Halt::Spent(Budget::Quick)) if workshop.re_solves() == 0 => {
            Some("not ranked: re-solves are slow here, so pass --upgrades".to_owned())
        }
        Some(halt) => Some(format!(
            "the search stopped after {tried}{}",
            match halt {
                Halt::Spent(Budget::Quick) => ", to stay quick; --upgrades goes on",
                Halt::Spent(Budget::Full) => ", which is its limit",
                Halt::TimeLimit => ", at the time limit",
                Halt::Cancelled => ", on Ctrl-C",
                Halt::Failed => ", because the last one failed",
            }
        )),
    };
    Upgrades { best, remark }
}

/// Why a ranking by price and by gain in the value would mislead on this kind of problem.
fn misfit(problem: &Problem, solution: &Solution) -> Option<&'static str> {
    if !solution.classes.is_empty() {
        Some("with priorities, no one value measures a gain")
    } else if problem.objective() == Objective::MaxMin {
        Some("under max-min, the value misses every gain above the least share")
    } else if problem.limits_splitting() {
        Some("under limits on splitting, prices do not show which links pay")
    } else {
        None
    }
}

/// Why re-solves would show nothing that can be believed, or would take too long unasked.
fn obstacle(problem: &Problem, solution: &Solution, asked: bool) -> Option<&'static str> {
    if !solution.status.has_flow() {
        Some("there is no flow to improve on")
    } else if solution.algorithm != Algorithm::Exact {
        Some("only --algorithm exact can prove a gain")
    } else if matches!(solution.stop, Stop::TimeLimit | Stop::Cancelled) {
        Some("the solve was cut short")
    } else if ![solution.value, solution.bound].iter().all(|it| it.is_some_and(f64::is_finite)) {
        Some("a gain needs a finite value and bound")
    } else if !asked && !is_small(problem) {
        Some("on a problem of this size, pass --upgrades")
    } else {
        None
    }
}

fn is_small(problem: &Problem) -> bool {
    let links = problem.links().len();
    links <= SMALL_NETWORK && links * problem.demands().len() <= SMALL_PROBLEM
}
