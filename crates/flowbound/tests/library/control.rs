//! Progress, cancellation, time limits and concurrent solves.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use flowbound::{Algorithm, CancelToken, Objective, Problem, Solver, Status, Stop, Strategy, solve};

use crate::networks::{datacentres, grid, with_objective, with_traffic_times};
use crate::support::*;

fn busy_grid() -> Problem {
    grid(12, [10, 10], 300)
}

#[test]
fn progress_reports_only_true_values_and_bounds() {
    let problem = busy_grid();
    for strategy in STRATEGIES {
        let mut solver = Solver::new(problem.clone(), precise(Algorithm::Exact).with_strategy(strategy));
        let mut reports = Vec::new();
        let solution =
            solver.solve_with_progress(|now| reports.push((now.seconds, now.value, now.bound))).unwrap();
        let optimum = solution.value.unwrap();
        assert!(reports.len() > 1 && reports.is_sorted_by_key(|report| report.0));
        assert!(reports.iter().any(|report| report.1.is_some() && report.2.is_some()));
        for (_, value, bound) in reports {
            assert!(value.is_none_or(|value| value <= optimum + slack(optimum)), "{value:?} {optimum}");
            assert!(bound.is_none_or(|bound| bound >= optimum - slack(optimum)), "{bound:?} {optimum}");
        }
    }
}

#[test]
fn cancelling_from_another_thread_returns_the_best_flow_so_far() {
    let (problem, token) = (busy_grid(), CancelToken::new());
    let mut solver = Solver::new(
        problem.clone(),
        precise(Algorithm::Exact).with_strategy(Strategy::Master).with_cancel(token.clone()),
    );
    let (ask, asked) = mpsc::channel();
    let mut canceller = Some(thread::spawn(move || asked.recv().map(|()| token.cancel())));
    let mut reported = 0.0;
    let solution = solver.solve_with_progress(|progress| {
        if let Some(value) = progress.value.filter(|value| *value > 0.0)
            && let Some(canceller) = canceller.take()
        {
            reported = value;
            ask.send(()).unwrap();
            canceller.join().unwrap().unwrap();
        }
    });
    let solution = verified(&problem, solution.unwrap());
    assert_eq!(solution.stop, Stop::Cancelled);
    assert!(solution.value.unwrap() >= reported - slack(reported) && solution.bound.is_some());
}

#[test]
fn a_solve_cancelled_at_any_round_claims_nothing_false() {
    let light = with_traffic_times(&grid(13, [5, 5], 30), 0.2);
    for &objective in Objective::ALL {
        let problem = with_objective(&light, objective);
        for algorithm in [Algorithm::Exact, Algorithm::Pass] {
            for (strategy, reports) in
                STRATEGIES.into_iter().flat_map(|s| [1, 2, 3, 5, 9, 17].map(|n| (s, n)))
            {
                let (token, mut seen) = (CancelToken::new(), 0);
                let options = precise(algorithm).with_strategy(strategy).with_cancel(token.clone());
                let solution = Solver::new(problem.clone(), options).solve_with_progress(|_| {
                    seen += 1;
                    if seen == reports {
                        token.cancel();
                    }
                });
                let solution = verified(&problem, solution.unwrap());
                assert!(
                    solution.status.has_flow() || solution.stop == Stop::Cancelled,
                    "{objective} {algorithm}"
                );
            }
        }
    }
}

#[test]
fn a_time_limit_of_zero_stops_at_once_and_says_so() {
    for &objective in Objective::ALL {
        let problem = with_objective(&with_traffic_times(&busy_grid(), 0.2), objective);
        for &algorithm in Algorithm::ALL {
            let solution = solved(&problem, &precise(algorithm).with_time_limit(Duration::ZERO));
            assert!(
                solution.stop == Stop::TimeLimit || solution.status == Status::Optimal,
                "{objective} {algorithm}"
            );
        }
    }
}

#[test]
fn the_longest_time_limit_is_no_limit() {
    let problem = datacentres(Objective::Throughput, |demand| demand.with_max_delay(150.0));
    assert_optimum(&solved(&problem, &precise(Algorithm::Exact).with_time_limit(Duration::MAX)), Some(231.0));
}

#[test]
fn options_out_of_range_are_errors_that_name_the_option() {
    let problem = datacentres(Objective::Throughput, |demand| demand);
    let refusal = |options| solve(&problem, &options).unwrap_err().to_string();
    for epsilon in [0.0, 1.0, -0.1, f64::NAN] {
        assert!(refusal(precise(Algorithm::Pass).with_epsilon(epsilon)).contains("epsilon"));
    }
    for gap in [-0.1, f64::NAN, f64::INFINITY] {
        assert!(refusal(precise(Algorithm::Exact).with_gap(gap)).contains("gap"));
    }
}

#[test]
fn solves_on_several_threads_at_once_do_not_disturb_each_other() {
    let problems: Vec<_> = (0..4).map(|seed| grid(seed, [7, 7], 120)).collect();
    let answer = |problem| without_stats(solved(problem, &precise(Algorithm::Exact).with_threads(2)));
    let together: Vec<_> = thread::scope(|scope| {
        let running: Vec<_> = problems.iter().map(|problem| scope.spawn(move || answer(problem))).collect();
        running.into_iter().map(|solve| solve.join().unwrap()).collect()
    });
    assert!(problems.iter().map(answer).eq(together));
}
