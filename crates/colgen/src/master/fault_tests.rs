//! What the engine does when HiGHS answers Unknown.

use std::iter::{once, repeat, repeat_n};
use std::time::Instant;

use flowbound_model::{Demand, Link, Problem, Stats, Stop, measure, tolerance};

use crate::highs::faults;
use crate::{Call, DelayRule, Hints, Interrupt, Outcome, Params, Settings, Strategy};

/// Three ways from A to B, of which the fastest holds only a sixth of the 60 Mbit/s that can be carried.
fn three_ways(min_rate: f64) -> Problem {
    let mut builder = Problem::builder();
    let (a, b) = (builder.node("A"), builder.node("B"));
    for (capacity, delay) in [(10.0, 1.0), (20.0, 2.0), (30.0, 3.0)] {
        builder.add_link(Link::new(a, b, capacity, delay));
    }
    builder.add_demand(Demand::new(a, b).with_min_rate(min_rate));
    builder.build().unwrap()
}

fn solve(problem: &Problem, failures: impl Iterator<Item = bool> + 'static) -> Outcome {
    solve_by(Strategy::Master, 0.0, problem, failures)
}

fn solve_by(
    strategy: Strategy,
    gap: f64,
    problem: &Problem,
    failures: impl Iterator<Item = bool> + 'static,
) -> Outcome {
    faults::inject(failures);
    let (params, interrupt) = (&Params::default(), Interrupt::default());
    let settings = Settings { gap, threads: 1, strategy, params, interrupt, started: Instant::now() };
    let call = Call { problem, settings, network: &mut None, stats: &mut Stats::default() };
    call.solve(DelayRule::Hard, Hints::default(), &mut |_| {})
}

#[test]
fn a_failed_run_is_tried_again_from_nothing() {
    let problem = three_ways(25.0);
    let outcome = solve(&problem, [true, false].into_iter().cycle());
    assert_eq!((outcome.stop, outcome.lp_failed), (Stop::Finished, false));
    assert!((measure::value(&problem, &outcome.flow.unwrap()) - 60.0).abs() < 1e-9);
}

#[test]
fn lasting_failure_leaves_a_valid_flow_and_a_true_bound() {
    let problem = three_ways(0.0);
    for good_runs in 0..2 {
        let outcome = solve(&problem, repeat_n(false, good_runs).chain(repeat(true)));
        let loads = measure::loads(&problem, &outcome.flow.unwrap());
        assert!(
            loads.iter().zip(problem.links()).all(|(load, link)| tolerance::fits(*load, link.capacity)),
            "{loads:?}"
        );
        assert!(outcome.bound.unwrap() >= 60.0);
        assert_eq!((outcome.stop, outcome.lp_failed), (Stop::Stalled, true));
    }
}

#[test]
fn a_failure_that_the_first_order_method_makes_up_for_is_still_reported() {
    let outcome = solve_by(Strategy::Auto, 1e-3, &three_ways(0.0), repeat(true));
    assert_eq!((outcome.stop, outcome.lp_failed), (Stop::Finished, true));
}

#[test]
fn failure_before_any_flow_is_not_called_infeasibility() {
    let outcome = solve(&three_ways(25.0), once(true).cycle());
    assert_eq!((outcome.flow, outcome.infeasible, outcome.stop), (None, None, Stop::Stalled));
}
