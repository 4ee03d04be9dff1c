//! Second stages: among flows of the value found, the one that a person wants.

use flowbound_model::tolerance::{RATE, fits};
use flowbound_model::{Objective, Path, Routing, Stop, Utility, classes};

use super::finding::{Finding, value_of};
use super::{Hints, calm, class, worst_delay, worst_throughput};
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::feasible::Feasible;
use crate::flow::incumbent::Verdict;
use crate::flow::plan::Plan;
use crate::recovery::improve::{Scope, improve_locally};
use crate::run::{Run, Start};
use crate::task::delay_cost::DelayCost;
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, DelayRule, Task};

/// Takes the finding's flow and improves it in what its objective ignores, without opening the gap beyond
/// the one asked for. The flow in the `hints` has had that done already.
pub fn polish(
    engine: &mut Engine<'_>,
    root: Task<'_>,
    finding: &mut Finding,
    hints: Hints<'_>,
) -> Option<Feasible<Vec<Routing>>> {
    let (mut plan, context) = (finding.plan.take()?, engine.context);
    let polished = engine.within(Stage::Polishing, |engine| {
        context.interrupt.check()?;
        let task = second_stages(engine, root, finding.bound, &mut plan)?;
        let mut flow = plan.to_paths(&context.threads).into_inner();
        let previous = hints.start.map_or(&[][..], |it| it.0);
        let has_new_path = |(demand, routing): (usize, &Routing)| {
            let had = |path: &Path| previous[demand].paths.iter().any(|old| old.links == path.links);
            demand >= previous.len() || !routing.paths.iter().all(had)
        };
        let mut unsettled: Vec<bool> = flow.iter().enumerate().map(has_new_path).collect();
        let displaced = hints.in_service.map_or(&[][..], |it| it.displaced);
        displaced.iter().for_each(|&demand| unsettled[demand] = true);
        let after_failure = hints.in_service.is_some_and(|it| it.reference.is_some());
        let scope = Scope {
            is_small: engine.policy.is_small,
            wanted: if after_failure { unsettled.clone() } else { vec![true; flow.len()] },
            // Where delay has been optimised, what a close look could still save is within that gap.
            unsettled: if engine.problem.objective().is_maximised() {
                unsettled
            } else {
                vec![false; flow.len()]
            },
            in_service: hints.in_service.map_or(&[], |_| previous),
        };
        let improved = improve_locally(context, engine.problem, &task, &mut flow, scope);
        finding.stop = improved.err().unwrap_or(finding.stop);
        Ok::<_, Stop>(Feasible::paths(engine.problem, &task, flow))
    });
    finding.stop = polished.as_ref().err().copied().unwrap_or(finding.stop);
    Some(polished.ok().flatten().unwrap_or_else(|| plan.to_paths(&context.threads)))
}

/// Improves `plan` by further tasks. Returns the limits within which a flow is as good as it must be.
pub fn second_stages<'a>(
    engine: &mut Engine<'_>,
    mut task: Task<'a>,
    bound: Option<f64>,
    plan: &mut Feasible<Plan>,
) -> Result<Task<'a>, Stop> {
    let (objective, threads) = (engine.problem.objective(), &engine.context.threads);
    let level = |engine: &Engine<'_>, rule| tolerable_level(engine, rule, &plan.to_paths(threads), bound);
    let (is_resolve, is_small) = (engine.context.service.get().is_some(), engine.policy.is_small);
    match objective {
        Objective::Throughput if could_all_fit(&task, plan, bound, engine.policy.gap_asked) => {
            carry_all(engine, &task, plan);
        }
        Objective::WorstThroughput => {
            let floors: Vec<f64> = match classes::priorities(engine.problem).is_empty() {
                true => {
                    worst_throughput::at_level(&task, level(engine, task.rule)).map(|it| it.least).collect()
                }
                false => class::floors(engine.problem, &task, &plan.rates()),
            };
            for (demand, (commodity, floor)) in task.commodities.iter_mut().zip(floors).enumerate() {
                commodity.least = floor.min(plan.rate(demand));
            }
            improve(engine, &task, plan)?;
            if bound.is_none_or(|bound| task.commodities.iter().any(|it| it.gain.value(it.most) <= bound)) {
                carry_all(engine, &task, plan);
            }
        }
        Objective::MaxMin => {
            let is_weightless = |it: &Commodity<'_>| it.gain.weight == 0.0 && it.least < it.most;
            if task.commodities.iter().any(is_weightless) {
                let left_over = |(demand, it): (usize, &Commodity<'a>)| match is_weightless(it) {
                    true => Commodity { gain: WeightedUtility::new(1.0, &Utility::Linear), ..*it },
                    false => Commodity::fixed(plan.rate(demand), it.rules),
                };
                let left_over = task.with(Aim::Cost, task.commodities.iter().enumerate().map(left_over));
                improve(engine, &left_over, plan)?;
            }
            if could_all_fit(&task, plan, None, engine.policy.gap_asked) {
                carry_all(engine, &task, plan);
            }
        }
        Objective::WorstDelay => {
            task = task
                .with(Aim::Cost, worst_delay::capped(engine, &task, level(engine, task.rule)).into_iter());
        }
        Objective::Congestion => {
            let level = level(engine, task.rule);
            task.capacities.iter_mut().for_each(|capacity| *capacity *= level);
            task.aim = Aim::Cost;
        }
        Objective::Delay => {
            for (demand, commodity) in
                task.commodities.iter_mut().enumerate().filter(|(_, it)| it.charge.factor > 0.0)
            {
                commodity.rules = commodity.rules.capped(delay_reached(plan, demand, task.rule));
            }
        }
        _ => {}
    }
    if is_resolve && is_small {
        calm::settle_rates(engine, &task, plan);
    }
    // A first stage that heeds no delay at all leaves detours that no local move can undo.
    let has_detours = !is_resolve && matches!(objective, Objective::WorstDelay | Objective::Congestion);
    if (is_small || has_detours) && objective != Objective::TotalDelay {
        let at_least_delay = |(demand, it): (usize, &Commodity<'_>)| Commodity {
            charge: DelayCost::linear(1.0),
            ..Commodity::fixed(plan.rate(demand), it.rules)
        };
        let least_delay = task.with(Aim::Cost, task.commodities.iter().enumerate().map(at_least_delay));
        match is_resolve {
            true => calm::settle_paths(engine, &least_delay, plan),
            false => improve(engine, &least_delay, plan)?,
        }
    }
    Ok(task)
}

/// Whether a `bound` on the total utility leaves room for every demand's greatest rate. Without one, whether
/// `plan` comes close to that.
fn could_all_fit(task: &Task<'_>, plan: &Plan, bound: Option<f64>, gap: f64) -> bool {
    let worths = || task.commodities.iter().map(|it| it.gain.value(it.most));
    let offered: f64 = task.commodities.iter().map(|it| it.most).sum();
    match bound {
        Some(bound) => {
            worths().sum::<f64>() - task.constant <= bound + RATE * worths().map(f64::abs).sum::<f64>()
        }
        None => plan.flows.iter().sum::<f64>() >= (1.0 - gap.sqrt()) * offered,
    }
}

/// Carries all the traffic on offer if it fits. A shortfall within the gap would still read as congestion.
fn carry_all(engine: &mut Engine<'_>, task: &Task<'_>, plan: &mut Feasible<Plan>) {
    let (context, demands) = (engine.context, || task.commodities.iter().zip(engine.problem.demands()));
    let is_short = demands().enumerate().any(|(demand, (it, _))| !fits(it.most, plan.rate(demand)));
    if !is_short || demands().any(|(it, demand)| it.is_live() && demand.rate != Some(it.most)) {
        return;
    }
    let all =
        task.with(Aim::Congestion, task.commodities.iter().map(|it| Commodity::fixed(it.most, it.rules)));
    let start = Start { plan: plan.clone().into_inner(), ..Start::cold(context) };
    let iteration_limit = Some(context.params.objective.carry_all_rounds);
    let solved = engine.optimise(&all, start, Termination { iteration_limit, ..Termination::verdict() });
    if let Verdict::Fits(all) = solved.verdict()
        && let Some(all) = Feasible::columns(task, &all.pool, &all.flows, &context.threads)
    {
        *plan = all.to_plan();
    }
}

/// A demand's delay, as `rule` reads it.
fn delay_reached(plan: &Plan, demand: usize, rule: DelayRule) -> f64 {
    let used = plan.pool.of(demand).map(|at| (plan.flows[at], plan.pool.columns[at].delay()));
    match rule {
        DelayRule::Hard => used.map(|(_, delay)| delay).fold(0.0, f64::max),
        DelayRule::Average => used.map(|(flow, delay)| flow * delay).sum::<f64>() / plan.rate(demand),
    }
}

/// The worst value that the second stage may leave: within the gap of the bound where the first-order
/// method needs that room to move in, and otherwise the flow's own.
fn tolerable_level(engine: &Engine<'_>, rule: DelayRule, flow: &[Routing], bound: Option<f64>) -> f64 {
    let (policy, objective) = (engine.policy, engine.problem.objective());
    let value = value_of(engine.problem, rule, flow);
    let Some(bound) = bound.filter(|_| !policy.prefers_lp && objective != Objective::WorstDelay) else {
        return value;
    };
    let unused = (policy.gap - policy.scale.gap(value, bound)).max(0.0);
    let room = engine.context.params.objective.spendable * unused * value.abs().min(bound.abs());
    match objective {
        _ if !room.is_finite() => value,
        Objective::WorstThroughput => value - room,
        _ => value + room,
    }
}

/// Replaces `plan`, which is feasible for `task`, with a better one.
fn improve(engine: &mut Engine<'_>, task: &Task<'_>, plan: &mut Feasible<Plan>) -> Result<(), Stop> {
    let (context, params) = (engine.context, &engine.context.params.objective);
    // Little may be free after a first stage, and a repair that aims to keep more clear must fail.
    let least = plan.clone().into_inner().adapted_to(&task.phase_one(), &context.network);
    let free = 1.0 - task.congestion(&least.loads(task, &context.threads));
    let termination = Termination {
        iteration_limit: Some(params.second_stage_rounds),
        headroom: Some(params.headroom(free)),
        ..Termination::gap(if engine.policy.is_small { engine.policy.gap } else { params.second_stage_gap })
    };
    let start = Start { plan: plan.clone().into_inner(), ..Start::cold(context) };
    let mut run = Run::new(context, task, start, termination);
    if let Some(service) = context.service.get() {
        // The plan in service has been through this stage, and the first one has undone that.
        service.recall(&mut run.plan, task);
        run.offer_working_flow();
    }
    if let Some(better) = engine.finish(run).incumbent.into_best() {
        *plan = better;
    }
    context.interrupt.check()
}
