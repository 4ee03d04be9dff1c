use flowbound_model::tolerance::delay_allowance;
use flowbound_oracle::{Dice, cheapest_within, permitted_paths, random_problem, simple_paths, with_rules};

use super::*;
use crate::verify::bound::slowest_allowed;
use crate::{Link, NodeId, Penalty};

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

/// Eleven nodes in a row, where a link that skips some costs about as much as the hops that it saves.
fn row_with_shortcuts(seed: u64) -> Problem {
    let (mut dice, mut builder) = (Dice::new(seed), Problem::builder());
    let nodes: Vec<NodeId> = (0..11).map(|index| builder.node(&index.to_string())).collect();
    for (from, span) in (0..10).flat_map(|from| [1, 1, 2, 3].map(|span| (from, span))) {
        if let Some(&to) = nodes.get(from + span).filter(|_| dice.chance(0.7)) {
            builder.add_link(Link::new(nodes[from], to, 1.0, span as f64 * dice.between(0.5, 6.5)));
        }
    }
    for &to in &nodes[7..] {
        let mut demand = Demand::new(nodes[0], to).with_weight(dice.pick(&[0.0, 0.0, 0.3, 4.0]));
        demand.max_delay = dice.chance(0.8).then(|| dice.between(20.0, 35.0));
        builder.add_demand(demand.with_penalty(Penalty::Power { exponent: dice.pick(&[1.0, 1.5]) }));
    }
    builder.build().unwrap()
}

#[test]
fn costs_under_avoid_and_max_hops_are_those_of_brute_force_or_below_them_when_cut_short() {
    let mut changed = 0;
    for seed in 0..1200 {
        let problem =
            with_rules(if seed % 2 == 0 { random_problem(seed) } else { row_with_shortcuts(seed) }, seed);
        let prices = random_prices(&problem, seed);
        let [exact, rough @ ..] = [FIRST_LABELS, 0, 1, 3].map(|label_limit| {
            Search { label_limit, ..Search::new(&problem, &prices, &[]) }
                .least_costs(|demand| Some(Query::price_and_penalty(slowest_allowed(demand), 0.5, demand)))
        });
        for (index, demand) in problem.demands().iter().enumerate() {
            let least_over = |routes: Vec<flowbound_oracle::Route>| {
                let costs =
                    routes.iter().filter(|route| route.delay <= slowest_allowed(demand)).map(|route| {
                        let price: f64 = route.links.iter().map(|link| prices[link.index()]).sum();
                        0.5 * price + demand.weight * demand.penalty.value(route.delay)
                    });
                costs.reduce(f64::min)
            };
            let truth = least_over(permitted_paths(&problem, demand));
            assert_near(exact[index], truth, seed);
            for rough in rough.iter().filter(|_| truth.is_some()) {
                assert_near(rough[index].zip(truth).map(|(rough, truth)| rough.max(truth)), truth, seed);
            }
            changed += usize::from(truth != least_over(simple_paths(&problem, demand.from, demand.to)));
        }
    }
    assert!(changed > 500, "the rules changed only {changed} costs");
}
