//! The edits between solves, and the measure of moved traffic.

use flowbound::{Link, LinkId, LinkUse, Path, Problem, Routing, Solution};
use flowbound_benches::churn::{DRIFT, drift_rates, fail_link, loaded_links, moved_share};
use flowbound_benches::fixtures;

fn parallel_duplex_links() -> Problem {
    let mut builder = Problem::builder();
    let (a, b) = (builder.node("A"), builder.node("B"));
    for _ in 0..3 {
        builder.add_duplex_link(Link::new(a, b, 1.0, 1.0));
    }
    builder.build().unwrap()
}

/// One demand, with a path over each link.
fn flow(rates: &[f64]) -> Solution {
    let path = |(index, &rate)| Path::new(rate, 1.0, vec![LinkId::new(index)]);
    let mut solution = Solution::default();
    solution.demands = vec![Routing::new(rates.iter().enumerate().map(path).collect())];
    solution.links = vec![LinkUse::default(); rates.len()];
    solution.links.iter_mut().zip(rates).for_each(|(link, &rate)| link.load = rate);
    solution
}

#[test]
fn every_rate_drifts_and_none_too_far() {
    let before = fixtures::wan(20);
    let mut after = before.clone();
    drift_rates(&mut after, 1).unwrap();
    for (old, new) in before.demands().iter().zip(after.demands()) {
        let change = (new.rate.unwrap() / old.rate.unwrap() - 1.0).abs();
        assert!(change > 0.0 && change <= DRIFT, "{change}");
    }
}

#[test]
fn a_failure_takes_both_directions_and_spares_parallel_links() {
    let mut problem = parallel_duplex_links();
    fail_link(&mut problem, LinkId::new(3)).unwrap();
    let capacities: Vec<_> = problem.links().iter().map(|link| link.capacity).collect();
    assert_eq!(capacities, [1.0, 1.0, 0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn only_loaded_links_are_drawn_and_each_pair_once() {
    let drawn = loaded_links(&parallel_duplex_links(), &flow(&[1.0, 1.0, 0.0, 0.0, 0.0, 1.0]), 9, 1);
    let mut pairs: Vec<_> = drawn.iter().map(|link| link.index() / 2).collect();
    pairs.sort_unstable();
    assert_eq!(pairs, [0, 2]);
}

#[test]
fn traffic_has_moved_only_if_it_changed_its_path() {
    let before = flow(&[6.0, 4.0]);
    assert_eq!(moved_share(&before, &flow(&[3.0, 4.0, 3.0])), 0.3);
    assert_eq!(moved_share(&before, &flow(&[9.0, 4.0])), 0.0);
    assert_eq!(moved_share(&before, &flow(&[6.0])), 0.0);
}
