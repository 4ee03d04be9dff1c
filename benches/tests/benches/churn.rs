//! The edits between solves, and the measure of moved traffic.

use flowbound::{LinkId, Path, Routing, Solution};
use flowbound_benches::churn::{DRIFT, drift_rates, moved_share};
use flowbound_benches::fixtures;

/// One demand, with a path over each link.
fn flow(rates: &[f64]) -> Solution {
    let path = |(index, &rate)| Path::new(rate, 1.0, vec![LinkId::new(index)]);
    let mut solution = Solution::default();
    solution.demands = vec![Routing::new(rates.iter().enumerate().map(path).collect())];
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
fn traffic_has_moved_only_if_it_changed_its_path() {
    let before = flow(&[6.0, 4.0]);
    assert_eq!(moved_share(&before, &flow(&[3.0, 4.0, 3.0])), 0.3);
    assert_eq!(moved_share(&before, &flow(&[9.0, 4.0])), 0.0);
    assert_eq!(moved_share(&before, &flow(&[6.0])), 0.0);
}
