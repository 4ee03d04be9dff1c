//! The levels of max-min fairness above the least.
//!
//! Where LPs are cheap, each level is found in turn, and the demands that its prices block are frozen: the
//! usual sequence of LPs. Elsewhere a [`window`] slides up the levels.

use flowbound_model::Stop;
use flowbound_model::tolerance::SPECK;

use super::window;
use super::worst_throughput::{Level, LevelSearch};
use crate::engine::Engine;
use crate::task::Commodity;

/// A demand is blocked if a unit of it costs this share of the dearest one. Any that is missed shows at the
/// next level.
const BLOCKED: f64 = 1e-4;

/// Goes on from the `least` level that `search` found.
pub fn fill(engine: &mut Engine<'_>, search: LevelSearch<'_, '_>, least: Level) -> Level {
    match engine.context.interrupt.requested() {
        Some(stop) => Level { stop, ..least },
        None if engine.policy.prefers_lp => freeze_in_turn(engine, search, least),
        None => window::slide(engine, search.task, least),
    }
}

fn freeze_in_turn(engine: &mut Engine<'_>, search: LevelSearch<'_, '_>, mut level: Level) -> Level {
    let (mut task, stop) = (search.task.clone(), level.stop);
    let ceiling = task.commodities.iter().map(|it| it.gain.value(it.most)).fold(0.0, f64::max);
    loop {
        let could_rise =
            |demand: usize, it: &Commodity<'_>| level.plan.rate(demand) < it.most * (1.0 - SPECK);
        let rising: Vec<usize> =
            (0..task.commodities.len()).filter(|&it| could_rise(it, &task.commodities[it])).collect();
        if rising.is_empty() || matches!(level.stop, Stop::TimeLimit | Stop::Cancelled) {
            return Level { stop: engine.context.interrupt.requested().unwrap_or(stop), ..level };
        }
        let costs = level.proof.as_ref().map(|proof| proof.unit_costs());
        let dearest = costs.map(|costs| rising.iter().map(|&demand| costs[demand]).fold(0.0, f64::max));
        for &demand in &rising {
            if costs.zip(dearest).is_some_and(|(costs, dearest)| costs[demand] >= BLOCKED * dearest) {
                task.commodities[demand] =
                    Commodity::fixed(level.plan.rate(demand), task.commodities[demand].rules);
            }
        }
        let next = LevelSearch {
            task: &task,
            ceiling,
            scale: Default::default(),
            is_objective: false,
            is_later: true,
        };
        level = next.raise(engine, level.plan, level.left_off);
        if level.proof.is_none() && level.value < ceiling {
            return level;
        }
    }
}
