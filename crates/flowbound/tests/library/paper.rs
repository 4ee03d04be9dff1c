//! The paper's three experiments. The figures were recomputed over all simple paths.

use flowbound::{Algorithm, Objective, Problem, Solution, Status};

use crate::networks::{datacentres, with_demands};
use crate::support::*;

fn run(problem: &Problem, algorithm: Algorithm, epsilon: f64) -> Solution {
    solved(problem, &precise(algorithm).with_epsilon(epsilon))
}

fn least_delay(rate: u8, algorithm: Algorithm) -> Solution {
    run(&datacentres(Objective::Delay, |demand| demand.with_min_rate(rate.into())), algorithm, 0.03)
}

fn mean(figures: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = figures.len() as f64;
    figures.sum::<f64>() / count
}

#[test]
fn the_first_experiment_has_these_mean_delays() {
    for (algorithm, expected) in [
        (Algorithm::Greedy, 401.53),
        (Algorithm::Pass, 358.73),
        (Algorithm::PassT, 368.63),
        (Algorithm::Exact, 350.02),
    ] {
        let found = mean((116..=239).map(|rate| least_delay(rate, algorithm).value.unwrap()));
        assert!((found - expected).abs() <= 0.005, "{algorithm}: {found}");
    }
}

#[test]
fn exact_beats_the_flow_that_the_paper_calls_optimal() {
    assert_eq!(least_delay(230, Algorithm::PassT).value, Some(519.0));
    assert_optimum(&least_delay(230, Algorithm::Exact), Some(440.0));
}

#[test]
fn the_first_experiment_ends_at_a_rate_of_239() {
    for algorithm in [Algorithm::Exact, Algorithm::Pass] {
        assert_eq!(least_delay(240, algorithm).status, Status::Infeasible);
    }
}

#[test]
fn the_second_experiment_has_these_throughputs_and_slowest_paths() {
    let problem = datacentres(Objective::Throughput, |demand| demand.with_max_delay(150.0));
    for algorithm in [Algorithm::Exact, Algorithm::Greedy, Algorithm::PassM] {
        assert_matches(run(&problem, algorithm, 0.03).value, Some(231.0));
    }
    assert_near(run(&problem, Algorithm::PassT, 0.03).value.unwrap(), 461.1318, 2e-7);
    for (epsilon, slowest) in [(0.01, 331.0), (0.49, 162.0), (0.51, 142.0)] {
        let demands = run(&problem, Algorithm::Pass, epsilon).demands;
        assert_eq!(demands[0].max_delay.max(demands[1].max_delay), slowest, "epsilon {epsilon}");
    }
}

#[test]
fn the_third_experiment_has_these_means() {
    /// Tied optima move the means of rates and delays a little.
    const TIES: f64 = 0.015;
    let base = datacentres(Objective::Throughput, |demand| demand.with_min_rate(80.0).with_max_delay(150.0));
    let runs = |algorithm| -> Vec<Solution> {
        let weighted = |pair: u8| {
            with_demands(&base, |index, d| d.weight = [pair / 10 + 1, pair % 10 + 1][index].into())
        };
        (0..100).map(|pair| run(&weighted(pair), algorithm, 0.03)).collect()
    };
    let [pass, pass_m, pass_t, exact] =
        [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT, Algorithm::Exact].map(runs);
    for index in 0..2 {
        let rate = |runs: &[Solution]| mean(runs.iter().map(|run| run.demands[index].rate));
        let delay = |runs: &[Solution]| mean(runs.iter().map(|run| run.demands[index].max_delay));
        assert_near(rate(&pass), [138.0, 302.0][index], TIES);
        assert_near(delay(&pass), [195.0, 301.0][index], TIES);
        assert_near(rate(&pass_m), [71.0, 154.0][index], TIES);
        assert_near(delay(&pass_t), [222.0, 322.0][index], TIES);
    }
    assert_near(mean(pass_t.iter().map(|run| run.value.unwrap())), 2721.01, 1e-5);
    assert_near(mean(exact.iter().map(|run| run.value.unwrap())), 1291.95, 1e-5);
}
