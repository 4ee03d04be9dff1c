//! The greatest level of utility that every demand can reach at once.
//!
//! A level fixes each demand's rate, so testing it is a least-congestion task. Where the test fails, its
//! prices also refute every level whose rates would cost more than the capacities are worth, which is
//! Dinkelbach's step: a few tests reach the answer.

use flowbound_model::measure::GapScale;
use flowbound_model::tolerance::SPECK;
use flowbound_model::{Stop, tolerance};

use crate::bisect::boundary;
use crate::context::Context;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::certificate::Certificate;
use crate::flow::feasible::Feasible;
use crate::flow::incumbent::{Incumbent, Verdict};
use crate::flow::plan::{Plan, fit_rates};
use crate::pricing::Pricer;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::cut_overloads;
use crate::run::Start;
use crate::task::{Aim, Commodity, Task};
use crate::tolerance::FULL;

/// The relative step over which the worth of capacity is measured.
const PRICE_STEP: f64 = 1e-6;
/// Least rates that cost the capacities' worth to within this share fill the priced links exactly.
const ROUNDING: f64 = 2e-13;
/// A demand whose extra rate would cost this share of that worth needs those links, whatever the rounding.
const CLEARLY_PRICED: f64 = 1e-6;

/// A search for the least level of the demands that have a gain. One at its greatest rate is content.
#[derive(Clone, Copy, Debug)]
pub struct LevelSearch<'t, 'a> {
    pub task: &'t Task<'a>,
    /// No level above this is sought.
    pub ceiling: f64,
    pub scale: GapScale,
    /// Whether the level is the problem's own value.
    pub is_objective: bool,
    /// Whether other demands have been served first.
    pub is_later: bool,
}

/// How a search ended.
#[derive(Debug)]
pub struct Level {
    pub plan: Feasible<Plan>,
    pub value: f64,
    pub bound: f64,
    /// What proves the bound, unless that is the ceiling.
    pub proof: Option<Certificate>,
    pub stop: Stop,
    pub left_off: Start,
}

impl LevelSearch<'_, '_> {
    /// Raises the level of `plan`, which is feasible, by tests that begin at `start`.
    pub fn raise(self, engine: &mut Engine<'_>, plan: Feasible<Plan>, start: Start) -> Level {
        let Self { task, scale, .. } = self;
        let (context, policy, params) = (engine.context, engine.policy, &engine.context.params.objective);
        let (value, bound) = (self.level_of(&plan), self.ceiling);
        let mut best = Level { plan, value, bound, proof: None, stop: Stop::Finished, left_off: start };
        // The LP can meet a level exactly, and room to spare would only be filled with specks.
        let allowance = if policy.prefers_lp { 0.0 } else { params.first_stage_gap * policy.gap };
        // Earlier classes can leave so little room that no number of rounds gives a verdict.
        let iteration_limit = (self.is_later && !policy.is_small).then_some(params.later_level_rounds);
        let mut stop = None;
        for tests in 1.. {
            if self.is_objective {
                engine.monitor.stand(best.value, best.bound);
            }
            let is_closed = best.value >= best.bound
                || scale.gap(best.value, best.bound) <= policy.gap.max(tolerance::GAP / 2.0);
            if is_closed || stop.is_some() {
                best.stop = stop.filter(|_| !is_closed).unwrap_or(Stop::Finished);
                break;
            }
            let level = best.bound - allowance * scale.size(best.bound);
            let test = task.with(Aim::Congestion, at_level(task, level));
            let termination =
                Termination { sharpness: params.sharpness, iteration_limit, ..Termination::verdict() };
            let solved = engine.optimise(&test, best.left_off, termination);
            if let Some(plan) =
                shrunk_to_fit(context, task, &solved.incumbent).filter(|it| self.level_of(it) > best.value)
            {
                (best.value, best.plan) = (self.level_of(&plan), plan);
            }
            stop = match solved.verdict() {
                Verdict::Overfull(proof) => {
                    let pricer = policy.is_small.then(|| Pricer::new(context, &test));
                    let costs =
                        pricer.and_then(|it| it.unit_costs(&solved.left_off.plan, proof.prices()).ok());
                    let proof = costs.map_or_else(
                        || proof.clone(),
                        |costs| Certificate::new(&test, costs, &context.threads),
                    );
                    (best.bound, best.proof) = (step(task, &proof, level).0, Some(proof));
                    Some(solved.stop).filter(|stop| *stop != Stop::Finished)
                }
                Verdict::Fits(_) => Some(Stop::Stalled),
                Verdict::Undecided(stop) => Some(stop),
            }
            .or((tests == params.most_tests).then_some(Stop::Stalled));
            best.left_off = solved.left_off;
        }
        best
    }

    fn level_of(&self, plan: &Plan) -> f64 {
        let levels = self.task.commodities.iter().enumerate().filter_map(|(demand, it)| {
            let rate = plan.rate(demand);
            (it.gain.weight > 0.0 && !is_content(it, rate)).then(|| it.gain.value(rate))
        });
        levels.fold(self.ceiling, f64::min)
    }
}

/// Whether `rate` is all that the demand can have.
pub fn is_content(commodity: &Commodity<'_>, rate: f64) -> bool {
    rate >= commodity.most * (1.0 - SPECK)
}

/// Each demand at the least rate that reaches `level`.
pub fn at_level<'a>(task: &Task<'a>, level: f64) -> impl Iterator<Item = Commodity<'a>> {
    task.commodities
        .iter()
        .map(move |it| Commodity::fixed(it.gain.rate_worth(level, it.least, it.most), it.rules))
}

/// The greatest level that the prices of a failed `test` of `level` allow, and those prices scaled to
/// what a unit of capacity adds to it.
pub fn step(task: &Task<'_>, test: &Certificate, level: f64) -> (f64, Vec<f64>) {
    let cost = |rate: f64, unit_cost: f64| if rate > 0.0 { rate * unit_cost } else { 0.0 };
    let demands = || task.commodities.iter().zip(test.known_unit_costs());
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
fn shrunk_to_fit(context: &Context<'_>, task: &Task<'_>, test: &Incumbent) -> Option<Feasible<Plan>> {
    let mut plan = test.best()?.clone().into_inner();
    let mut task = task.clone();
    if test.value() <= FULL {
        // Only rounding is left to cut. A content demand that lost some would count as the worst off.
        let content =
            task.commodities.iter_mut().enumerate().filter(|(demand, it)| is_content(it, plan.rate(*demand)));
        content.for_each(|(_, it)| it.least = it.most);
    }
    let task = &task;
    plan.flows.iter_mut().for_each(|flow| *flow /= test.value().max(1.0));
    fit_rates(task, &plan.pool, &mut plan.flows);
    let prices = test.certificate().prices();
    cut_overloads(context, task, &plan.pool, &mut plan.flows, prices, DropTolerance::NONE);
    Some(Feasible::columns(task, &plan.pool, &plan.flows, &context.threads)?.to_plan())
}
