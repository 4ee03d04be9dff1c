//! The paper's baseline: demands by priority and then in order, each on the fastest paths
//! that have room and meet its rules.

use flowbound_model::splits::SplitLimit;
use flowbound_model::tolerance::SPECK;
use flowbound_model::{LinkId, Path, Problem, Routing, Stop};

use crate::context::Context;
use crate::task::PathRules;

/// The greedy flow. If it is stopped early, the demands that it did not reach carry nothing.
pub fn greedy(context: &Context<'_>, problem: &Problem) -> (Vec<Routing>, Stop) {
    let (objective, network) = (problem.objective(), &context.network);
    let mut room: Vec<f64> = problem.links().iter().map(|link| problem.usable_capacity(link)).collect();
    let mut flow = vec![Routing::default(); problem.demands().len()];
    let (capacities, mut order) = (room.clone(), Vec::from_iter(0..flow.len()));
    if objective.is_maximised() {
        order.sort_by_key(|&demand| problem.demands()[demand].priority);
    }
    let ended = context.batch().visit_in_order(&order, |visit| {
        let (demand, fastest) = (&problem.demands()[visit.demand], network.fastest(visit.demand));
        let offered =
            if objective.is_maximised() { demand.rate } else { Some(demand.required_rate(objective)) };
        let (rules, mut paths, mut carried) = (PathRules::of(demand), Vec::new(), 0.0);
        let limit = SplitLimit::of(problem, demand);
        while rules.allow(fastest.delay)
            && limit.is_none_or(|limit| paths.len() < limit.paths)
            && offered.is_none_or(|offered| offered - carried > SPECK * offered)
        {
            let wanted = offered.map_or(f64::INFINITY, |offered| offered - carried);
            let mut fastest_with = |needed: f64| {
                let has_room =
                    |link: LinkId| room[link.index()] > needed.max(SPECK * capacities[link.index()]);
                match network.arena.links(fastest) {
                    links if links.iter().all(has_room) => Some((links.to_vec(), fastest.delay)),
                    _ => visit
                        .fastest(rules.allowance().next_up(), has_room)
                        .map(|(links, delay)| (links.to_vec(), delay)),
                }
            };
            // The last path that a demand may have should take all the rest, if any can.
            let is_last = limit.is_some_and(|limit| paths.len() + 1 == limit.paths);
            let whole = is_last.then(|| fastest_with((1.0 - SPECK) * wanted)).flatten();
            let Some((links, delay)) = whole.or_else(|| fastest_with(0.0)) else { break };
            let rate = links.iter().map(|link| room[link.index()]).fold(wanted, f64::min);
            links.iter().for_each(|link| room[link.index()] -= rate);
            paths.push(Path::new(rate, delay, links));
            carried += rate;
        }
        if let Some(all_steps) = limit.and_then(|limit| limit.steps).filter(|_| paths.len() > 1) {
            cut_to_steps(&mut paths, all_steps, &mut room);
        }
        flow[visit.demand] = Routing::new(paths);
    });
    (flow, ended.err().unwrap_or(Stop::Finished))
}

/// Keeps the most traffic that is in whole steps and within each path's rate, by D'Hondt's method. The rest
/// goes back to `room`.
fn cut_to_steps(paths: &mut Vec<Path>, all_steps: u32, room: &mut [f64]) {
    let (mut steps, mut step) = (vec![0.0; paths.len()], 0.0);
    for _ in 0..all_steps {
        let quotients = paths.iter().zip(&steps).map(|(path, steps)| path.rate / (steps + 1.0));
        let (winner, quotient) =
            quotients.enumerate().fold((0, 0.0), |best, it| if it.1 > best.1 { it } else { best });
        (steps[winner], step) = (steps[winner] + 1.0, quotient);
    }
    for (path, steps) in paths.iter_mut().zip(steps) {
        path.links.iter().for_each(|link| room[link.index()] += path.rate - steps * step);
        path.rate = steps * step;
    }
    paths.retain(|path| path.rate > 0.0);
}
