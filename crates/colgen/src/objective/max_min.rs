//! The levels of max-min fairness above the least.
//!
//! Where LPs are cheap, each level is found in turn, and the demands that its prices block are frozen: the
//! usual sequence of LPs. Elsewhere a [`window`] slides up the levels.

use flowbound_model::Stop;

use super::window;
use super::worst_throughput::{Level, LevelSearch, is_content};
use crate::engine::Engine;
use crate::task::{Commodity, Task};
use crate::tolerance::FINEST_GAP;

/// A demand is blocked if a unit of it costs this share of the dearest one. Any that is missed shows at the
/// next level.
const BLOCKED: f64 = 1e-4;
/// Prices show who is blocked only if the level that they prove is within this share of the one reached.
const TIGHT: f64 = 1e-7;

/// Goes on from the `least` level that `search` found.
pub fn fill(engine: &mut Engine<'_>, search: LevelSearch<'_, '_>, least: Level) -> Level {
    match engine.context.interrupt.requested() {
        Some(stop) => Level { stop, ..least },
        None if engine.policy.prefers_lp => freeze_in_turn(engine, search, least),
        None => window::slide(engine, search.task, least),
    }
}

fn freeze_in_turn(engine: &mut Engine<'_>, search: LevelSearch<'_, '_>, mut level: Level) -> Level {
    let (context, mut task, stop) = (engine.context, search.task.clone(), level.stop);
    let ceiling = task.commodities.iter().map(|it| it.gain.value(it.most)).fold(0.0, f64::max);
    loop {
        let rates = level.plan.rates();
        // A demand that is content above the level may yet have to give way.
        let is_served = |demand: usize| {
            let it = &task.commodities[demand];
            is_content(it, rates[demand])
                && is_content(it, it.gain.rate_worth(level.value, it.least, it.most))
        };
        let (served, rising): (Vec<usize>, Vec<usize>) = (0..rates.len())
            .filter(|&it| task.commodities[it].gain.weight > 0.0)
            .partition(|&it| is_served(it));
        if rising.iter().all(|&it| is_content(&task.commodities[it], rates[it]))
            || context.interrupt.check().is_err()
        {
            return Level { stop: context.interrupt.requested().unwrap_or(stop), ..level };
        }
        let blocked = blocked(&level, &rising);
        if blocked.is_empty() && served.is_empty() {
            // Rounding has the better of the LPs.
            return window::slide(engine, &task, Level { stop, ..level });
        }
        for demand in served.into_iter().chain(blocked) {
            task.commodities[demand] = Commodity::fixed(rates[demand], task.commodities[demand].rules);
        }
        let congestion = task.congestion(&level.plan.loads(&task, &context.threads));
        if congestion > 1.0 + FINEST_GAP {
            shave_frozen(&mut task, search.task, congestion);
        }
        let next = LevelSearch {
            task: &task,
            ceiling,
            scale: Default::default(),
            is_objective: false,
            is_later: true,
        };
        level = next.raise(engine, level.plan, level.left_off);
    }
}

/// The `rising` demands that are proved to get no further than `level`.
fn blocked(level: &Level, rising: &[usize]) -> Vec<usize> {
    let is_tight = level.bound <= (1.0 + TIGHT) * level.value || level.stop == Stop::Finished;
    let Some(costs) = level.proof.as_ref().filter(|_| is_tight).map(|proof| proof.unit_costs()) else {
        return Vec::new();
    };
    let dearest = rising.iter().map(|&demand| costs[demand]).fold(0.0, f64::max);
    rising.iter().copied().filter(|&demand| costs[demand] > BLOCKED * dearest).collect()
}

/// Takes back the tolerance on the capacities from the frozen rates, which would fail every later test.
fn shave_frozen(task: &mut Task<'_>, root: &Task<'_>, congestion: f64) {
    for (it, whole) in
        task.commodities.iter_mut().zip(&root.commodities).filter(|(it, _)| it.least == it.most)
    {
        *it = Commodity::fixed((it.most / congestion).max(whole.least), it.rules);
    }
}
