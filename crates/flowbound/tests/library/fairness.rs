//! Max-min fairness.

use flowbound::generate::Wan;
use flowbound::{Algorithm, Demand, Objective, Options, Status, Strategy};
use flowbound_oracle::{optimum, random_problem_for, with_priorities};

use crate::networks::{sketch, with_demands, with_objective};
use crate::support::*;
use crate::truth::{assert_best, rates};

/// The geometric mean of each rate's ratio to the true one, the lesser over the greater.
fn fairness(found: &[f64], truth: &[f64]) -> f64 {
    let log_ratio = |(a, b): (&f64, &f64)| if a == b { 0.0 } else { (a.min(*b) / a.max(*b)).ln() };
    (found.iter().zip(truth).map(log_ratio).sum::<f64>() / truth.len() as f64).exp()
}

#[test]
fn every_level_is_exact_on_small_problems_with_or_without_classes() {
    for_seeds(200, |seed| {
        let problem = random_problem_for(seed, Objective::MaxMin);
        let problem = if seed % 2 == 0 { problem } else { with_priorities(problem, seed) };
        assert_best(&problem, &exact(&problem));
    });
}

#[test]
fn the_first_order_method_proves_the_least_level() {
    for_seeds(100, |seed| {
        let problem = random_problem_for(seed, Objective::MaxMin);
        let solution = solved(&problem, &precise(Algorithm::Exact).with_strategy(Strategy::WarmUp));
        assert_optimum(&solution, optimum(&problem).unwrap());
    });
}

#[test]
fn the_first_order_method_is_nearly_as_fair_as_the_lp() {
    for (nodes, seed, by_share) in [(30, 1, false), (45, 2, true), (60, 3, false)] {
        let network =
            Wan::new(nodes).with_demands(4 * nodes).with_load(3.0).with_seed(seed).generate().unwrap();
        let problem = with_demands(&with_objective(&network, Objective::MaxMin), |_, demand| {
            demand.weight = if by_share { demand.rate.unwrap() } else { 1.0 };
        });
        let truth = rates(&solved(&problem, &precise(Algorithm::Exact).with_strategy(Strategy::Master)));
        let found = solved(&problem, &Options::new().with_threads(1).with_strategy(Strategy::WarmUp));
        let asked: Vec<_> = problem.demands().iter().map(|demand| demand.rate.unwrap()).collect();
        assert!(fairness(&asked, &truth) < 0.95, "capacity must be short for this test to tell");
        let fairness = fairness(&rates(&found), &truth);
        assert!(
            fairness >= 0.995 && found.status == Status::Optimal,
            "{nodes}: {fairness}, {}",
            found.status
        );
    }
}

/// Shares of what was asked lie close together, so a few windows settle nearly every rate. The LP is out of
/// reach at this size, and longer windows stand in for it.
#[test]
fn thousands_of_demands_that_fill_at_nearly_one_level_are_served_fairly() {
    let network = with_objective(&Wan::new(500).with_demands(5000).generate().unwrap(), Objective::MaxMin);
    let problem = with_demands(&network, |_, demand| demand.weight = demand.rate.unwrap());
    let reference = solved(&problem, &Options::new().with_param("max_min.rounds=72").unwrap());
    let fairness = fairness(&rates(&solved(&problem, &Options::new())), &rates(&reference));
    assert!(fairness >= 0.995, "{fairness}");
}

#[test]
fn a_demand_with_no_route_or_no_weight_holds_nobody_back() {
    let plain = |demand: Demand| demand;
    let problem = sketch(
        Objective::MaxMin,
        &[("A", "B", 12.0, 1.0), ("B", "C", 20.0, 1.0)],
        &[
            ("C", "A", &plain),
            ("A", "C", &|demand| demand.with_weight(2.0)),
            ("A", "B", &plain),
            ("A", "B", &|demand| demand.with_weight(0.0)),
            ("B", "C", &|demand| demand.with_weight(0.0)),
        ],
    );
    for strategy in STRATEGIES {
        let solution = solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy));
        assert_optimum(&solution, Some(0.0));
        let is_near = |(rate, truth): (&f64, f64)| (rate - truth).abs() < 0.02;
        assert!(
            rates(&solution).iter().zip([0.0, 8.0, 4.0, 0.0, 12.0]).all(is_near),
            "{:?}",
            rates(&solution)
        );
    }
}
