//! Checks each class of a solution: its value, its gap, and its bound by its own certificate.

use flowbound_model::classes::{gap_scale, priorities};
use flowbound_model::limits::MAX_MULTIPLIER;

use super::Verdict;
use super::bound::Prover;
use super::certificate;
use super::flow::{Flow, check_value};
use super::numeric::{Figure, STATED, is_within};
use super::offer::{Served, Turn};
use super::standing::Claims;
use crate::{Class, Objective, Problem, Solution};

/// Whether the solution lists just the classes that the problem has.
pub(super) fn are_listed(problem: &Problem, solution: &Solution, verdict: &mut Verdict) -> bool {
    let expected = if solution.status.has_flow() { priorities(problem) } else { Vec::new() };
    let listed: Vec<_> = solution.classes.iter().map(|class| class.priority).collect();
    if listed != expected {
        verdict
            .fault(format_args!("the solution's classes have the priorities {listed:?}, not {expected:?}"));
    }
    listed == expected
}

/// The solution has classes, and they [`are_listed`].
pub(super) fn check(problem: &Problem, solution: &Solution, flow: &Flow, verdict: &mut Verdict) {
    check_summary(solution, verdict);
    let mut values = Vec::new();
    for class in &solution.classes {
        let subject = format!("priority {}", class.priority);
        let value = verdict.about(subject, |verdict| check_class(problem, solution, flow, &values, verdict));
        values.push(value);
    }
}

fn check_summary(solution: &Solution, verdict: &mut Verdict) {
    if solution.bound.is_some() {
        verdict.fault("the solution states a bound over all demands, where each class has its own");
    }
    let widest = solution.classes.iter().try_fold(0.0, |widest, class| Some(class.gap?.max(widest)));
    match (solution.gap, widest) {
        (Some(_), None) => verdict.fault("the solution states a gap, but one of its classes has none"),
        (stated, Some(widest)) if !stated.is_some_and(|stated| is_within(stated, widest, STATED)) => {
            verdict.fault(format_args!("the gap must be the widest of the classes', {}", Figure(widest)));
        }
        _ => {}
    }
}

/// Checks the class after those of the `earlier` values, and returns its true value.
fn check_class(
    problem: &Problem,
    solution: &Solution,
    flow: &Flow,
    earlier: &[f64],
    verdict: &mut Verdict,
) -> f64 {
    let class = &solution.classes[earlier.len()];
    let scale = gap_scale(problem, class.priority, earlier);
    let truth = flow.value_of_class(problem, class.priority);
    let value = check_value("value", Some(class.value), truth, scale, verdict);
    let claims = Claims { bound: class.bound, price_bound: class.price_bound, gap: class.gap };
    let claims = claims.about(value, solution.status);
    claims.check(solution, value, scale, verdict);
    let prices = certificate::usable_prices(problem, class.prices.clone(), verdict);
    let multipliers = usable_multipliers(problem, class, earlier.len(), verdict);
    if let (Some(prices), Some(multipliers)) = (prices, multipliers) {
        let served = (solution.classes.iter().zip(earlier).zip(multipliers))
            .map(|((class, &value), multiplier)| (class.priority, Served { value, multiplier }));
        let turn = Turn { priority: class.priority, earlier: served.collect(), flow };
        let mut prover = Prover::new(problem, scale, &prices, &solution.demands).in_turn(turn);
        certificate::check_bounds(&mut prover, solution, claims, verdict);
    }
    value
}

/// One for each of the `earlier` classes. Leaving all of them out makes them zero.
fn usable_multipliers(
    problem: &Problem,
    class: &Class,
    earlier: usize,
    verdict: &mut Verdict,
) -> Option<Vec<f64>> {
    let listed = class.multipliers.len();
    let expected = if problem.objective() == Objective::Throughput { earlier } else { 0 };
    if listed == 0 {
        return Some(vec![0.0; earlier]);
    } else if listed != expected {
        verdict.fault(format_args!("it lists {listed} multipliers, not {expected}"));
    } else if let Some(&odd) = class.multipliers.iter().find(|it| !(0.0..=MAX_MULTIPLIER).contains(*it)) {
        verdict.fault(format_args!("its multiplier {} is not from 0 to {MAX_MULTIPLIER:e}", Figure(odd)));
    } else {
        return Some(class.multipliers.clone());
    }
    None
}
