//! Classes, served one after another.

use flowbound::{Algorithm, Demand, Error, Objective, Problem, Status, Utility, solve};
use flowbound_oracle::{optimum, random_problem_for, with_priorities};

use crate::networks::{grid, sketch, with_demands, with_objective};
use crate::support::*;
use crate::truth::{MAXIMISED, assert_best, problem_of_straight_pieces, rates};

/// Bulk traffic comes first in the list and is worth more, but voice comes first by priority.
fn bulk_and_voice(objective: Objective) -> Problem {
    let bulk = |demand: Demand| demand.with_weight(9.0).with_priority(1).with_min_rate(1.0).with_rate(8.0);
    let voice = |demand: Demand| demand.with_rate(7.0);
    sketch(objective, &[("A", "B", 10.0, 1.0)], &[("A", "B", &bulk), ("A", "B", &voice)])
}

#[test]
fn each_class_gets_the_most_that_the_earlier_ones_leave() {
    for_seeds_and(200, &[1014, 1750], |seed| {
        let problem = with_priorities(problem_of_straight_pieces(seed, MAXIMISED[seed as usize % 2]), seed);
        for strategy in STRATEGIES {
            assert_best(&problem, &solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy)));
        }
    });
}

#[test]
fn under_any_utility_the_first_class_loses_nothing_to_the_later_ones() {
    for_seeds_and(100, &[1773], |seed| {
        let problem = with_priorities(random_problem_for(seed, Objective::Throughput), seed);
        let solution =
            solved(&problem, &precise(Algorithm::Exact).with_strategy(STRATEGIES[seed as usize % 2]));
        let first = problem.demands().iter().map(|demand| demand.priority).min();
        let alone =
            with_demands(&problem, |_, demand| demand.weight *= f64::from(Some(demand.priority) == first));
        assert_matches(
            solution.classes.first().map(|class| class.value).or(solution.value),
            optimum(&alone).unwrap(),
        );
    });
}

#[test]
fn an_earlier_class_is_rerouted_to_make_room() {
    let links = [("A", "B", 10.0, 1.0), ("A", "B", 10.0, 9.0)];
    let urgent = |demand: Demand| demand.with_priority(1).with_max_delay(5.0);
    for objective in MAXIMISED {
        let problem = sketch(objective, &links, &[("A", "B", &|it| it.with_rate(10.0)), ("A", "B", &urgent)]);
        rates(&exact(&problem)).into_iter().for_each(|rate| assert_matches(Some(rate), Some(10.0)));
    }
}

#[test]
fn exact_and_greedy_serve_the_classes_in_order() {
    for objective in MAXIMISED {
        for algorithm in [Algorithm::Exact, Algorithm::Greedy] {
            let solution = solved(&bulk_and_voice(objective), &precise(algorithm));
            rates(&solution)
                .into_iter()
                .zip([3.0, 7.0])
                .for_each(|(rate, truth)| assert_near(rate, truth, 1e-5));
            assert!(
                solution.classes.iter().all(|class| class.bound.is_some() == (algorithm == Algorithm::Exact))
            );
        }
    }
}

#[test]
fn the_pass_family_refuses_classes_and_fixed_rates_have_none() {
    for algorithm in [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT] {
        let answer = solve(&bulk_and_voice(Objective::Throughput), &precise(algorithm));
        assert!(matches!(&answer, Err(Error::Options(why)) if why.contains("priorit")), "{answer:?}");
    }
    let fixed = exact(&bulk_and_voice(Objective::TotalDelay));
    assert!(fixed.classes.is_empty() && fixed.notes.concat().contains("priorit"), "{:?}", fixed.notes);
}

#[test]
fn both_methods_close_every_classes_gap_on_a_grid_too_large_to_list() {
    let classed = with_demands(&grid(23, [8, 8], 180), |index, demand| demand.priority = index as u32 % 3);
    for objective in [Objective::Throughput, Objective::WorstThroughput] {
        let [by_lp, first_order] = STRATEGIES.map(|strategy| {
            let options = precise(Algorithm::Exact).with_gap(1e-3).with_strategy(strategy);
            let solution = solved(&with_objective(&classed, objective), &options);
            assert_eq!(solution.status, Status::Optimal, "{objective} {strategy:?}: {:?}", solution.gap);
            solution.classes[0].value
        });
        assert_near(first_order, by_lp, 2e-3);
    }
}

#[test]
fn a_class_far_smaller_than_the_rounding_of_an_earlier_one_has_a_true_bound() {
    for (weight, rate) in [(7e-16, 4.2e-29), (1.0, 4e-26), (1e-9, 3e-17)] {
        let first = |demand: Demand| {
            demand.with_rate(3.7).with_weight(weight).with_utility(Utility::Log { scale: 39.0 })
        };
        let speck = |demand: Demand| demand.with_rate(rate).with_weight(0.029).with_priority(1);
        let problem =
            sketch(Objective::Throughput, &[("A", "B", 7.0, 1.0)], &[("A", "B", &first), ("A", "B", &speck)]);
        assert_eq!(exact(&problem).status, Status::Optimal);
    }
}

#[test]
fn a_class_that_could_live_on_the_tolerance_of_an_earlier_one_has_a_true_bound() {
    let links = [(1.2e-7, 0.0), (1.0, 1.0), (1.0, 0.0), (2.3e-11, 1.0)].map(|it| ("A", "B", it.0, it.1));
    let precious = |it: Demand| it.with_rate(1.4e-9).with_weight(4.5e9).with_priority(1);
    let solution =
        exact(&sketch(Objective::Throughput, &links, &[("A", "B", &precious), ("A", "B", &|it| it)]));
    assert_near(solution.classes[0].value, 2.0, 1e-6);
    assert!(solution.classes[1].bound.unwrap() >= solution.classes[1].value);
}

#[test]
fn a_later_class_that_is_worth_a_hundred_orders_more_still_has_a_certificate() {
    let first = |it: Demand| it.with_rate(50.0);
    let steep =
        |it: Demand| it.with_rate(1.4e-5).with_utility(Utility::Alpha { alpha: 20.0 }).with_priority(1);
    let links = [("A", "B", 44.0, 1.0), ("A", "C", 1.0, 1.0)];
    let solution = exact(&sketch(Objective::Throughput, &links, &[("A", "B", &first), ("A", "C", &steep)]));
    assert_near(solution.demands[0].rate, 44.0, 1e-6);
    assert_near(solution.demands[1].rate, 1.4e-5, 1e-6);
}
