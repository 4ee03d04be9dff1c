//! Units, order and threads do not change the answer.

use flowbound::{Algorithm, Objective, Problem, Solution};
use flowbound_oracle::{Dice, random_problem};

use crate::networks::{grid, linear_problem, with_demands, with_links, with_objective, with_traffic_times};
use crate::support::*;

const FACTORS: [f64; 4] = [1e-6, 0.037, 1e4, 1e9];

/// The figure that an algorithm optimises. The value of PASS-T also depends on which tie it picks.
fn optimised(solution: &Solution) -> Option<f64> {
    if solution.algorithm == Algorithm::Exact { solution.value } else { solution.relaxation }
}

/// `changed` is `problem` in other words, with every value `factor` times as large.
#[track_caller]
fn assert_same_answer(problem: &Problem, changed: &Problem, factor: f64) {
    for algorithm in [Algorithm::Exact, Algorithm::PassT] {
        let [before, after] = [problem, changed].map(|problem| solved(problem, &precise(algorithm)));
        assert_matches(optimised(&after).map(|value| value / factor), optimised(&before));
        assert!(algorithm != Algorithm::Exact || before.status == after.status, "{}", after.status);
    }
}

#[test]
fn scaling_all_rates_scales_the_answer() {
    for_seeds(100, |seed| {
        let problem = linear_problem(seed);
        for factor in FACTORS {
            let scaled = with_links(&with_traffic_times(&problem, factor), |link| link.capacity *= factor);
            assert_same_answer(
                &problem,
                &scaled,
                if problem.objective().is_maximised() { factor } else { 1.0 },
            );
        }
    });
}

#[test]
fn scaling_all_delays_scales_the_answer() {
    for_seeds(100, |seed| {
        let problem = linear_problem(seed);
        let is_of_delay = matches!(problem.objective(), Objective::Delay | Objective::WorstDelay);
        for factor in FACTORS {
            let slower = with_links(&problem, |link| link.delay *= factor);
            let scaled =
                with_demands(&slower, |_, demand| demand.max_delay = demand.max_delay.map(|d| d * factor));
            assert_same_answer(&problem, &scaled, if is_of_delay { factor } else { 1.0 });
        }
    });
}

#[test]
fn scaling_all_weights_scales_the_answer() {
    for_seeds(100, |seed| {
        let problem = random_problem(seed);
        for factor in FACTORS {
            let scaled = with_demands(&problem, |_, demand| demand.weight *= factor);
            let is_weighted = problem.objective() != Objective::Congestion;
            assert_same_answer(&problem, &scaled, if is_weighted { factor } else { 1.0 });
        }
    });
}

#[test]
fn reordering_links_and_demands_keeps_the_optimum() {
    for_seeds(150, |seed| {
        let (problem, mut dice) = (random_problem(seed), Dice::new(seed));
        let (mut links, mut demands) = (problem.links().to_vec(), problem.demands().to_vec());
        dice.shuffle(&mut links);
        dice.shuffle(&mut demands);
        let relinked = with_links(&problem, |link| *link = links.pop().unwrap());
        assert_same_answer(
            &problem,
            &with_demands(&relinked, |index, demand| *demand = demands[index].clone()),
            1.0,
        );
    });
}

#[test]
fn the_answer_is_the_same_on_every_run_and_thread_count() {
    let throughput = grid(7, [14, 14], 1400);
    let congestion = with_objective(&throughput, Objective::Congestion);
    for (problem, algorithm) in
        [(&throughput, Algorithm::Exact), (&throughput, Algorithm::Pass), (&congestion, Algorithm::Exact)]
    {
        let [one, others @ ..] = [1, 1, 2, 5].map(|threads| {
            without_stats(
                flowbound::solve(problem, &precise(algorithm).with_gap(1e-3).with_threads(threads)).unwrap(),
            )
        });
        assert!(others.iter().all(|other| *other == one), "{algorithm} {}", problem.objective());
        assert!(verified(problem, one).status.has_flow());
    }
}
