//! Solving, comparing and seeding.

use std::panic::{AssertUnwindSafe, catch_unwind};

use flowbound::{Algorithm, Options, Problem, Solution, Status, Strategy, solve, verify};

/// How closely a value must match an oracle's.
const MATCH: f64 = 1e-5;
/// The oracles' own error, which matters where a value is near zero.
const ORACLE_NOISE: f64 = 1e-7;

pub const STRATEGIES: [Strategy; 2] = [Strategy::Master, Strategy::WarmUp];

/// Asks for a tenth of the distance that [`assert_matches`] allows.
pub fn precise(algorithm: Algorithm) -> Options {
    Options::new().with_algorithm(algorithm).with_gap(MATCH / 10.0).with_threads(1)
}

/// Solves, and has the verifier accept the answer.
#[track_caller]
pub fn solved(problem: &Problem, options: &Options) -> Solution {
    verified(problem, solve(problem, options).unwrap())
}

/// Like [`solved`], for tests of the first-order method, which the LP must not stand in for.
#[track_caller]
pub fn solved_without_lp(problem: &Problem, options: &Options) -> Solution {
    let solution = solved(problem, options);
    assert_eq!(solution.stats.lp_solves, 0, "the LP helped under {}", solution.objective);
    solution
}

#[track_caller]
pub fn verified(problem: &Problem, solution: Solution) -> Solution {
    let verdict = verify(problem, &solution);
    assert!(verdict.holds(), "{} under {}: {:#?}", solution.algorithm, solution.objective, verdict.faults());
    solution
}

#[track_caller]
pub fn exact(problem: &Problem) -> Solution {
    solved(problem, &precise(Algorithm::Exact))
}

/// How far from `truth` a value that matches it may be.
pub fn slack(truth: f64) -> f64 {
    if truth.is_finite() { MATCH * truth.abs() + ORACLE_NOISE } else { 0.0 }
}

/// `None` stands for an infeasible problem.
#[track_caller]
pub fn assert_matches(found: Option<f64>, truth: Option<f64>) {
    let is_near = |(found, truth): (f64, f64)| (found - truth).abs() <= slack(truth);
    assert!(found == truth || found.zip(truth).is_some_and(is_near), "found {found:?}, not {truth:?}");
}

#[track_caller]
pub fn assert_near(found: f64, truth: f64, share: f64) {
    assert!(found == truth || (found - truth).abs() <= share * truth.abs(), "found {found}, not {truth}");
}

/// An answer of `exact` is the optimum, and says so.
#[track_caller]
pub fn assert_optimum(solution: &Solution, optimum: Option<f64>) {
    assert_matches(solution.value, optimum);
    match optimum {
        None => assert_eq!(solution.status, Status::Infeasible),
        // No finite prices prove that others' min_rates leave a fair demand nothing.
        Some(f64::NEG_INFINITY) => assert!(matches!(solution.status, Status::Optimal | Status::Feasible)),
        Some(_) => {
            assert_eq!(solution.status, Status::Optimal, "{:?}, gap {:?}", solution.stop, solution.gap)
        }
    }
}

/// An answer of the PASS family rests on the average-delay optimum.
#[track_caller]
pub fn assert_relaxation(solution: &Solution, relaxation: Option<f64>) {
    assert_matches(solution.relaxation, relaxation);
    assert_eq!(solution.status == Status::Infeasible, relaxation.is_none(), "{}", solution.status);
}

/// The part of a solution that is the same on every run.
pub fn without_stats(mut solution: Solution) -> Solution {
    solution.stats = Default::default();
    solution
}

/// Runs `check` on each seed, and fails at the end with all the seeds that failed.
#[track_caller]
pub fn for_seeds(count: u64, check: impl FnMut(u64)) {
    for_seeds_and(count, &[], check);
}

/// Like [`for_seeds`], with later seeds whose problems hold a rare case.
#[track_caller]
pub fn for_seeds_and(count: u64, rare: &[u64], mut check: impl FnMut(u64)) {
    let seeds: Vec<u64> =
        std::env::var("FLOWBOUND_SEEDS").map_or((0..count).chain(rare.iter().copied()).collect(), |range| {
            let (first, end) =
                range.split_once("..").expect("FLOWBOUND_SEEDS is a range, such as 1000..5000");
            (first.parse().unwrap()..end.parse().unwrap()).collect()
        });
    let failed: Vec<_> = seeds
        .into_iter()
        .filter(|&seed| catch_unwind(AssertUnwindSafe(|| check(seed))).is_err())
        .inspect(|seed| eprintln!("that was seed {seed}"))
        .collect();
    assert!(failed.is_empty(), "seeds {failed:?} failed");
}
