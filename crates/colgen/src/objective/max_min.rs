//! The levels of max-min fairness above the least.
//!
//! Where LPs are cheap, each level is found in turn, and the demands that its prices block are frozen (Nace
//! and Pióro). Elsewhere a window slides up the levels. Within it a steep alpha-fair utility stands in for
//! max-min fairness (Mo and Walrand); the window keeps that utility's prices within reach of each other.

use flowbound_model::Stop;
use flowbound_model::tolerance::SPECK;

use super::worst_throughput::{Level, LevelSearch};
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::run::Start;
use crate::task::utility::{STEEPNESS, WeightedUtility};
use crate::task::{Aim, Commodity, Task};

/// A demand is blocked if a unit of it costs this share of the dearest one. Any that is missed shows at the
/// next level.
const BLOCKED: f64 = 1e-4;

/// Goes on from the `least` level that `search` found.
pub fn fill(engine: &mut Engine<'_>, search: LevelSearch<'_, '_>, least: Level) -> Level {
    match engine.context.interrupt.requested() {
        Some(stop) => Level { stop, ..least },
        None if engine.policy.prefers_lp => freeze_in_turn(engine, search, least),
        None => slide_window(engine, search.task, least),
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

fn slide_window(engine: &mut Engine<'_>, root: &Task<'_>, least: Level) -> Level {
    let (context, params) = (engine.context, &engine.context.params.max_min);
    let root_of = |ratio: f64| ratio.powf(f64::from(STEEPNESS).recip());
    let members: Vec<usize> =
        (0..root.commodities.len()).filter(|&it| root.commodities[it].gain.weight > 0.0).collect();
    let (mut task, mut ceilings) = (root.clone(), Vec::from_iter(root.commodities.iter().map(|it| it.most)));
    for &demand in &members {
        let it = &mut task.commodities[demand];
        it.least = it.gain.rate_worth(least.value, it.least, it.most).min(least.plan.rate(demand));
    }
    let mut start = Start { plan: least.left_off.plan.clone(), ..Start::cold(context) };
    let mut top = first_top(root, &least) * root_of(params.window);
    for _ in 0..params.most_windows {
        let mut is_last = true;
        for &demand in &members {
            let (it, weight) = (&mut task.commodities[demand], root.commodities[demand].gain.weight.recip());
            it.most = ceilings[demand].min(top * weight).max(it.least);
            it.gain =
                WeightedUtility::steep(it.most, (top * weight / it.most).powi(STEEPNESS).min(params.settled));
            is_last &= ceilings[demand] <= it.most;
            fill_to(&mut start.plan, demand, it.most);
        }
        start = engine.iterate(&task, start, Termination::gap(params.gap), params.rounds);
        if is_last || context.interrupt.check().is_err() {
            break;
        }
        for &demand in &members {
            let rate = start.plan.rate(demand);
            if task.commodities[demand].gain.slope(rate) > params.frozen
                && rate < task.commodities[demand].most * (1.0 - SPECK)
            {
                ceilings[demand] = rate.max(f64::MIN_POSITIVE);
            }
        }
        top *= root_of(params.window);
        start.prices.iter_mut().for_each(|price| {
            *price = (*price * params.window).min(params.window * params.frozen).max(*price)
        });
    }
    let task = task.with(Aim::Cost, task.commodities.iter().copied());
    let free = 1.0 - task.congestion(&least.plan.loads(&task, &context.threads));
    let termination = Termination {
        iteration_limit: Some(params.last_rounds),
        headroom: Some(context.params.objective.headroom(free)),
        ..Termination::gap(params.gap)
    };
    let solved = engine.optimise(&task, start, termination);
    let stop = context.interrupt.requested().unwrap_or(least.stop);
    Level {
        plan: solved.incumbent.into_best().unwrap_or(least.plan),
        left_off: solved.left_off,
        stop,
        ..least
    }
}

/// The level below which nothing is to be gained. Where the least is zero, a guess far below any share.
fn first_top(task: &Task<'_>, least: &Level) -> f64 {
    let weights: f64 =
        task.commodities.iter().filter(|it| it.gain.weight > 0.0).map(|it| it.gain.weight.recip()).sum();
    let narrowest = task.capacities.iter().copied().filter(|it| *it > 0.0).fold(f64::INFINITY, f64::min);
    if least.value > 0.0 { least.value } else { narrowest / weights }
}

/// Scales a demand's flows to `rate`, if it has any.
fn fill_to(plan: &mut Plan, demand: usize, rate: f64) {
    let (factor, columns) = (rate / plan.rate(demand), plan.pool.of(demand));
    match &mut plan.flows[columns] {
        flows if factor.is_finite() => flows.iter_mut().for_each(|flow| *flow *= factor),
        [first, ..] => *first = rate,
        [] => {}
    }
}
