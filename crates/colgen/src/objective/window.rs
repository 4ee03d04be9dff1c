//! Max-min fairness on a large problem, by a window that slides up the levels.
//!
//! Within the window a steep alpha-fair utility stands in for max-min fairness (Mo and Walrand). Demands above
//! it are capped at its top and those below it are frozen, which keeps prices within reach of each other.

use super::worst_throughput::{Level, is_content};
use crate::context::Context;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::params::MaxMinParams;
use crate::run::Start;
use crate::task::Task;
use crate::task::utility::WeightedUtility;

/// The task of one window, in which a demand's slope is 1 at the top.
struct Window<'t, 'a> {
    root: &'t Task<'a>,
    params: &'t MaxMinParams,
    task: Task<'a>,
    /// The demands that are not frozen yet.
    rising: Vec<usize>,
    top: f64,
    alpha: i32,
}

/// Goes on from the `least` level of `root`, which no demand falls below.
pub fn slide(engine: &mut Engine<'_>, root: &Task<'_>, least: Level) -> Level {
    let (context, params) = (engine.context, &engine.context.params.max_min);
    let rising: Vec<usize> =
        (0..root.commodities.len()).filter(|&it| root.commodities[it].gain.weight > 0.0).collect();
    let (members, top) = (rising.len(), first_top(root, least.value));
    let MaxMinParams { least_alpha, most_alpha, .. } = *params;
    let mut short_share = 0.0;
    let mut window = Window { root, params, task: root.clone(), rising, top, alpha: most_alpha };
    let mut start = Start { plan: least.left_off.plan, ..Start::cold(context) };
    start.plan = start.plan.adapted_to(root, &context.network);
    for &demand in &window.rising {
        let it = &mut window.task.commodities[demand];
        it.least = it.gain.rate_worth(least.value, it.least, it.most).min(least.plan.rate(demand));
        it.most = 0.0;
    }
    // The window may step back, but less far each time, or it could swing to and fro for ever.
    let (mut lowest_top, least_step) = (top, window.ratio(params.window));
    window.top *= least_step;
    while !window.rising.is_empty() && context.interrupt.check().is_ok() {
        window.pose(&mut start.plan);
        price_fullest_links(context, &window.task, &mut start);
        // The frozen demands make up nearly all of the value, so a gap would say nothing of the others.
        start =
            engine.iterate(&window.task, start, Termination::gap(0.0), rounds(params, members, short_share));
        let short = window.short_levels(&start.plan);
        short_share = short.len() as f64 / members as f64;
        // The error of each demand that is short is in inverse proportion to alpha.
        let wanted = ((params.alpha_per_share * short_share) as u32).next_power_of_two() as i32;
        let (wanted, before) = (wanted.clamp(least_alpha, most_alpha), window.alpha);
        if wanted > before {
            window.alpha = wanted;
            window.top =
                window.top.min(short[0] * window.ratio(params.window * params.frozen)).max(lowest_top);
            lowest_top = window.top * least_step;
            continue;
        }
        window.freeze(&start.plan);
        window.alpha = wanted.max(before / 2);
        let free_rise = if short.is_empty() { window.free_rise(context, &start.plan) } else { 1.0 };
        window.top *= window.ratio(params.window).max(free_rise);
        let most = params.window * params.frozen;
        start.prices.iter_mut().for_each(|price| *price = price.max(most.min(*price * params.window)));
    }
    let free = 1.0 - window.task.congestion(&least.plan.loads(&window.task, &context.threads));
    let termination = Termination {
        iteration_limit: Some(params.last_rounds),
        headroom: Some(context.params.objective.headroom(free)),
        ..Termination::gap(params.last_gap)
    };
    let solved = engine.optimise(&window.task, start, termination);
    let stop = context.interrupt.requested().unwrap_or(least.stop);
    Level {
        plan: solved.incumbent.into_best().unwrap_or(least.plan),
        left_off: solved.left_off,
        stop,
        ..least
    }
}

impl Window<'_, '_> {
    /// The ratio of two levels whose slopes are `factor` apart.
    fn ratio(&self, factor: f64) -> f64 {
        factor.powf(f64::from(self.alpha).recip())
    }

    /// Caps the rising demands at the top. Those that had all they could get start there.
    fn pose(&mut self, plan: &mut Plan) {
        for &demand in &self.rising {
            let (it, whole) = (&mut self.task.commodities[demand], &self.root.commodities[demand]);
            let (at_top, was_content) = (self.top / whole.gain.weight, is_content(it, plan.rate(demand)));
            it.most = whole.most.min(at_top).max(it.least);
            it.gain = WeightedUtility::steep(
                self.alpha,
                it.most,
                (at_top / it.most).powi(self.alpha).min(self.params.settled),
            );
            if was_content || plan.rate(demand) == 0.0 {
                fill_to(plan, demand, it.most);
            }
        }
    }

    /// The levels of the rising demands that are below their cap, least first.
    fn short_levels(&self, plan: &Plan) -> Vec<f64> {
        let short = self.rising.iter().filter(|&&it| !is_content(&self.task.commodities[it], plan.rate(it)));
        let mut levels: Vec<f64> =
            short.map(|&it| self.root.commodities[it].gain.value(plan.rate(it))).collect();
        levels.sort_by(f64::total_cmp);
        levels
    }

    /// The factor by which the rising demands could all grow on the paths that they have. Weights that are far
    /// apart leave long stretches of levels at which nothing fills.
    fn free_rise(&self, context: &Context<'_>, plan: &Plan) -> f64 {
        let (root, top, threads) = (self.root, self.top, &context.threads);
        let (mut flows, mut rise) = (vec![0.0; plan.flows.len()], f64::INFINITY);
        for &demand in &self.rising {
            let (whole, columns) = (&root.commodities[demand], plan.pool.of(demand));
            let lead = whole.gain.value(whole.least) / top;
            if lead > 1.0 {
                // It stays at its required rate until the others have caught up.
                rise = rise.min(lead);
            } else if !is_content(whole, plan.rate(demand)) {
                flows[columns.clone()].copy_from_slice(&plan.flows[columns]);
            }
        }
        let (growing, loads) =
            (plan.pool.loads(&flows, root.capacities.len(), threads), plan.loads(root, threads));
        for link in (0..loads.len()).filter(|&link| growing[link] > 0.0) {
            rise = rise.min(1.0 + (root.capacities[link] - loads[link]) / growing[link]);
        }
        if (rise * top).is_finite() { rise } else { 1.0 }
    }

    /// Caps the demands that are well below the top at the rates that they have.
    fn freeze(&mut self, plan: &Plan) {
        let Self { root, params, task, rising, top, .. } = self;
        rising.retain(|&demand| {
            let (it, rate) = (&mut task.commodities[demand], plan.rate(demand));
            let is_frozen =
                (*top / root.commodities[demand].gain.value(rate)).powi(self.alpha) > params.frozen;
            if is_frozen {
                let slope = params.settled
                    * if is_content(&root.commodities[demand], rate) { params.content } else { 1.0 };
                it.most = rate.clamp(it.least, it.most);
                it.gain = if it.is_live() {
                    WeightedUtility::steep(params.most_alpha, it.most, slope)
                } else {
                    WeightedUtility::NONE
                };
            }
            !is_frozen
        });
    }
}

/// A window's rounds, where the last one left `short_share` of the `members` short. Its errors are frozen, so
/// it works harder the more rates it settles.
fn rounds(params: &MaxMinParams, members: usize, short_share: f64) -> usize {
    let stake = if members < params.few_demands { 1.0 } else { (short_share / params.many_short).min(1.0) };
    params.rounds + (stake * params.thorough_rounds.saturating_sub(params.rounds) as f64) as usize
}

/// The level to start from. Where the `least` is zero, one that every demand could have on any link.
fn first_top(task: &Task<'_>, least: f64) -> f64 {
    let weights: f64 =
        task.commodities.iter().filter(|it| it.gain.weight > 0.0).map(|it| it.gain.weight.recip()).sum();
    let narrowest = task.capacities.iter().copied().filter(|it| *it > 0.0).fold(f64::INFINITY, f64::min);
    if least > 0.0 { least } else { narrowest / weights }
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

/// Puts the price of the window's top on every link that is overloaded, or else on the fullest. That gives
/// the method its scale, which it could not guess from so steep a utility. Links with room lose
/// their price.
fn price_fullest_links(context: &Context<'_>, task: &Task<'_>, start: &mut Start) {
    let loads = start.plan.loads(task, &context.threads);
    let (full, room) = (task.congestion(&loads).min(1.0), context.params.max_min.room);
    for ((price, load), capacity) in start.prices.iter_mut().zip(loads).zip(&task.capacities) {
        if load > 0.0 && load / capacity >= full {
            *price = if full < 1.0 - room { 1.0 } else { price.max(1.0) };
        } else if load < (1.0 - room) * capacity {
            *price = 0.0;
        }
    }
}
