//! The PASS family: one average-delay flow, trimmed in three ways.

use flowbound_colgen::Outcome;
use flowbound_model::flow::{PathArena, to_routing};
use flowbound_model::measure;
use flowbound_trim::{guarantee, trim_share, trim_to_limit};

use super::answer::Answer;
use crate::{Algorithm, Problem, Routing};

/// What `algorithm` makes of the average-delay `outcome`. It trims in place, as flows can be very large.
pub(super) fn trimmed(problem: &Problem, mut outcome: Outcome, algorithm: Algorithm, epsilon: f64) -> Answer {
    let Some(flow) = &mut outcome.flow else { return Answer::new(outcome) };
    let (relaxation, before) =
        (measure::relaxed_value(problem, flow), Vec::from_iter(flow.iter().map(total)));
    let (mut after, mut arena) = (Vec::with_capacity(flow.len()), PathArena::default());
    for (routing, demand) in flow.iter_mut().zip(problem.demands()) {
        arena.clear();
        let mut paths = arena.store_routing(routing);
        match algorithm {
            Algorithm::PassM => trim_to_limit(&mut paths, demand.max_delay.unwrap_or(f64::INFINITY)),
            _ => trim_share(&mut paths, epsilon),
        }
        let trimmed = to_routing(&paths);
        after.push(total(&trimmed));
        if algorithm != Algorithm::PassT {
            *routing = trimmed;
        }
    }
    let guarantee = match algorithm {
        Algorithm::PassM => guarantee::pass_m(problem, &before, &after),
        Algorithm::PassT => guarantee::pass_t(problem, &before, &after, epsilon),
        _ => guarantee::pass(problem, epsilon),
    };
    Answer { relaxation: Some(relaxation), guarantee: Some(guarantee), ..Answer::new(outcome) }
}

/// A routing's rate and slowest delay, without its paths.
fn total(routing: &Routing) -> Routing {
    let mut total = Routing::default();
    (total.rate, total.max_delay) = (routing.rate, routing.max_delay);
    total
}
