//! Utilities and penalties of the user's own.

use std::cell::OnceCell;
use std::sync::Arc;
use std::time::Duration;

use flowbound::failures::{Failure, FailureKind, Study};
use flowbound::{Algorithm, ConcaveUtility, ConvexPenalty, Objective, Options, Penalty, Utility};
use flowbound_oracle::{optimum, relaxation};

use crate::networks::{linear_problem, sketch, with_demands};
use crate::support::*;

/// 1 - exp(-rate / 8).
#[derive(Debug)]
struct Saturating;

impl ConcaveUtility for Saturating {
    fn value(&self, rate: f64) -> f64 {
        -(-rate / 8.0).exp_m1()
    }

    fn slope(&self, rate: f64) -> f64 {
        (-rate / 8.0).exp() / 8.0
    }
}

/// The square of the delay beyond 5 ms.
#[derive(Debug)]
struct Lateness;

impl ConvexPenalty for Lateness {
    fn value(&self, delay: f64) -> f64 {
        (delay - 5.0).max(0.0).powi(2)
    }

    fn slope(&self, delay: f64) -> f64 {
        2.0 * (delay - 5.0).max(0.0)
    }
}

#[test]
fn a_custom_utility_shares_a_link_where_the_slopes_meet() {
    let own = Utility::Custom(Arc::new(Saturating));
    let problem = sketch(
        Objective::Throughput,
        &[("A", "B", 20.0, 1.0)],
        &[("A", "B", &|d| d.with_utility(own.clone()).with_weight(16.0)), ("A", "B", &|d| d)],
    );
    let (solution, share) = (exact(&problem), 8.0 * 2.0_f64.ln());
    assert_optimum(&solution, Some(8.0 + 20.0 - share));
    assert_near(solution.demands[0].rate, share, 1e-2);
}

#[test]
fn custom_curves_reach_the_true_optimum() {
    for_seeds_and(150, &[2277], |seed| {
        let problem = with_demands(&linear_problem(seed), |index, demand| {
            if index != 1 {
                demand.utility = Utility::Custom(Arc::new(Saturating));
                demand.penalty = Penalty::Custom(Arc::new(Lateness));
            }
        });
        assert_optimum(&exact(&problem), optimum(&problem).unwrap());
        assert_relaxation(&solved(&problem, &precise(Algorithm::Pass)), relaxation(&problem).unwrap());
    });
}

/// Linear. Each thread that asks for a slope holds a share of it until that thread ends.
#[derive(Debug)]
struct Witness(Arc<()>);

/// Slow to let go, so that a thread which nobody waits for is caught.
struct Share(#[expect(dead_code, reason = "it is only counted")] Arc<()>);

impl Drop for Share {
    fn drop(&mut self) {
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl ConcaveUtility for Witness {
    fn value(&self, rate: f64) -> f64 {
        rate
    }

    fn slope(&self, _: f64) -> f64 {
        thread_local!(static SHARE: OnceCell<Share> = const { OnceCell::new() });
        SHARE.with(|share| _ = share.get_or_init(|| Share(Arc::clone(&self.0))));
        1.0
    }
}

#[test]
fn no_thread_outlives_a_study_of_failures() {
    let threads = Arc::new(());
    let own = Utility::Custom(Arc::new(Witness(Arc::clone(&threads))));
    let links = [("A", "B", 20.0, 1.0), ("A", "B", 10.0, 2.0)];
    let problem = sketch(Objective::Throughput, &links, &[("A", "B", &|d| d.with_utility(own.clone()))]);
    let study = Study::new(&problem, &Options::new().with_threads(2)).unwrap();
    let before = Arc::strong_count(&threads);
    assert_eq!(study.run(&Failure::all(&problem, &[FailureKind::Link]), None).unwrap().rows.len(), 2);
    assert_eq!(Arc::strong_count(&threads), before);
}
