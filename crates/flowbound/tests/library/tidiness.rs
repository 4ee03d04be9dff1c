//! Of all the optima, the engine returns one that a person would want.

use flowbound::{Algorithm, Demand, Objective, Options, Problem, Solution, Strategy};
use flowbound_oracle::{optimum, random_linear_problem, random_problem, simple_paths};

use crate::networks::{grid, linear_problem, sketch, with_demands, with_objective, with_traffic_times};
use crate::support::*;

/// Mbit/s that matter on the random problems, whose links hold from 2 to 20.
const NOTICEABLE: f64 = 1e-3;
/// Mbit/s that can only be rounding error on them.
const SPECK: f64 = 1e-6;

fn assert_no_detour(problem: &Problem, solution: &Solution) {
    let Some(value) = solution.value else { return };
    let usage = if problem.objective() == Objective::Congestion { value } else { 1.0 };
    let has_room =
        |link: usize| solution.links[link].load + NOTICEABLE < usage * problem.links()[link].capacity;
    for (demand, routing) in problem.demands().iter().zip(&solution.demands) {
        for route in simple_paths(problem, demand.from, demand.to) {
            for path in routing.paths.iter().filter(|path| route.delay < path.delay - 1e-9) {
                let is_open =
                    route.links.iter().all(|link| path.links.contains(link) || has_room(link.index()));
                assert!(!is_open, "{}: {path:?} is used while {route:?} has room", solution.algorithm);
            }
        }
    }
}

#[test]
fn no_traffic_takes_a_slow_path_while_a_faster_one_has_room() {
    for_seeds(300, |seed| {
        let problem = random_problem(seed);
        for algorithm in [Algorithm::Exact, Algorithm::PassT] {
            for strategy in STRATEGIES {
                assert_no_detour(&problem, &solved(&problem, &precise(algorithm).with_strategy(strategy)));
            }
        }
    });
}

#[test]
fn no_path_carries_a_speck() {
    for_seeds_and(300, &[315, 416, 480, 1020, 1038, 1183, 1406], |seed| {
        let problem = linear_problem(seed);
        for &algorithm in Algorithm::ALL {
            for routing in solved(&problem, &precise(algorithm)).demands {
                assert!(routing.paths.iter().all(|path| path.rate > SPECK), "{algorithm}: {routing:?}");
            }
        }
    });
}

#[test]
fn demands_take_at_most_two_paths_on_average() {
    let problem = grid(4, [12, 12], 600);
    for algorithm in [Algorithm::Exact, Algorithm::PassT] {
        for strategy in STRATEGIES {
            let solution = solved(&problem, &precise(algorithm).with_gap(1e-3).with_strategy(strategy));
            let paths: usize = solution.demands.iter().map(|routing| routing.paths.len()).sum();
            assert!(paths <= 2 * problem.demands().len(), "{algorithm} {strategy:?}: {paths}");
        }
    }
}

#[test]
fn what_the_worst_throughput_leaves_goes_to_the_most_total_utility() {
    for_seeds_and(150, &[233], |seed| {
        let problem = random_linear_problem(seed, Objective::WorstThroughput);
        let Some(level) = optimum(&problem).unwrap() else { return };
        let held_at_level = with_demands(&with_objective(&problem, Objective::Throughput), |_, demand| {
            let share = if level > SPECK { level / demand.weight * (1.0 - 1e-9) } else { 0.0 };
            demand.min_rate = Some(demand.min_rate.unwrap_or(0.0).max(share));
        });
        let solution = exact(&problem);
        let worths =
            problem.demands().iter().zip(&solution.demands).map(|(d, routing)| d.weight * routing.rate);
        assert_near(worths.sum(), optimum(&held_at_level).unwrap().unwrap(), 1e-4);
    });
}

#[test]
fn a_bottleneck_elsewhere_sends_nobody_on_a_detour() {
    let links = [("A", "B", 1.0, 50.0), ("C", "D", 90.0, 30.0), ("C", "E", 9.0, 1.0), ("E", "D", 9.0, 1.0)];
    let one: &dyn Fn(Demand) -> Demand = &|demand| demand.with_rate(1.0);
    for objective in [Objective::WorstDelay, Objective::Congestion] {
        let problem = sketch(objective, &links, &[("A", "B", one), ("C", "D", one)]);
        for algorithm in [Algorithm::Exact, Algorithm::Pass, Algorithm::PassM, Algorithm::PassT] {
            assert_eq!(
                solved(&problem, &precise(algorithm)).demands[1].max_delay,
                2.0,
                "{objective} {algorithm}"
            );
        }
    }
}

#[test]
fn a_demand_with_no_route_starves_nobody_else() {
    let problem = sketch(
        Objective::WorstThroughput,
        &[("A", "B", 7.0, 1.0)],
        &[("A", "B", &|d| d), ("B", "A", &|d| d)],
    );
    for algorithm in [Algorithm::Exact, Algorithm::PassT] {
        let solution = solved(&problem, &precise(algorithm));
        assert_eq!(solution.value, Some(0.0));
        assert_near(solution.demands[0].rate, 7.0, 1e-6);
    }
}

#[test]
fn where_all_the_traffic_fits_all_is_carried() {
    for_seeds(8, |seed| {
        let problem = grid(seed, [7, 7], 300);
        let congestion = exact(&with_objective(&problem, Objective::Congestion)).value.unwrap();
        let fitting = with_traffic_times(&problem, 0.999 / congestion);
        for objective in [Objective::Throughput, Objective::WorstThroughput] {
            let options = Options::new().with_strategy(Strategy::WarmUp).with_gap(1e-2);
            let solution = solved(&with_objective(&fitting, objective), &options);
            for (demand, routing) in fitting.demands().iter().zip(&solution.demands) {
                assert_near(routing.rate, demand.rate.unwrap(), 1e-8);
            }
        }
    });
}
