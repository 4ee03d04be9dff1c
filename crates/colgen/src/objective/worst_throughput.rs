//! The greatest level of utility that every demand can reach at once.
//!
//! A level fixes each demand's rate, so testing it is a least-congestion task. Where the test fails, its
//! prices also refute every level whose rates would cost more than the capacities are worth, which is
//! Dinkelbach's step: a few tests reach the answer.

use flowbound_model::{Stop, tolerance};

use super::finding::{Candidate, Finding};
use super::levels::any_flow;
use crate::bisect::boundary;
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::certificate::Certificate;
use crate::flow::incumbent::{Incumbent, Verdict};
use crate::flow::plan::fit_rates;
use crate::pricing::Pricer;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::cut_overloads;
use crate::run::Start;
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, Task};

/// The relative step over which the worth of capacity is measured.
const PRICE_STEP: f64 = 1e-6;
/// Least rates that cost the capacities' worth to within this share fill the priced links exactly.
const ROUNDING: f64 = 2e-13;
/// A demand whose extra rate would cost this share of that worth needs those links, whatever the rounding.
const CLEARLY_PRICED: f64 = 1e-6;

pub fn solve(engine: &mut Engine<'_>, task: &Task<'_>, start: Start) -> Finding {
    engine.within(Stage::Levels, |engine| match any_flow(engine, task, start.clone()) {
        Ok((first, _)) => raise_level(engine, task, first, start),
        Err(finding) => finding,
    })
}

fn raise_level(engine: &mut Engine<'_>, task: &Task<'_>, mut best: Candidate, mut start: Start) -> Finding {
    let (context, policy, params) = (engine.context, engine.policy, &engine.context.params.objective);
    let gains =
        engine.problem.demands().iter().map(|it| WeightedUtility { weight: it.weight, utility: &it.utility });
    let ceilings = gains.zip(&task.commodities).map(|(gain, it)| gain.value(it.most));
    let mut bound = ceilings.reduce(f64::min).unwrap_or(0.0);
    // The LP can meet a level exactly, and room to spare would only be filled with specks.
    let allowance = if policy.prefers_lp { 0.0 } else { params.first_stage_gap * policy.gap };
    let (mut finding, mut stop) = (Finding::default(), None);
    for tests in 1.. {
        engine.monitor.stand(best.value, bound);
        let is_closed = best.value >= bound
            || policy.scale.gap(best.value, bound) <= policy.gap.max(tolerance::GAP / 2.0);
        if is_closed || stop.is_some() {
            finding.stop = stop.filter(|_| !is_closed).unwrap_or(Stop::Finished);
            break;
        }
        let level = bound - allowance * policy.scale.size(bound);
        let test = task.with(Aim::Congestion, at_level(task, level));
        let solved = engine.optimise(
            &test,
            start,
            Termination { sharpness: params.sharpness, ..Termination::verdict() },
        );
        if let Some(better) =
            shrunk_to_fit(engine, task, &solved.incumbent).filter(|it| it.value > best.value)
        {
            best = better;
        }
        stop = match solved.verdict() {
            Verdict::Overfull(proof) => {
                let pricer = policy.is_small.then(|| Pricer::new(context, &test));
                let costs = pricer.and_then(|it| it.unit_costs(&solved.left_off.plan, proof.prices()).ok());
                let exact = costs.map(|costs| Certificate::new(&test, costs, &context.threads));
                (bound, finding.prices) = step(task, exact.as_ref().unwrap_or(proof), level);
                Some(solved.stop).filter(|stop| *stop != Stop::Finished)
            }
            Verdict::Fits(_) => Some(Stop::Stalled),
            Verdict::Undecided(stop) => Some(stop),
        }
        .or((tests == params.most_tests).then_some(Stop::Stalled));
        start = solved.left_off;
    }
    Finding { plan: Some(best.plan), bound: Some(bound), ..finding }
}

/// Each demand at the least rate that reaches `level`.
pub fn at_level<'a>(task: &Task<'a>, level: f64) -> impl Iterator<Item = Commodity<'a>> {
    task.commodities
        .iter()
        .map(move |it| Commodity::fixed(it.gain.rate_worth(level, it.least, it.most), it.rules))
}

/// The greatest level that the prices of a failed `test` of `level` allow, and those prices scaled to
/// what a unit of capacity adds to it.
fn step(task: &Task<'_>, test: &Certificate, level: f64) -> (f64, Vec<f64>) {
    let cost = |rate: f64, unit_cost: f64| if rate > 0.0 { rate * unit_cost } else { 0.0 };
    let demands = || task.commodities.iter().zip(test.unit_costs().iter().copied());
    let worth = task.capacity_value(test.prices());
    let spare = worth - demands().map(|(it, unit_cost)| cost(it.least, unit_cost)).sum::<f64>();
    let extra_cost = |(it, unit_cost): (&Commodity<'_>, f64), level| {
        cost(it.gain.rate_worth(level, it.least, it.most) - it.least, unit_cost)
    };
    let affordable = |spare: f64| {
        boundary(f64::NEG_INFINITY, level, |level| {
            demands().map(|it| extra_cost(it, level)).sum::<f64>() <= spare
        })
        .0
    };
    let spare = spare.max(0.0) + ROUNDING * worth;
    let mut bound = affordable(spare);
    let level_per_worth = (affordable(spare + PRICE_STEP * worth) - bound) / (PRICE_STEP * worth);
    if spare <= 2.0 * ROUNDING * worth {
        // Nothing is spare, so a demand that needs those links stays at its least rate. The dust that
        // rounding would grant it could never close a gap at a level of zero.
        let blocked = demands().filter(|it| extra_cost(*it, level) > CLEARLY_PRICED * worth);
        bound = blocked.map(|(it, _)| it.gain.value(it.least)).fold(bound, f64::min);
    }
    let scale = if level_per_worth.is_normal() { level_per_worth } else { 1.0 };
    (bound, test.prices().iter().map(|price| price * scale).collect())
}

/// A test's best flow, scaled and cut into the capacities, if the least rates allow that.
fn shrunk_to_fit(engine: &Engine<'_>, task: &Task<'_>, test: &Incumbent) -> Option<Candidate> {
    let mut plan = test.best()?.clone().into_inner();
    plan.flows.iter_mut().for_each(|flow| *flow /= test.value().max(1.0));
    fit_rates(task, &plan.pool, &mut plan.flows);
    let prices = test.certificate().prices();
    cut_overloads(engine.context, task, &plan.pool, &mut plan.flows, prices, DropTolerance::NONE);
    Candidate::admit(engine, task, &plan)
}
