//! Priorities.

use flowbound_model::classes::{gap_scale, priorities, value};

use super::*;
use crate::Class;

/// The prices of links 0 and 1, the multipliers and the bound.
type Certificate<'a> = ([f64; 2], &'a [f64], f64);
type Edit = fn(&mut Solution);

fn classed(problem: &Problem, flow: &[&[(f64, &[usize])]], certificates: &[Certificate<'_>]) -> Solution {
    let (mut solution, mut values) = (solution(problem, flow, [0.0; 2], 0.0), Vec::new());
    for (priority, &(prices, multipliers, bound)) in priorities(problem).into_iter().zip(certificates) {
        let mut class = Class::default();
        (class.priority, class.value) = (priority, value(problem, &solution.demands, priority));
        let gap = gap_scale(problem, priority, &values).gap(class.value, bound);
        (class.bound, class.gap, class.multipliers) = (Some(bound), Some(gap), multipliers.into());
        class.prices = [&prices[..], &[0.0; 5]].concat();
        values.push(class.value);
        solution.classes.push(class);
    }
    (solution.bound, solution.gap) = (None, solution.classes.iter().filter_map(|it| it.gap).reduce(f64::max));
    solution.status = if solution.gap < Some(1e-9) { Status::Optimal } else { Status::Feasible };
    solution
}

/// After `first`, `prices` and `multipliers` prove `bound` for the second class, and nothing stronger.
#[track_caller]
fn assert_second_bound(
    problem: &Problem,
    flow: &[&[(f64, &[usize])]],
    first: Certificate<'_>,
    (prices, multipliers, bound): Certificate<'_>,
) {
    assert_holds(problem, &classed(problem, flow, &[first, (prices, multipliers, bound)]));
    let bolder = classed(problem, flow, &[first, (prices, multipliers, bound * (1.0 - 1e-5))]);
    assert_fault(problem, &bolder, "priority 4: the bound is stated as");
}

/// The first class takes all its 12 Mbit/s, and leaves 8 to a second that is worth three times as much.
fn voice_and_bulk() -> (Problem, Solution) {
    let problem =
        problem(Objective::Throughput, &[&|d| d.with_rate(12.0), &|d| d.with_priority(4).with_weight(3.0)]);
    let flow: [&[_]; 2] = [&[(10.0, FAST), (2.0, SLOW)], &[(8.0, SLOW)]];
    let solution = classed(&problem, &flow, &[([0.0; 2], &[], 12.0), ([3.0; 2], &[3.0], 24.0)]);
    (problem, solution)
}

#[test]
fn each_doctored_figure_of_a_class_is_named() {
    let (problem, honest) = voice_and_bulk();
    assert_eq!((honest.status, honest.value), (Status::Optimal, Some(36.0)));
    assert_holds(&problem, &honest);
    let edits: [(Edit, &str); 17] = [
        (|s| s.classes.clear(), "priorities [], not [0, 4]"),
        (|s| s.classes.reverse(), "priorities [4, 0], not [0, 4]"),
        (|s| s.status = Status::Unknown, "priorities [0, 4], not []"),
        (|s| s.objective = Objective::Delay, "priorities [0, 4], not []"),
        (|s| s.value = Some(12.0), "the value is 36, not 12"),
        (|s| s.bound = Some(99.0), "each class has its own"),
        (|s| s.gap = Some(0.1), "the widest of the classes', 0"),
        (|s| s.gap = None, "the widest of the classes', 0"),
        (|s| s.classes[1].value = 24.1, "priority 4: the value is 24, not 24.1"),
        (|s| s.classes[1].gap = Some(0.1), "priority 4: the gap is 0, not 0.1"),
        (|s| s.classes[0].gap = None, "one of its classes has none"),
        (|s| s.classes[0].bound = None, "priority 0: the status is optimal, but"),
        (|s| s.classes[0].bound = Some(11.0), "priority 0: the flow's value 12 beats"),
        (|s| s.classes[1].prices.truncate(2), "2 prices for 7 directed links"),
        (|s| s.classes[1].multipliers.clear(), "prove only 60"),
        (|s| s.classes[1].multipliers.push(0.0), "2 multipliers, not 1"),
        (|s| s.classes[1].multipliers[0] = -1.0, "its multiplier -1"),
    ];
    for (edit, words) in edits {
        assert_fault(&problem, &edited(&honest, edit), words);
    }
}

#[test]
fn a_malformed_class_gets_faults_and_no_panic() {
    let (problem, honest) = voice_and_bulk();
    let figures: [fn(&mut Class) -> &mut f64; 4] =
        [|c| &mut c.value, |c| c.bound.as_mut().unwrap(), |c| &mut c.prices[0], |c| &mut c.multipliers[0]];
    for figure in figures {
        for odd in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, -1.0, -0.0, 5e-324] {
            let doctored = edited(&honest, |s| *figure(&mut s.classes[1]) = odd);
            assert!(!verify(&problem, &doctored).holds(), "{doctored:?}");
        }
    }
}

#[test]
fn classes_without_bounds_are_feasible_at_best() {
    let (problem, honest) = voice_and_bulk();
    let greedy = edited(&honest, |s| {
        (s.algorithm, s.status, s.gap) = (Algorithm::Greedy, Status::Feasible, None);
        s.classes.iter_mut().for_each(|c| (c.bound, c.gap, c.prices, c.multipliers) = Default::default());
    });
    assert_holds(&problem, &greedy);
    assert_fault(&problem, &edited(&greedy, |s| s.status = Status::Optimal), "no bound near its value");
}

#[test]
fn under_throughput_an_earlier_class_keeps_only_its_value_and_a_later_its_min_rate() {
    let last = |demand: Demand| demand.with_priority(4).with_min_rate(3.0);
    let problem = problem(Objective::Throughput, &[&|d| d, &last]);
    let flow: [&[_]; 2] = [&[(10.0, FAST)], &[(3.0, SLOW)]];
    assert_second_bound(&problem, &flow, ([1.0; 2], &[], 17.0), ([1.0; 2], &[1.0], 10.0));
    let bolder = classed(&problem, &flow, &[([1.0; 2], &[], 16.9), ([1.0; 2], &[1.0], 10.0)]);
    assert_fault(
        &problem,
        &bolder,
        "priority 0: the bound is stated as 16.9, but the link prices prove only 17",
    );
}

#[test]
fn of_an_earlier_value_of_minus_infinity_the_finite_terms_are_kept() {
    let cut_off = |demand: Demand| demand.with_utility(Utility::Alpha { alpha: 1.0 }).with_max_delay(0.5);
    let problem = problem(Objective::Throughput, &[&cut_off, &|d| d, &|d| d.with_priority(4)]);
    let flow: [&[_]; 3] = [&[], &[(6.0, FAST)], &[(1.0, SLOW)]];
    assert_second_bound(&problem, &flow, ([0.0; 2], &[], f64::NEG_INFINITY), ([1.0; 2], &[1.0], 14.0));
}

#[test]
fn an_earlier_class_keeps_its_worst_level_or_under_max_min_each_rate() {
    let flow: [&[_]; 4] = [&[(2.0, FAST)], &[(7.0, FAST)], &[(3.0, SLOW)], &[(1.0, SLOW)]];
    let idle = |demand: Demand| demand.with_weight(0.0);
    let later = |demand: Demand| demand.with_priority(4).with_weight(2.0);
    let worst = problem(Objective::WorstThroughput, &[&|d| d, &|d| d.with_weight(2.0), &|d| d, &later]);
    assert_second_bound(&worst, &flow, ([1.0; 2], &[], 8.0), ([1.0; 2], &[], 2.0 * (20.0 - 5.0)));
    let fair = problem(Objective::MaxMin, &[&|d| d, &|d| d, &idle, &later]);
    assert_second_bound(&fair, &flow, ([1.0; 2], &[], 10.0), ([1.0; 2], &[], (20.0 - 9.0) / 2.0));
    let multiplied = classed(&fair, &flow, &[([1.0; 2], &[], 10.0), ([1.0; 2], &[1.0], 5.5)]);
    assert_fault(&fair, &multiplied, "1 multipliers, not 0");
}

#[test]
fn floors_that_overspend_within_the_tolerance_leave_nothing_and_prove_no_more() {
    let problem = problem(Objective::MaxMin, &[&|d| d, &|d| d.with_priority(4)]);
    let flow: [&[_]; 2] = [&[(10.00000005, FAST), (10.0, SLOW)], &[]];
    let claiming = |bound| classed(&problem, &flow, &[([1.0; 2], &[], 20.00000005), ([1.0; 2], &[], bound)]);
    assert_holds(&problem, &claiming(0.0));
    assert_fault(&problem, &claiming(-1.0), "prove only 0");
}

#[test]
fn a_huge_multiple_of_an_earlier_certificate_hides_no_room() {
    for objective in [Objective::Throughput, Objective::WorstThroughput, Objective::MaxMin] {
        let problem = problem(objective, &[&|d| d.with_max_hops(1), &|d| d.with_priority(4)]);
        let multipliers: &[f64] = if objective == Objective::Throughput { &[1e10] } else { &[] };
        // The slow path is free for the second class, and the first overfills the fast one by a hair.
        let flow: [&[_]; 2] = [&[(10.00000005, FAST)], &[]];
        let forged = [([1.0, 0.0], &[][..], 10.00000005), ([1e10, 1.0], multipliers, 0.0)];
        assert_fault(&problem, &classed(&problem, &flow, &forged), "priority 4: the bound is stated as 0");
        // A smaller multiple hides 0.05 of the 10 Mbit/s.
        let multipliers = vec![1e6; multipliers.len()];
        let leaning = classed(&problem, &flow, &[forged[0], ([1e6, 1.0], &multipliers, 9.96)]);
        assert_holds(&problem, &leaning);
        assert!(
            verify(&problem, &leaning).notes().concat().contains("leans on the flow's use of the tolerance")
        );
    }
}

#[test]
fn a_class_may_rest_its_bound_on_branching_only_where_splitting_is_limited() {
    let with =
        |shape: &dyn Fn(Demand) -> Demand| problem(Objective::Throughput, &[shape, &|d| d.with_priority(4)]);
    let unsplit = with(&|d| d.with_max_paths(1));
    let flow: [&[_]; 2] = [&[(10.0, FAST)], &[(10.0, SLOW)]];
    let unproved = classed(&unsplit, &flow, &[([1.0; 2], &[], 10.0), ([1.0; 2], &[1.0], 10.0)]);
    assert_fault(&unsplit, &unproved, "priority 0: the bound is stated as 10");
    let branched = edited(&unproved, |s| s.classes[0].price_bound = Some(20.0));
    assert_holds(&unsplit, &branched);
    assert!(
        verify(&unsplit, &branched).notes()[0].starts_with("priority 0: the link prices prove a bound of 20")
    );
    assert_fault(&with(&|d| d), &branched, "priority 0: the bound is stated as 10");
}
