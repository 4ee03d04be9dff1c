//! The labelled lines at the top of a summary.

use flowbound::{Problem, Solution, Stop};
use flowbound_report::brief::{self, Promises, Score};

use super::line::Line;
use crate::text::{counted, figure, gap, seconds};

pub fn lines(problem: &Problem, solution: &Solution, score: Option<&Score>) -> Vec<Line> {
    let promises = Promises::of(problem, solution);
    let lines = [
        ("carried", score.map(|score| carried(solution, score))),
        ("status", Some(format!("{}: {}", solution.status, brief::meaning(solution, score)))),
        ("reason", solution.reason.clone()),
        ("stopped", describe_stop(solution, score).map(String::from)),
        ("value", solution.value.map(|value| describe_value(solution, value, score))),
        ("bound", solution.bound.map(|bound| describe_bound(solution, bound))),
        ("gap", solution.gap.map(gap)),
        (
            "relaxation",
            solution.relaxation.map(|value| figure(value) + " (with average delays, before trimming)"),
        ),
    ];
    let guarantee = ["guarantee"].into_iter().chain(std::iter::repeat(""));
    lines
        .into_iter()
        .filter_map(|(label, text)| Some((label, text?)))
        .chain(brief::policy_lines(problem, solution))
        .chain(guarantee.zip(promises.factors.into_iter().chain(promises.notes)))
        .chain(brief::notes(problem, solution).into_iter().map(|note| ("note", note)))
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

/// Rounding a large flow always ends at its limit on work, and is not cut short by that.
fn describe_stop(solution: &Solution, score: Option<&Score>) -> Option<&'static str> {
    match solution.stop {
        Stop::WorkLimit if score.is_some_and(|score| score.is_rounded) => {
            Some("after the fixed amount of search for a better split")
        }
        stop => why_stopped(stop),
    }
}

fn describe_value(solution: &Solution, value: f64, score: Option<&Score>) -> String {
    let objective = solution.objective;
    let direction = if objective.is_maximised() { "maximised" } else { "minimised" };
    let unit = brief::value_unit(solution, score).map(|unit| format!(" {unit}")).unwrap_or_default();
    format!("{} ({objective}, {direction}){unit}", figure(value))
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

fn carried(solution: &Solution, score: &Score) -> String {
    let paths = solution.demands.iter().map(|routing| routing.paths.len()).sum();
    let overload = if score.overloads.is_empty() { "" } else { ", but not within the capacities" };
    let (rate, share) = (figure(score.traffic.carried), score.traffic.against_offer());
    format!("{rate} Mbit/s{share}, on {}{overload}", counted(paths, "path"))
}
