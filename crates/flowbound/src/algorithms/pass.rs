//! The PASS family: one average-delay flow, trimmed in three ways.

use flowbound_colgen::Outcome;
use flowbound_model::flow::{PathArena, PathList, to_routing};
use flowbound_model::measure;
use flowbound_trim::{guarantee, trim_share, trim_to_limit};

use super::answer::Answer;
use crate::{Algorithm, Demand, Problem, Routing};

/// What `algorithm` makes of the average-delay `outcome`.
pub(super) fn trimmed(problem: &Problem, outcome: &Outcome, algorithm: Algorithm, epsilon: f64) -> Answer {
    let Some(relaxed) = &outcome.flow else { return Answer::new(outcome.clone()) };
    let by_share = || trim_each(problem, relaxed, |paths, _| trim_share(paths, epsilon));
    let (flow, guarantee) = match algorithm {
        Algorithm::PassM => {
            let flow = trim_each(problem, relaxed, |paths, demand| {
                trim_to_limit(paths, demand.max_delay.unwrap_or(f64::INFINITY));
            });
            let guarantee = guarantee::pass_m(problem, relaxed, &flow);
            (flow, guarantee)
        }
        Algorithm::PassT => (relaxed.clone(), guarantee::pass_t(problem, relaxed, &by_share(), epsilon)),
        _ => (by_share(), guarantee::pass(problem, epsilon)),
    };
    let Outcome { bound, stop, lp_failed, .. } = *outcome;
    Answer {
        relaxation: Some(measure::relaxed_value(problem, relaxed)),
        guarantee: Some(guarantee),
        ..Answer::new(Outcome {
            flow: Some(flow),
            bound,
            prices: outcome.prices.clone(),
            stop,
            lp_failed,
            ..Outcome::default()
        })
    }
}

fn trim_each(problem: &Problem, flow: &[Routing], trim: impl Fn(&mut PathList<'_>, &Demand)) -> Vec<Routing> {
    let arena = PathArena::default();
    let trimmed = |(routing, demand)| {
        let mut paths = arena.store_routing(routing);
        trim(&mut paths, demand);
        to_routing(&paths)
    };
    flow.iter().zip(problem.demands()).map(trimmed).collect()
}
