//! The engine against independent LPs.

use flowbound::{Algorithm, Objective, Problem, Status, Utility};
use flowbound_model::tolerance::meets_delay;
use flowbound_oracle::{arc_flow, optimum, random_linear_problem, random_problem, relaxation};

use crate::networks::{grid, sketch, with_demands, with_objective, with_traffic_times};
use crate::support::*;

#[test]
fn the_relaxation_is_that_of_an_arc_flow_lp() {
    for_seeds(150, |seed| {
        for objective in [Objective::Throughput, Objective::Delay] {
            let problem = random_linear_problem(seed, objective);
            let truth = arc_flow(&problem, None).unwrap();
            for strategy in STRATEGIES {
                assert_relaxation(
                    &solved(&problem, &precise(Algorithm::PassT).with_strategy(strategy)),
                    truth,
                );
            }
        }
    });
}

#[test]
fn the_relaxation_is_that_of_an_arc_flow_lp_on_a_crowded_grid() {
    let crowded = grid(1, [5, 5], 40);
    let congestion = arc_flow(&with_objective(&crowded, Objective::Congestion), None).unwrap().unwrap();
    for &objective in Objective::ALL {
        let load = if objective.is_maximised() { 1.0 } else { 0.95 / congestion };
        let problem = with_traffic_times(&with_objective(&crowded, objective), load);
        let truth = arc_flow(&problem, None).unwrap();
        for strategy in STRATEGIES {
            assert_relaxation(&solved(&problem, &precise(Algorithm::PassT).with_strategy(strategy)), truth);
        }
    }
}

#[test]
fn the_relaxation_is_the_best_over_all_paths_for_every_objective_and_curve() {
    for_seeds_and(400, &[545], |seed| {
        let problem = random_problem(seed);
        let truth = relaxation(&problem).unwrap();
        for strategy in STRATEGIES {
            assert_relaxation(&solved(&problem, &precise(Algorithm::PassT).with_strategy(strategy)), truth);
        }
    });
}

#[test]
fn exact_is_the_best_over_all_paths_for_every_objective_and_curve() {
    for_seeds_and(400, &[447, 527, 907, 1067, 1147, 1167, 1262, 1457], |seed| {
        let problem = random_problem(seed);
        let truth = optimum(&problem).unwrap();
        for strategy in STRATEGIES {
            assert_optimum(&solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy)), truth);
        }
    });
}

#[test]
fn no_algorithm_states_a_bound_that_the_optimum_beats() {
    for_seeds(150, |seed| {
        let problem = random_problem(seed);
        let truth = optimum(&problem).unwrap();
        let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
        for &algorithm in Algorithm::ALL {
            let solution = solved(&problem, &precise(algorithm).with_gap(0.05));
            let Some(truth) = truth else {
                assert!(!matches!(solution.status, Status::Optimal | Status::Feasible), "{algorithm}");
                continue;
            };
            assert!(solution.status.has_flow(), "{algorithm}: {}", solution.status);
            assert!(
                solution.bound.is_none_or(|bound| sign * bound >= sign * truth - slack(truth)),
                "{algorithm}"
            );
        }
    });
}

#[test]
fn every_objective_and_utility_closes_its_gap_on_a_grid_too_large_to_list() {
    let linear = grid(2, [12, 12], 400);
    let curved = |utility: Utility| with_demands(&linear, |_, demand| demand.utility = utility.clone());
    let congested = with_objective(&linear, Objective::Congestion);
    let just_fitting = with_traffic_times(&linear, 0.9 / exact(&congested).value.unwrap());
    for problem in [
        curved(Utility::Log { scale: 10.0 }),
        curved(Utility::Alpha { alpha: 1.0 }),
        curved(Utility::Alpha { alpha: 2.0 }),
        with_objective(&linear, Objective::WorstThroughput),
        with_objective(&just_fitting, Objective::WorstDelay),
        congested,
        linear,
    ] {
        let solution = solved(&problem, &precise(Algorithm::Exact).with_gap(1e-4));
        assert_eq!(
            solution.status,
            Status::Optimal,
            "{} {:?}",
            problem.objective(),
            problem.demands()[0].utility
        );
        assert!(solution.gap.unwrap() <= 1e-4);
    }
}

#[test]
fn branching_on_a_large_problem_is_never_worse_than_greedy() {
    let unlimited = with_demands(&grid(3, [8, 8], 120), |_, demand| demand.max_delay = None);
    let congestion = exact(&with_objective(&unlimited, Objective::Congestion)).value.unwrap();
    let problem = with_traffic_times(&with_objective(&unlimited, Objective::Delay), 0.7 / congestion);
    let best = solved(&problem, &precise(Algorithm::Exact).with_gap(1e-4));
    for algorithm in [Algorithm::Greedy, Algorithm::PassT] {
        let other = solved(&problem, &precise(algorithm).with_gap(1e-4));
        assert_ne!(other.status, Status::Relaxed, "{algorithm} must meet the limits for this test to tell");
        assert!(best.value.unwrap() <= other.value.unwrap() * (1.0 + 1e-9), "{algorithm}");
    }
}

#[test]
fn a_problem_with_nothing_to_route_is_worth_zero() {
    for &objective in Objective::ALL {
        let no_links = sketch(objective, &[], &[("A", "B", &|demand| demand)]);
        let no_demands = sketch(objective, &[("A", "B", 1.0, 1.0)], &[]);
        for problem in [no_links, no_demands, with_objective(&Problem::default(), objective)] {
            assert_optimum(&exact(&problem), Some(0.0));
            for &algorithm in Algorithm::ALL {
                assert_eq!(solved(&problem, &precise(algorithm)).value, Some(0.0), "{algorithm} {objective}");
            }
        }
    }
}

#[test]
fn at_the_edge_of_the_tolerance_a_path_is_judged_by_its_delay_from_the_source() {
    let (sliver, limit, mut rates) = (6e-10, 6.0, Vec::new());
    // The same four delays add up to either side of the edge, by their order.
    for delays in [[sliver, 0.2, 0.4, 5.4], [5.4, 0.4, 0.2, sliver]] {
        let mut links = vec![("A", "E", 1.0, 1.0)];
        let hops = [("A", "B"), ("B", "C"), ("C", "D"), ("D", "E")];
        links.extend(hops.iter().zip(delays).map(|(&(from, to), delay)| (from, to, 5.0, delay)));
        let problem = sketch(Objective::Throughput, &links, &[("A", "E", &|it| it.with_max_delay(limit))]);
        let rate = if meets_delay(delays.iter().sum(), limit) { 6.0 } else { 1.0 };
        for strategy in STRATEGIES {
            assert_optimum(&solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy)), Some(rate));
        }
        assert_eq!(solved(&problem, &precise(Algorithm::Greedy)).status, Status::Feasible);
        rates.push(rate);
    }
    assert!(rates.contains(&1.0) && rates.contains(&6.0), "{rates:?}");
}

#[test]
fn a_path_of_exactly_the_limit_meets_it() {
    let links = [("A", "B", 5.0, 0.1), ("B", "C", 5.0, 0.2)];
    for (limit, rate) in [(0.3, 5.0), (0.299_999, 0.0)] {
        let problem =
            sketch(Objective::Throughput, &links, &[("A", "C", &|demand| demand.with_max_delay(limit))]);
        for algorithm in [Algorithm::Exact, Algorithm::PassM, Algorithm::PassT, Algorithm::Greedy] {
            assert_matches(solved(&problem, &precise(algorithm)).value, Some(rate));
        }
    }
}
