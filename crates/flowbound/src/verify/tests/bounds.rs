use super::*;
use crate::{DemandId, Penalty};

#[test]
fn throughput_is_bounded_by_the_budget_and_what_each_demand_gains() {
    let (problem, optimal) = two_classes();
    assert_proves(&problem, &optimal, 40.0);
    // The urgent demand gains 1 on each of the 29 Mbit/s that can leave A.
    assert_proves(&problem, &edited(&optimal, |s| s.links[0].price = 2.0), 30.0 + 29.0);
    assert_fault(&problem, &edited(&optimal, |s| s.links[0].price = 3.1), "prove only 41");
    assert_fault(&problem, &edited(&optimal, |s| s.links[4].price = -1.0), "its price -1");
}

#[test]
fn a_curved_utility_is_bounded_at_the_rate_where_its_slope_meets_the_price() {
    let polyline = Utility::Piecewise([(0.0, 0.0), (4.0, 8.0), (30.0, 9.0)].into());
    for (utility, gain) in [
        (Utility::Log { scale: 2.0 }, 5.0_f64.ln() - 0.8),
        (Utility::Alpha { alpha: 1.0 }, 10.0_f64.ln() - 1.0),
        (Utility::Alpha { alpha: 0.5 }, 2.0 * 29.0_f64.sqrt() - 2.9),
        (polyline, 8.0 - 0.4),
    ] {
        let problem = problem(Objective::Throughput, &[&|d| d.with_utility(utility.clone())]);
        assert_proves(&problem, &solution(&problem, &[&[(1.0, FAST)]], [0.1; 2], 0.0), 2.0 + gain);
    }
}

#[test]
fn inflated_prices_buy_no_tolerance() {
    let problem = problem(Objective::Throughput, &[&|d| d.with_min_rate(10.0).with_max_delay(5.0), &|d| d]);
    let half = solution(&problem, &[&[(10.0, FAST)], &[]], [1e20, 1.0], 10.0);
    assert_fault(&problem, &half, "the link prices prove only");
}

#[test]
fn rounding_at_a_huge_price_on_a_full_link_proves_nothing() {
    let fixed =
        |rate| move |d: Demand| d.with_rate(rate).with_min_rate(rate).with_max_delay(5.0).with_weight(9.0);
    let (idle, slow): (&[_], &[_]) = (&[], &[(1.0, SLOW)]);
    for (objective, last, claim) in [
        (Objective::Throughput, idle, 90.0),
        (Objective::WorstThroughput, idle, 0.0),
        (Objective::MaxMin, idle, 0.0),
        (Objective::TotalDelay, slow, 50.0),
        (Objective::Delay, slow, 50.0),
    ] {
        let problem = problem(objective, &[&fixed(3.0), &fixed(7.0), &|d| d.with_rate(1.0)]);
        for price in (1..20).map(|step| 1e20 * f64::from(step) / 7.0) {
            let flow = [&[(3.0, FAST)], &[(7.0, FAST)], last];
            let forged = solution(&problem, &flow, [price, 100.0], claim);
            assert_fault(&problem, &forged, "the link prices prove only");
        }
    }
}

#[test]
fn a_fair_demand_with_no_route_makes_both_value_and_bound_minus_infinity() {
    let fair = |demand: Demand| demand.with_utility(Utility::Alpha { alpha: 1.0 });
    for objective in [Objective::Throughput, Objective::WorstThroughput] {
        let cut_off = problem(objective, &[&|d| fair(d).with_max_delay(0.5)]);
        let starved = solution(&cut_off, &[&[]], [0.0; 2], f64::NEG_INFINITY);
        let from_json = edited(&starved, |s| (s.value, s.bound) = (None, None));
        for solution in [starved, from_json] {
            assert_holds(&cut_off, &solution);
            assert_fault(&problem(objective, &[&fair]), &solution, "the link prices prove only");
        }
    }
}

#[test]
fn a_relaxed_flow_keeps_its_infinite_bound_through_a_file() {
    let fair = |demand: Demand| demand.with_utility(Utility::Alpha { alpha: 1.0 });
    let needy = |demand: Demand| demand.with_min_rate(4.0);
    let cut_off = problem(Objective::Throughput, &[&|d| fair(d).with_max_delay(0.5), &needy]);
    let trimmed = solution(&cut_off, &[&[], &[(2.0, FAST)]], [0.0; 2], f64::NEG_INFINITY);
    let from_json = edited(&trimmed, |s| {
        (s.algorithm, s.epsilon, s.status, s.bound) = (Algorithm::Pass, Some(0.5), Status::Relaxed, None);
    });
    assert_holds(&cut_off, &from_json);
    assert_fault(&problem(Objective::Throughput, &[&fair, &needy]), &from_json, "the link prices prove only");
}

#[test]
fn worst_throughput_is_bounded_where_the_budget_runs_out() {
    let mut problem = problem(Objective::WorstThroughput, &[&|d| d, &|d| d.with_weight(3.0)]);
    let some = solution(&problem, &[&[(1.0, FAST)], &[(8.0, SLOW)]], [0.75; 2], 0.0);
    assert_proves(&problem, &some, 15.0);
    problem.update_demand(DemandId::new(1), |demand| demand.min_rate = Some(8.0)).unwrap();
    assert_proves(&problem, &some, 12.0);
    problem.update_demand(DemandId::new(0), |demand| demand.rate = Some(7.0)).unwrap();
    assert_proves(&problem, &some, 7.0);
}

#[test]
fn a_spent_budget_buys_nothing_however_low_the_prices() {
    let fair = |demand: Demand| demand.with_utility(Utility::Alpha { alpha: 1.0 });
    let full = problem(Objective::WorstThroughput, &[&|d| d.with_min_rate(20.0), &fair]);
    for price in [1.0, 0.25, 2_f64.powi(-80)] {
        let starved = solution(&full, &[&[(10.0, FAST), (10.0, SLOW)], &[]], [price; 2], f64::NEG_INFINITY);
        assert_holds(&full, &starved);
    }
}

#[test]
fn worst_throughput_inverts_every_kind_of_utility() {
    let alphas = [0.5, 1.0, 2.0].map(|alpha| Utility::Alpha { alpha });
    let others =
        [Utility::Log { scale: 2.0 }, Utility::Piecewise([(0.0, 0.0), (4.0, 8.0), (30.0, 9.0)].into())];
    for utility in alphas.into_iter().chain(others) {
        let problem =
            problem(Objective::WorstThroughput, &[&|d| d.with_utility(utility.clone()).with_weight(2.0)]);
        assert_proves(
            &problem,
            &solution(&problem, &[&[(1.0, FAST)]], [1.0; 2], 0.0),
            2.0 * utility.value(20.0),
        );
    }
}

#[test]
fn congestion_is_bounded_by_payment_over_budget_and_may_pass_one() {
    let problem = problem(Objective::Congestion, &[&|d| d.with_rate(30.0)]);
    let even = solution(&problem, &[&[(15.0, FAST), (15.0, SLOW)]], [7.0; 2], 1.5);
    assert_proves(&problem, &even, 1.5);
    assert_proves(&problem, &edited(&even, |s| s.links[1].price = 14.0), 1.0);
    assert_fault(&problem, &solution(&problem, &[&[(30.0, FAST)]], [0.0; 2], 1.5), "prove only 0");
}

#[test]
fn a_delay_bound_beyond_the_prices_is_noted_only_where_it_can_rest_on_branching() {
    let idle = |demand: Demand| demand.with_penalty(Penalty::Piecewise([(0.0, 2.0), (1.0, 3.0)].into()));
    let problem = problem(Objective::Delay, &[&|d| d.with_rate(8.0), &|d| d.with_rate(8.0), &idle]);
    let optimal = solution(&problem, &[&[(8.0, FAST)], &[(8.0, SLOW)], &[]], [1.0, 0.0], 12.0);
    assert_proves(&problem, &optimal, 9.0 + 9.0 + 2.0 - 10.0);

    let branched = edited(&optimal, |s| s.price_bound = Some(10.0));
    let verdict = verify(&problem, &branched);
    assert_eq!((verdict.holds(), verdict.proved_bound()), (true, Some(10.0)));
    assert!(verdict.notes()[0].contains("prove a bound of 10; the rest of the stated 12 rests on branching"));
    assert_fault(
        &problem,
        &edited(&branched, |s| s.price_bound = Some(10.1)),
        "price_bound is stated as 10.1",
    );
    assert_fault(&problem, &edited(&branched, |s| s.algorithm = Algorithm::PassT), "bound is stated as 12");
    assert_fault(&problem, &edited(&branched, |s| s.bound = Some(12.1)), "beats its own bound");
}

#[test]
fn worst_delay_is_bounded_by_the_first_level_that_the_budget_allows() {
    let problem =
        problem(Objective::WorstDelay, &[&|d| d.with_rate(8.0), &|d| d.with_rate(8.0).with_weight(2.0)]);
    let optimal = solution(&problem, &[&[(8.0, SLOW)], &[(8.0, FAST)]], [1.0, 0.0], 9.0);
    assert_proves(&problem, &optimal, 9.0);
    assert_proves(&problem, &edited(&optimal, |s| s.links[0].price = 0.0), 2.0);
}

#[test]
fn infeasibility_needs_a_missing_route_or_prices_that_overrun_the_budget() {
    let needing =
        |objective, rate, limit| problem(objective, &[&|d| d.with_min_rate(rate).with_max_delay(limit)]);
    for (objective, rate, limit, prices, is_proved) in [
        (Objective::Throughput, 1.0, 0.5, [0.0, 0.0], true),
        (Objective::Congestion, 1.0, 0.5, [0.0, 0.0], true),
        (Objective::Throughput, 0.0, 0.5, [0.0, 0.0], false),
        (Objective::Delay, 20.00001, 9.0, [1.0, 1.0], true),
        (Objective::Delay, 20.00001, 9.0, [1.0, 0.9], false),
        (Objective::Delay, 20.0, 9.0, [0.1, 0.1], false),
        (Objective::Throughput, 11.0, 8.0, [1.0, 0.0], true),
        (Objective::Congestion, 11.0, 8.0, [1.0, 0.0], false),
    ] {
        let problem = needing(objective, rate, limit);
        assert_eq!(
            verify(&problem, &infeasible(&problem, prices)).holds(),
            is_proved,
            "{objective} {rate} {limit}"
        );
    }
    let problem = needing(Objective::Delay, 30.0, 9.0);
    assert_fault(&problem, &edited(&infeasible(&problem, [1.0; 2]), |s| s.reason = None), "no reason");
}

#[test]
fn an_unknown_status_claims_only_its_bound() {
    let (problem, _) = two_classes();
    assert_holds(&problem, &Solution::default());
    let stopped = edited(&infeasible(&problem, [3.0, 1.0]), |s| s.status = Status::Unknown);
    assert_holds(&problem, &edited(&stopped, |s| s.bound = Some(40.0)));
    assert_fault(&problem, &edited(&stopped, |s| s.bound = Some(39.0)), "prove only 40");
}

#[test]
fn max_min_is_valued_and_bounded_by_its_least_rate_over_weight() {
    let curved = |demand: Demand| demand.with_weight(3.0).with_utility(Utility::Log { scale: 1.0 });
    let mut problem = problem(Objective::MaxMin, &[&|d| d, &curved, &|d| d.with_weight(0.0)]);
    let some = solution(&problem, &[&[(4.0, FAST)], &[(6.0, SLOW)], &[]], [0.5; 2], 5.0);
    assert_eq!(some.value, Some(2.0));
    assert_fault(&problem, &edited(&some, |s| s.value = Some(0.0)), "the value is 2, not 0");
    assert!(verify(&problem, &some).notes()[0].contains("higher levels are not checked"));
    assert_proves(&problem, &some, 5.0);
    problem.update_demand(DemandId::new(2), |demand| demand.min_rate = Some(4.0)).unwrap();
    let flow: [&[_]; 3] = [&[(4.0, FAST)], &[(6.0, SLOW)], &[(4.0, FAST)]];
    assert_proves(&problem, &solution(&problem, &flow, [0.5; 2], 0.0), 4.0);
}
