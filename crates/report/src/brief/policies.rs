//! What classes, fair shares, headroom and the limits on splitting mean for a flow.

use flowbound_model::measure::GapScale;
use flowbound_model::{Class, Objective, Problem, Solution, Status, classes, tolerance};

use super::traffic::Traffic;
use crate::number::{figure, gap, percent, strict_percent};

const LATER_BOUNDS: &str =
    "each later class's bound assumes the earlier classes as served; the gap is the widest";
const LEAST_ONLY: &str =
    "the value and any bound are of the least rate / weight only, not of the shares above it";

/// Sentences that can stand alone, each with a label for the summary.
pub fn policy_lines(problem: &Problem, solution: &Solution) -> Vec<(&'static str, String)> {
    let has_flow = solution.status.has_flow();
    let has_bounds = solution.classes.iter().any(|class| class.bound.is_some());
    let rest = [
        ("", has_bounds.then(|| LATER_BOUNDS.into())),
        ("fairness", (has_flow && solution.objective == Objective::MaxMin).then(|| LEAST_ONLY.into())),
        ("splitting", (has_flow && problem.limits_splitting()).then(|| splitting_cost(problem, solution))),
        ("headroom", headroom(problem)),
    ];
    let classes = class_lines(problem, solution).into_iter().map(|line| ("class", line));
    classes.chain(rest.into_iter().filter_map(|(label, text)| Some((label, text?)))).collect()
}

/// A line for each class, first served first.
pub fn class_lines(problem: &Problem, solution: &Solution) -> Vec<String> {
    let line = |class: &Class| {
        let traffic = Traffic::among(problem, &solution.demands, |demand| demand.priority == class.priority);
        let figures = [
            ("value", Some(figure(class.value))),
            ("bound", class.bound.map(figure)),
            ("gap", class.gap.map(gap)),
        ];
        let figures: Vec<_> =
            figures.into_iter().filter_map(|(name, text)| Some(format!("{name} {}", text?))).collect();
        let (carried, share) = (figure(traffic.carried), traffic.against_offer());
        format!("priority {}: {}; carries {carried} Mbit/s{share}", class.priority, figures.join(", "))
    };
    solution.classes.iter().map(line).collect()
}

/// The bound that prices prove holds for free splitting too, so the limits cost no more than the way to it.
fn splitting_cost(problem: &Problem, solution: &Solution) -> String {
    let free_bound = solution.price_bound.or(solution.bound);
    let (share, whom) = match solution.classes.is_empty() {
        true => (
            solution.value.zip(free_bound).map(|(value, bound)| GapScale::of(problem).gap(value, bound)),
            "the",
        ),
        false => (widest_share(problem, &solution.classes), "any class's"),
    };
    match share.filter(|share| share.is_finite() && solution.status != Status::Relaxed) {
        None => "the limits on splitting are met; what they cost is not known".into(),
        Some(share) if share <= tolerance::GAP => {
            format!("the limits on splitting cost none of {whom} value")
        }
        Some(share) => {
            let free =
                free_bound.map(|bound| format!(": free splitting does no better than {}", figure(bound)));
            format!(
                "the limits on splitting cost at most {} of {whom} value{}",
                percent(share),
                free.unwrap_or_default()
            )
        }
    }
}

fn widest_share(problem: &Problem, all: &[Class]) -> Option<f64> {
    let values: Vec<f64> = all.iter().map(|class| class.value).collect();
    all.iter().enumerate().try_fold(0.0, |widest, (turn, class)| {
        let scale = classes::gap_scale(problem, class.priority, &values[..turn]);
        let share = scale.gap(class.value, class.price_bound.or(class.bound)?);
        share.is_finite().then(|| share.max(widest))
    })
}

/// Under `congestion` the solution's own note says that it does not apply.
fn headroom(problem: &Problem) -> Option<String> {
    let share = problem.max_utilisation();
    (share < 1.0 && problem.objective() != Objective::Congestion).then(|| {
        format!(
            "a link is full at {} of its capacity (max_utilisation); capacities are shown whole",
            strict_percent(share)
        )
    })
}
