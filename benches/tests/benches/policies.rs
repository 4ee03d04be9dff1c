//! The policies that are laid over a problem, and the measure of fairness.

use std::collections::BTreeSet;

use flowbound::{Demand, Link, Objective, Problem};
use flowbound_benches::fairness::Fairness;
use flowbound_benches::fixtures::wan;
use flowbound_benches::policy::{Policy, fewest_hops};
use flowbound_model::tolerance::meets_delay;
use flowbound_oracle::{random_linear_problem, simple_paths};

fn with(policy: Policy, mut problem: Problem) -> Problem {
    policy.apply(&mut problem).unwrap();
    problem
}

#[test]
fn the_hop_limit_is_two_above_the_fewest_hops_within_the_delay_limit() {
    let mut builder = Problem::builder();
    let [a, b, c] = ["A", "B", "C"].map(|name| builder.node(name));
    for (from, to, delay) in [(a, c, 9.0), (a, b, 1.0), (b, c, 1.0)] {
        builder.add_link(Link::new(from, to, 1.0, delay));
    }
    for limit in [9.0, 8.0, 1.0] {
        builder.add_demand(Demand::new(a, c).with_max_delay(limit));
    }
    let problem = with(Policy::HopLimit, builder.build().unwrap());
    assert_eq!(problem.demands().iter().map(|it| it.max_hops).collect::<Vec<_>>(), [Some(3), Some(4), None]);
}

#[test]
fn the_fewest_hops_agree_with_listed_paths_on_awkward_problems() {
    for seed in 0..200 {
        let problem = random_linear_problem(seed, Objective::Throughput);
        let listed = |demand: &Demand| {
            let mut routes = simple_paths(&problem, demand.from, demand.to);
            routes.retain(|route| demand.max_delay.is_none_or(|limit| meets_delay(route.delay, limit)));
            routes.iter().map(|route| route.links.len() as u32).min()
        };
        assert_eq!(fewest_hops(&problem), problem.demands().iter().map(listed).collect::<Vec<_>>(), "{seed}");
    }
}

#[test]
fn each_tag_is_on_its_share_of_the_links_both_ways_and_each_demand_avoids_one() {
    let problem = with(Policy::Avoid(0.1), wan(40));
    assert_eq!(problem, with(Policy::Avoid(0.1), wan(40)));
    assert!(problem.demands().iter().all(|demand| demand.avoid.len() == 1));
    let tags: BTreeSet<_> = problem.demands().iter().map(|demand| &demand.avoid[0]).collect();
    let ends_of = |tag: &String| -> BTreeSet<_> {
        problem.links().iter().filter(|link| link.tags.contains(tag)).map(|it| (it.from, it.to)).collect()
    };
    let sets: BTreeSet<_> = tags.into_iter().map(ends_of).collect();
    assert_eq!(sets.len(), 10);
    for ends in sets {
        assert!((ends.len() as f64 - 0.1 * problem.links().len() as f64).abs() <= 1.0, "{ends:?}");
        assert!(ends.iter().all(|&(from, to)| ends.contains(&(to, from))), "{ends:?}");
    }
}

#[test]
fn there_are_three_classes() {
    let classes: BTreeSet<_> =
        with(Policy::Classes, wan(10)).demands().iter().map(|it| it.priority).collect();
    assert_eq!(classes, BTreeSet::from([0, 1, 2]));
}

#[test]
fn rates_become_weights_only_where_every_demand_has_one() {
    let mut problem = with(Policy::RateWeights, wan(10));
    assert!(problem.demands().iter().all(|demand| Some(demand.weight) == demand.rate));
    problem.update_demand(flowbound::DemandId::new(0), |demand| demand.rate = None).unwrap();
    assert!(Policy::RateWeights.apply(&mut problem).unwrap_err().to_string().contains("no rate"));
}

#[test]
fn fairness_counts_too_much_like_too_little_and_two_zeros_as_equal() {
    let fairness = Fairness::of(&[1.0, 8.0, 0.0], &[2.0, 2.0, 0.0]);
    assert!((fairness.overall - 0.5).abs() < 1e-12 && fairness.lone_zeros == 0, "{fairness:?}");
}

#[test]
fn a_lone_zero_makes_fairness_zero_and_is_counted() {
    let expected = Fairness { overall: 0.0, lone_zeros: 2, of_the_rest: Some(1.0) };
    assert_eq!(Fairness::of(&[0.0, 1.0, 3.0], &[1.0, 0.0, 3.0]), expected);
    assert_eq!(Fairness::of(&[0.0], &[1.0]).of_the_rest, None);
}
