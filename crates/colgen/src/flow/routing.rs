//! Between plans and the flows that callers give and get.

use flowbound_model::tolerance::{RATE, SPECK};
use flowbound_model::{Path, Routing};

use super::column::Column;
use super::plan::Plan;
use crate::parallel::Threads;
use crate::paths::network::Network;
use crate::task::{DelayRule, Task};
use crate::tolerance::FULL;

/// The plan that carries `flow`, which lists each demand's paths fastest first. Traffic that the task's
/// rules have no place for is left out.
pub fn plan_of(flow: &[Routing], task: &Task<'_>, network: &Network) -> Plan {
    Plan::build(network.arena.sibling(0), flow.len(), |demand, plan| {
        let (rules, speck) = (task.commodities[demand].rules, SPECK * flow[demand].rate);
        let paths = flow[demand]
            .paths
            .iter()
            .filter(|path| task.restrictions.of(demand).allows(path.links.iter().copied()));
        let store = |path: &Path| (plan.pool.arena.store(&path.links, path.delay), path.rate);
        let (mut fast, slow): (Vec<_>, Vec<_>) =
            paths.map(store).partition(|(route, _)| rules.allow(route.delay));
        for (slow_route, mut unpaired) in slow.into_iter().filter(|_| task.rule == DelayRule::Average) {
            for (route, spare) in fast.iter_mut().filter(|(route, _)| route.delay < rules.max_delay) {
                let blend = Column::blend(*route, slow_route, rules.max_delay);
                let paired = (unpaired / blend.slow_share).min(*spare / (1.0 - blend.slow_share));
                if paired > speck {
                    plan.push(blend, paired);
                    unpaired -= paired * blend.slow_share;
                    *spare -= paired * (1.0 - blend.slow_share);
                }
            }
        }
        for (route, rate) in fast.into_iter().filter(|(_, rate)| *rate > speck) {
            plan.push(Column::single(route), rate);
        }
    })
}

/// Each demand's paths, with blends taken apart and specks cleared.
pub fn flow_of(plan: &Plan, threads: &Threads) -> Vec<Routing> {
    /// The demands that a thread takes at a time.
    const RUN: usize = 2048;
    let mut flow = vec![Routing::default(); plan.pool.demands()];
    threads.map((0..).step_by(RUN).zip(flow.chunks_mut(RUN)), |(first, run)| {
        (first..).zip(run).for_each(|(demand, place)| *place = routing(plan, demand));
    });
    flow
}

fn routing(plan: &Plan, demand: usize) -> Routing {
    let used = || plan.pool.of(demand).filter(|&at| plan.flows[at] > 0.0);
    let mut paths: Vec<Path> = Vec::with_capacity(used().count());
    for at in used() {
        for (route, share) in plan.pool.columns[at].parts(&plan.pool.arena) {
            let (links, rate) = (plan.pool.arena.links(route), share * plan.flows[at]);
            match paths.iter_mut().find(|path| links.are(&path.links)) {
                Some(path) => path.rate += rate,
                None => paths.push(Path::new(rate, route.delay, links.to_vec())),
            }
        }
    }
    let (speck, mut cleared) = (SPECK * plan.rate(demand), 0.0);
    paths.retain(|path| {
        cleared += if path.rate > speck { 0.0 } else { path.rate };
        path.rate > speck
    });
    // The demand keeps its rate, if that takes no more of the tolerance on a capacity than is left.
    let heaviest = paths.iter_mut().max_by(|a, b| a.rate.total_cmp(&b.rate));
    if let Some(path) = heaviest.filter(|path| cleared < (RATE - (FULL - 1.0) - SPECK) * path.rate) {
        path.rate += cleared;
    }
    paths.iter_mut().for_each(|path| path.rate = undisturbed(path.rate));
    Routing::new(paths)
}

/// A round figure that arithmetic has disturbed, such as 40.99999999999999, put back; any other as it is.
fn undisturbed(rate: f64) -> f64 {
    /// A figure of this many digits is a round one,
    const ROUND_DIGITS: i32 = 9;
    /// and an LP's arithmetic moves it by up to this share.
    const DISTURBANCE: f64 = 1e-13;
    let scale = 10_f64.powi(ROUND_DIGITS - rate.log10().ceil() as i32);
    let round = (rate * scale).round() / scale;
    if (round - rate).abs() <= DISTURBANCE * rate { round } else { rate }
}
