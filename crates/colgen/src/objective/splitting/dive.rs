//! Sequential rounding (Lamothe and others, 2021): pin the largest demands to a split that they may have,
//! let the others make up for it, and go on with smaller ones. Here the rounding is not random, and a pinned
//! demand's rate stays free.

use flowbound_model::splits::SplitLimit;
use fxhash::FxHashMap;

use crate::context::Context;
use crate::control::interrupt::Interrupt;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::paths::batch::Batch;
use crate::recovery::rounding::Rounding;
use crate::run::Start;
use crate::task::Task;

/// From the optimum of `guide`, pins each demand that has one of the `limits`. The result may overload links.
/// Once the solve is interrupted, all that are left are pinned at once.
pub fn dive(
    engine: &mut Engine<'_>,
    guide: &mut Task<'_>,
    mut start: Start,
    limits: &[Option<SplitLimit>],
) -> Start {
    let (context, params) = (engine.context, &engine.context.params.splitting);
    start.plan = start.plan.adapted_to(guide, &context.network);
    for stage in 1.. {
        let plan = &start.plan;
        let is_free = |&demand: &usize| {
            guide.commodities[demand].is_live() && !guide.commodities[demand].rules.is_pinned
        };
        let sized = |demand: usize| Some((plan.rate(demand), demand, limits[demand]?));
        let mut free: Vec<_> = (0..limits.len()).filter(is_free).filter_map(sized).collect();
        free.sort_by(|a, b| b.0.total_cmp(&a.0));
        let excesses: Vec<f64> = free.iter().map(|&(_, demand, limit)| excess(plan, demand, limit)).collect();
        let (total, traffic) = (excesses.iter().sum::<f64>(), plan.flows.iter().sum::<f64>());
        let is_last = stage >= params.stages
            || total <= params.negligible * traffic
            || context.interrupt.check().is_err();
        if !is_last {
            let mut moved = 0.0;
            let is_wanted = |excess: &&f64| {
                moved += **excess;
                moved - **excess < params.stage_share * total
            };
            free.truncate(excesses.iter().take_while(is_wanted).count());
            // One with a path to spare can still help.
            let used = |demand: usize| plan.pool.of(demand).filter(|&at| plan.flows[at] > 0.0).count();
            free.retain(|&(_, demand, limit)| limit.steps.is_some() || used(demand) >= limit.paths);
        }
        let demands: Vec<usize> = free.iter().map(|it| it.1).collect();
        start.plan = rounded(context, guide, &start, &demands, limits);
        demands.iter().for_each(|&demand| guide.commodities[demand].rules.is_pinned = true);
        if is_last {
            break;
        }
        start = engine.iterate(guide, start, Termination::gap(params.gap), params.rounds);
    }
    start
}

/// About how much of a demand's traffic must change its path to meet `limit`.
fn excess(plan: &Plan, demand: usize, limit: SplitLimit) -> f64 {
    let mut flows = plan.flows[plan.pool.of(demand)].to_vec();
    flows.sort_by(|a, b| b.total_cmp(a));
    let step = limit.steps.map(|steps| plan.rate(demand) / f64::from(steps)).filter(|step| *step > 0.0);
    let moved = |(place, flow): (usize, f64)| match step {
        _ if place >= limit.paths => flow,
        Some(step) => (flow - (flow / step).round() * step).max(0.0),
        None => 0.0,
    };
    flows.into_iter().enumerate().map(moved).sum()
}

/// The plan of `start`, with `demands` rounded in turn.
fn rounded(
    context: &Context<'_>,
    task: &Task<'_>,
    start: &Start,
    demands: &[usize],
    limits: &[Option<SplitLimit>],
) -> Plan {
    let (mut rounding, mut kept, plan) =
        (Rounding::new(context, task, start), FxHashMap::default(), &start.plan);
    // Even a solve that is cut short must end within its limits.
    let batch = Batch { interrupt: Interrupt::default(), ..context.batch() };
    let ended = batch.visit_in_order(demands, |visit| {
        kept.extend(limits[visit.demand].map(|limit| (visit.demand, rounding.round(visit, plan, limit))));
    });
    debug_assert!(ended.is_ok());
    Plan::build(rounding.arena, limits.len(), |demand, rounded| match kept.remove(&demand) {
        Some(columns) => columns
            .into_iter()
            .for_each(|(it, flow)| rounded.push(it.charged_to(&task.commodities[demand]), flow)),
        None => plan.pool.of(demand).for_each(|at| rounded.push(plan.pool.columns[at], plan.flows[at])),
    })
}
