use flowbound_model::tolerance::delay_allowance;
use flowbound_oracle::{Dice, cheapest_within, random_problem, simple_paths};

use super::*;
use crate::verify::bound::slowest_allowed;
use crate::{Link, Penalty};

fn assert_near(found: Option<f64>, truth: Option<f64>, seed: u64) {
    let is_near = |(found, truth): (f64, f64)| (found - truth).abs() <= 1e-12 * truth.max(1.0);
    assert!(found == truth || found.zip(truth).is_some_and(is_near), "seed {seed}: {found:?}, not {truth:?}");
}

/// Dearer on faster links, so that limits bind.
fn random_prices(problem: &Problem, seed: u64) -> Vec<f64> {
    let mut dice = Dice::new(seed);
    problem.links().iter().map(|link| dice.pick(&[0.0, 1.0, 2.0, 7.3]) * (20.0 - link.delay)).collect()
}

/// Each stage is crossed free but slowly, or at once for a price equal to the delay saved, so that all
/// 2^stages paths lie on one line and none dominates another.
fn ladder(stages: usize, limit: f64) -> (Problem, Vec<f64>) {
    let (mut builder, mut prices) = (Problem::builder(), Vec::new());
    let nodes: Vec<_> = (0..=stages).map(|index| builder.node(&index.to_string())).collect();
    for (stage, ends) in nodes.windows(2).enumerate() {
        let size = 2.0_f64.powi(stage as i32);
        builder.add_link(Link::new(ends[0], ends[1], 1.0, size));
        builder.add_link(Link::new(ends[0], ends[1], 1.0, 0.0));
        prices.extend([0.0, size]);
    }
    builder.add_demand(Demand::new(nodes[0], nodes[stages]).with_max_delay(limit));
    (builder.build().unwrap(), prices)
}

#[test]
fn prices_are_those_of_brute_force() {
    for seed in 0..1500 {
        let problem = random_problem(seed);
        let prices = random_prices(&problem, seed);
        let found =
            Search::new(&problem, &prices, &[]).least_costs(|d| Some(Query::price(slowest_allowed(d))));
        for (demand, found) in problem.demands().iter().zip(found) {
            let limit = demand.max_delay.unwrap_or(f64::INFINITY);
            assert_near(found, cheapest_within(&problem, &prices, demand.from, demand.to, limit), seed);
        }
    }
}

#[test]
fn costs_with_penalties_are_those_of_brute_force_or_below_them_when_cut_short() {
    let mut weaker = 0;
    for seed in 0..1500 {
        let problem = random_problem(seed);
        let prices = random_prices(&problem, seed);
        let costs_with = |label_limit| {
            Search { label_limit, ..Search::new(&problem, &prices, &[]) }
                .least_costs(|demand| Some(Query::price_and_penalty(slowest_allowed(demand), 0.5, demand)))
        };
        for ((demand, exact), rough) in
            problem.demands().iter().zip(costs_with(FIRST_LABELS)).zip(costs_with(0))
        {
            let truth = (simple_paths(&problem, demand.from, demand.to).iter())
                .filter(|route| route.delay <= slowest_allowed(demand))
                .map(|route| {
                    let price: f64 = route.links.iter().map(|link| prices[link.index()]).sum();
                    0.5 * price + demand.weight * demand.penalty.value(route.delay)
                })
                .reduce(f64::min);
            assert_near(exact, truth, seed);
            assert_near(rough.zip(truth).map(|(rough, truth)| rough.max(truth)), truth, seed);
            weaker += usize::from(rough.zip(truth).is_some_and(|(rough, truth)| rough < 0.99 * truth));
        }
    }
    assert!(weaker > 10, "only {weaker} searches were cut short");
}

#[test]
fn a_search_that_is_cut_short_gives_the_hull_and_a_deeper_one_the_truth() {
    let (problem, prices) = ladder(12, 1000.5);
    let mut search = Search { label_limit: 5, ..Search::new(&problem, &prices, &[]) };
    let ask = |demand| Some(Query::price(slowest_allowed(demand)));
    assert_near(search.least_costs(ask)[0], Some(4095.0 - delay_allowance(1000.5)), 0);
    assert!(search.was_cut_short() && search.deepen());
    assert_eq!(search.least_costs(ask), [Some(3095.0)]);
    assert!(!search.was_cut_short() && !search.deepen());
}

#[test]
fn the_hull_under_a_penalty_is_least_between_two_paths() {
    let (problem, prices) = ladder(4, 99.0);
    let demand = problem.demands()[0].clone().with_penalty(Penalty::Power { exponent: 2.0 });
    let mut search = Search { label_limit: 0, ..Search::new(&problem, &prices, &[]) };
    // 5 × (15 - delay) + delay² is least at a delay of 2.5; the paths of 2 and 3 ms cost 69.
    assert_near(
        search.least_costs(|_| Some(Query::price_and_penalty(99.0, 5.0, &demand)))[0],
        Some(68.75),
        0,
    );
}

#[test]
fn a_graph_with_a_trillion_undominated_paths_is_bounded() {
    let limit = 0.4 * 2.0_f64.powi(40);
    let (problem, prices) = ladder(40, limit);
    let found = Search::new(&problem, &prices, &[]).least_costs(|_| Some(Query::price(limit)))[0].unwrap();
    let hull = 2.0_f64.powi(40) - 1.0 - limit;
    assert!(hull - 1e-3 <= found && found <= hull.ceil(), "{found}");
}
