//! `max_paths` and `split_steps`.

use flowbound::io::{read_solution_from, write_solution};
use flowbound::{Algorithm, Demand, Error, Objective, Penalty, Problem, Status, Utility, solve};
use flowbound_oracle::{optimum, random_problem_for, with_split_limits};

use crate::networks::{Wish, grid, sketch, with_demands, with_objective};
use crate::support::*;
use crate::truth::objective_in_turn;

fn limited_problem(seed: u64) -> Problem {
    with_split_limits(random_problem_for(seed, objective_in_turn(seed)), seed)
}

/// Two links of 10 Mbit/s side by side.
fn pair(objective: Objective, shape: &dyn Fn(Demand) -> Demand) -> Problem {
    sketch(objective, &[("A", "B", 10.0, 1.0), ("A", "B", 10.0, 2.0)], &[("A", "B", shape)])
}

#[test]
fn exact_is_the_best_over_every_way_to_split() {
    for_seeds(210, |seed| {
        let problem = limited_problem(seed);
        let strategy = STRATEGIES[seed as usize % 2];
        let solution = solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy));
        assert_optimum(&solution, optimum(&problem).unwrap());
    });
}

#[test]
fn greedy_meets_the_limits_on_splitting() {
    for_seeds(350, |seed| {
        assert!(solved(&limited_problem(seed), &precise(Algorithm::Greedy)).status.has_flow())
    });
}

#[test]
fn greedy_gives_a_demands_last_path_to_one_with_room_for_the_rest() {
    let links = [("A", "B", 4.0, 1.0), ("A", "B", 5.0, 2.0), ("A", "B", 9.0, 3.0)];
    for (paths, rate, carried) in [(1, 8.0, 8.0), (2, 12.0, 12.0), (1, 10.0, 4.0)] {
        let problem = sketch(
            Objective::Throughput,
            &links,
            &[("A", "B", &|demand| demand.with_rate(rate).with_max_paths(paths))],
        );
        assert_eq!(solved(&problem, &precise(Algorithm::Greedy)).value, Some(carried));
    }
}

#[test]
fn the_pass_family_refuses_the_limits_and_names_them() {
    let mut stepped = pair(Objective::Throughput, &|demand| demand);
    stepped.set_split_steps(Some(4)).unwrap();
    let unsplit = pair(Objective::Throughput, &|demand| demand.with_max_paths(1));
    for (problem, field) in [(stepped, "split_steps"), (unsplit, "max_paths")] {
        for algorithm in [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT] {
            let answer = solve(&problem, &precise(algorithm));
            assert!(matches!(&answer, Err(Error::Options(why)) if why.contains(field)), "{answer:?}");
        }
    }
}

#[test]
fn a_rate_that_fits_only_when_split_is_infeasible_by_branching() {
    for &objective in Objective::ALL.iter().filter(|it| **it != Objective::Congestion) {
        let solution = exact(&pair(objective, &|demand| demand.with_min_rate(12.0).with_max_paths(1)));
        assert_eq!(solution.status, Status::Infeasible, "{objective}");
        assert!(solution.reason.unwrap().contains("max_paths"), "{objective}");
    }
}

#[test]
fn an_infeasibility_by_branching_holds_in_a_file_where_the_prices_have_no_finite_bound() {
    let unsplit = |it: Demand| it.with_min_rate(12.0).with_max_paths(1);
    let later = |it: Demand| it.with_priority(1);
    let stranded = |it: Demand| it.with_utility(Utility::Alpha { alpha: 1.0 });
    let others: [Wish<'_>; 2] = [("A", "B", &later), ("B", "A", &stranded)];
    for objective in [Objective::Throughput, Objective::WorstThroughput, Objective::MaxMin] {
        for other in others {
            let links = [("A", "B", 10.0, 1.0), ("A", "B", 10.0, 2.0)];
            let problem = sketch(objective, &links, &[("A", "B", &unsplit), other]);
            let mut file = Vec::new();
            write_solution(&problem, &exact(&problem), &mut file).unwrap();
            let mut reopened = read_solution_from("s.json", &file[..], &problem).unwrap();
            reopened.stats = Default::default();
            assert_eq!(verified(&problem, reopened).status, Status::Infeasible, "{objective}");
        }
    }
}

#[test]
fn a_negative_penalty_counts_in_full_when_paths_are_chosen() {
    let links = [("A", "B", 4.0, 1.0), ("A", "B", 8.0, 2.0), ("A", "B", 12.0, 5.0), ("A", "B", 12.0, 9.0)];
    let penalty = Penalty::Piecewise(vec![(0.0, -20.0), (20.0, 0.0)].into());
    let demand = |it: Demand| it.with_rate(11.0).with_max_paths(1).with_penalty(penalty.clone());
    for objective in [Objective::Delay, Objective::WorstDelay] {
        assert_optimum(&exact(&sketch(objective, &links, &[("A", "B", &demand)])), Some(-15.0));
    }
}

#[test]
fn rounding_on_a_grid_too_large_to_branch_stays_near_the_free_bound() {
    let options = precise(Algorithm::Exact).with_gap(1e-3);
    for objective in [Objective::Throughput, Objective::Congestion] {
        let free = with_objective(&grid(22, [9, 9], 300), objective);
        let fractional = solved(&free, &options).bound.unwrap();
        for (max_paths, steps) in [(Some(1), None), (Some(2), Some(8))] {
            let mut problem = with_demands(&free, |_, demand| demand.max_paths = max_paths);
            problem.set_split_steps(steps).unwrap();
            let rounded = solved(&problem, &options);
            assert_near(rounded.value.unwrap(), fractional, 0.05);
            assert_near(rounded.price_bound.or(rounded.bound).unwrap(), fractional, 2e-3);
        }
    }
}
