//! The labelled lines at the top of a summary.

use flowbound::{Guarantee, Objective, Problem, Solution, Status, Stop};
use flowbound_model::tolerance;

use super::line::Line;
use super::stranded;
use crate::score::Score;
use crate::text::{counted, figure, gap, percent, rough, seconds};

pub fn lines(problem: &Problem, solution: &Solution, score: Option<&Score>) -> Vec<Line> {
    let objective = solution.objective;
    let direction = if objective.is_maximised() { "maximised" } else { "minimised" };
    let lines = [
        ("status", Some(format!("{}: {}", solution.status, meaning(solution, score)))),
        ("reason", solution.reason.clone()),
        ("stopped", why_stopped(solution.stop).map(String::from)),
        ("value", solution.value.map(|value| format!("{} ({objective}, {direction})", figure(value)))),
        ("bound", solution.bound.map(|bound| describe_bound(solution, bound))),
        ("gap", solution.gap.map(gap)),
        (
            "relaxation",
            solution.relaxation.map(|value| figure(value) + " (with average delays, before trimming)"),
        ),
        ("carried", score.map(|score| carried(problem, solution, score))),
        ("guarantee", solution.guarantee.as_ref().map(|it| promises(it, objective))),
    ];
    let missing_factors = solution.guarantee.iter().flat_map(|it| &it.notes).map(|why| ("", why.clone()));
    let own_notes = overload(solution).into_iter().chain(stranded::notes(problem, solution));
    let notes = solution.notes.iter().cloned().chain(own_notes).map(|note| ("note", note));
    lines
        .into_iter()
        .filter_map(|(label, text)| Some((label, text?)))
        .chain(missing_factors)
        .chain(notes)
        .collect()
}

pub fn run(problem: &Problem, solution: &Solution) -> Line {
    let epsilon = solution.epsilon.map_or_else(String::new, |epsilon| format!(" (epsilon {epsilon})"));
    (
        "run",
        format!(
            "{}{epsilon} on {}, in {}",
            solution.algorithm,
            size(problem),
            seconds(solution.stats.seconds)
        ),
    )
}

pub fn size(problem: &Problem) -> String {
    format!(
        "{}, {} and {}",
        counted(problem.nodes().len(), "node"),
        counted(problem.links().len(), "directed link"),
        counted(problem.demands().len(), "demand"),
    )
}

/// `None` where the algorithm ran to its end.
pub fn why_stopped(stop: Stop) -> Option<&'static str> {
    Some(match stop {
        Stop::Finished => return None,
        Stop::TimeLimit => "early, at the time limit",
        Stop::Cancelled => "early, on Ctrl-C",
        Stop::WorkLimit => "early, at the fixed limit on branching and path search",
        Stop::Stalled => "early: the LP solver failed, or rounding error kept the gap open",
        _ => "early",
    })
}

fn meaning(solution: &Solution, score: Option<&Score>) -> String {
    match (solution.status, score) {
        (Status::Optimal, _) if solution.gap.is_some_and(|gap| gap > tolerance::GAP) => {
            "every limit is met and the gap is within --gap".into()
        }
        (Status::Optimal, _) => "every limit is met and the gap is closed".into(),
        (Status::Feasible, _) if solution.bound.is_none() => "every limit is met; no bound is known".into(),
        (Status::Feasible, _) => "every limit is met, but the gap is open".into(),
        (Status::Infeasible, _) => "it is proved that no flow meets the limits".into(),
        (_, Some(score)) => broken_limits(score),
        (_, None) => "no flow was found, and none is ruled out".into(),
    }
}

fn broken_limits(score: &Score) -> String {
    let kinds = [
        (&score.delay_misses, "the delay limit is broken"),
        (&score.rate_misses, "the required rate is missed"),
    ];
    let clauses = kinds.into_iter().filter_map(|(misses, what)| {
        let worst = misses.first()?.share();
        let by = if worst.is_finite() { format!(", by up to {}", percent(worst)) } else { String::new() };
        Some(format!("{what} for {}{by}", counted(misses.len(), "demand")))
    });
    clauses.collect::<Vec<_>>().join("; ")
}

fn describe_bound(solution: &Solution, bound: f64) -> String {
    format!(
        "{} (no flow that meets every limit is better{})",
        figure(bound),
        match solution.price_bound {
            Some(weaker) if weaker != bound => format!("; link prices alone prove {}", figure(weaker)),
            _ => String::new(),
        }
    )
}

fn carried(problem: &Problem, solution: &Solution, score: &Score) -> String {
    let objective = problem.objective();
    let wanted = problem.demands().iter().map(|demand| match objective.is_maximised() {
        true => demand.rate,
        false => Some(demand.required_rate(objective)),
    });
    let share = match wanted.sum::<Option<f64>>().filter(|&wanted| wanted > 0.0) {
        Some(wanted) => format!(" of {} ({}),", figure(wanted), percent(score.carried / wanted)),
        None => String::new(),
    };
    let paths = solution.demands.iter().map(|routing| routing.paths.len()).sum();
    format!("{} Mbit/s{share} on {}", figure(score.carried), counted(paths, "path"))
}

fn promises(guarantee: &Guarantee, objective: Objective) -> String {
    let side = if objective.is_maximised() { ">=" } else { "<=" };
    let clauses = [
        guarantee.rate_factor.map(|factor| format!("rates >= {} x required", rough(factor))),
        guarantee.delay_factor.map(|factor| format!("delays <= {} x limit", rough(factor))),
        guarantee.objective_factor.map(|factor| format!("value {side} {} x optimum", rough(factor))),
    ];
    clauses.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// "Every limit is met" would otherwise be read as "it fits".
fn overload(solution: &Solution) -> Option<String> {
    let fits = |load| tolerance::fits(load, 1.0);
    let worst = solution.value.filter(|&load| solution.objective == Objective::Congestion && !fits(load))?;
    Some(format!(
        "the fullest link is at {} of its capacity, which is no limit under congestion",
        percent(worst)
    ))
}
