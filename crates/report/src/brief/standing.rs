//! What a status and a value mean for this flow.

use flowbound_model::{Objective, Solution, Status, tolerance};

use super::score::Score;
use crate::number::{counted, gap, percent, rough, strict_percent};

/// The status in a sentence. "Every limit is met" reads as "it fits", so it is said only where it does.
pub fn meaning(solution: &Solution, score: Option<&Score>) -> String {
    let Some(score) = score else {
        return match solution.status {
            Status::Infeasible => "it is proved that no flow meets the limits".into(),
            _ => "no flow was found, and none is ruled out".into(),
        };
    };
    let troubles: Vec<String> = [loss(score), overload(score)].into_iter().flatten().collect();
    let has_bound = solution.bound.is_some() || solution.classes.iter().any(|class| class.bound.is_some());
    let nearness = (solution.gap.filter(|_| score.is_rounded))
        .map(|open| format!("the plan is proved to be within {} of the best", gap(open)));
    let (link, proof) = match solution.status {
        Status::Relaxed => return broken_limits(score).chain(troubles).collect::<Vec<_>>().join("; "),
        Status::Optimal if solution.gap.is_some_and(|gap| gap > tolerance::GAP) => {
            (" and", "the gap is within what was asked for")
        }
        Status::Optimal => (" and", "the gap is closed"),
        _ if !has_bound => (";", "no bound is known"),
        _ if nearness.is_some() => (" and", nearness.as_deref().unwrap_or_default()),
        _ => (", but", "the gap is open"),
    };
    match troubles.is_empty() {
        true => format!("every limit is met{link} {proof}"),
        false => format!("{}; {proof}", troubles.join("; ")),
    }
}

/// The unit of a value that would otherwise say little, with what it comes to for each Mbit/s.
pub fn value_unit(solution: &Solution, score: Option<&Score>) -> Option<String> {
    let total = solution.value.filter(|_| solution.objective == Objective::TotalDelay)?;
    let carried = score?.traffic.carried;
    (carried > 0.0).then(|| format!("Mbit/s x ms, a mean delay of {} ms", rough(total / carried)))
}

fn loss(score: &Score) -> Option<String> {
    let traffic = score.traffic;
    match traffic.lost_share() {
        Some(share) if traffic.carried > 0.0 && share > 0.0 => {
            Some(format!("{} Mbit/s is not carried", rough(traffic.lost)))
        }
        _ => (traffic.carried == 0.0).then(|| "nothing is carried".into()),
    }
}

fn overload(score: &Score) -> Option<String> {
    let fullest = strict_percent(*score.overloads.first()?);
    Some(match score.overloads.len() {
        1 => format!("1 link is over capacity, at {fullest}"),
        many => format!("{} are over capacity, the fullest at {fullest}", counted(many, "link")),
    })
}

fn broken_limits(score: &Score) -> impl Iterator<Item = String> {
    let kinds = [
        (&score.delay_misses, "the delay limit is broken"),
        (&score.rate_misses, "the required rate is missed"),
    ];
    kinds.into_iter().filter_map(|(misses, what)| {
        let worst = misses.first()?.share();
        let by = if worst.is_finite() { format!(", by up to {}", percent(worst)) } else { String::new() };
        Some(format!("{what} for {}{by}", counted(misses.len(), "demand")))
    })
}
