//! What a person should know about a flow, beyond its figures.

use crate::{Demand, Objective, Problem, Utility};

/// For a flow of this `value`.
pub(super) fn notes(problem: &Problem, value: f64) -> Vec<String> {
    let (objective, mut notes) = (problem.objective(), Vec::new());
    if value == f64::NEG_INFINITY {
        notes.push("the value is minus infinity: a demand whose utility has no floor carries nothing".into());
    }
    if objective == Objective::Congestion && problem.max_utilisation() < 1.0 {
        notes.push("max_utilisation does not apply under congestion; compare the value with it".into());
    }
    if !objective.is_maximised()
        && problem.demands().windows(2).any(|pair| pair[0].priority != pair[1].priority)
    {
        notes.push(format!(
            "priorities play no part under {objective}, where every demand carries its whole required rate"
        ));
    }
    if objective == Objective::MaxMin && problem.demands().iter().any(|it| it.utility != Utility::Linear) {
        notes.push("utilities play no part under max-min, which shares rates out by weight".into());
    }
    let unstated = problem.demands().iter().filter(|it| it.rate.is_none() && it.min_rate.is_none()).count();
    if unstated > 0 && !objective.is_maximised() {
        let total = problem.demands().len();
        notes.push(format!(
            "{unstated} of {total} demands state no rate or min_rate, and so carry nothing under {objective}"
        ));
    }
    notes.extend(left_out(problem).into_iter().chain(contrary_weights(problem)));
    notes
}

fn left_out(problem: &Problem) -> Option<String> {
    let (objective, total) = (problem.objective(), problem.demands().len());
    let offers_more = |it: &&Demand| it.rate.is_some_and(|rate| rate > it.required_rate(objective));
    let count = problem.demands().iter().filter(offers_more).count();
    (count > 0 && !objective.is_maximised()).then(|| {
        format!(
            "under {objective} only min_rate is routed, so the rest of rate is left out \
             for {count} of {total} demands"
        )
    })
}

/// Elsewhere a weight favours its demand, so this comes as a surprise.
fn contrary_weights(problem: &Problem) -> Option<String> {
    let demands = problem.demands();
    let differ = demands.windows(2).any(|pair| pair[0].weight != pair[1].weight);
    (differ && problem.objective() == Objective::WorstThroughput).then(|| {
        let can_be_negative = demands.iter().any(|it| it.utility.value(0.0) < 0.0);
        let exception = if can_be_negative { ", or more where utility is negative" } else { "" };
        format!(
            "worst-throughput raises the least weight x utility, so a greater weight gets \
             less rate{exception}"
        )
    })
}
