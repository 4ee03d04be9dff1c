//! The greatest level of utility that every demand can reach at once.
//!
//! A level fixes each demand's rate, so testing it is a least-congestion task. Where the test fails, its
//! prices also refute every level whose rates would cost more than the capacities are worth, which is
//! Dinkelbach's step: a few tests reach the answer.

use flowbound_model::{Routing, Stop, tolerance};

use super::{FIRST_STAGE_GAP, Outcome};
use crate::bisect::boundary;
use crate::control::progress::Stage;
use crate::control::termination::{FULL, OVERFULL, Termination};
use crate::engine::Engine;
use crate::flow::incumbent::Incumbent;
use crate::flow::plan::fit_rates;
use crate::flow::run::Start;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::repair_by_cuts;
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, Task};

/// A failed test goes on until its own gap is this share of the overload, so that the step is a long one.
const SHARPNESS: f64 = 0.1;
/// Dinkelbach's method converges faster than linearly; this many tests mean that rounding has taken over.
const MAX_TESTS: usize = 100;
/// The relative step over which the worth of capacity is measured.
const PRICE_STEP: f64 = 1e-6;
/// Least rates that cost the capacities' worth to within this share fill the priced links exactly.
const ROUNDING: f64 = 2e-13;
/// A demand whose extra rate would cost this share of that worth needs those links, whatever the rounding.
const CLEARLY_PRICED: f64 = 1e-6;

impl Engine<'_> {
    pub(super) fn worst_throughput(&mut self, task: &Task<'_>, start: Start) -> Outcome {
        let outer = self.monitor.enter(Stage::Levels);
        let outcome = match self.any_flow(task, start.clone()).0 {
            Outcome { flow: Some(flow), .. } => self.raise_level(task, flow, start),
            outcome => outcome,
        };
        self.monitor.leave(outer);
        outcome
    }

    fn raise_level(&mut self, task: &Task<'_>, mut flow: Vec<Routing>, mut start: Start) -> Outcome {
        let gains = self
            .problem
            .demands()
            .iter()
            .map(|it| WeightedUtility { weight: it.weight, utility: &it.utility });
        let ceilings = gains.zip(&task.commodities).map(|(gain, it)| gain.value(it.most));
        let (mut value, mut bound) = (self.value_of(&flow), ceilings.reduce(f64::min).unwrap_or(0.0));
        // The master can meet a level exactly, and room to spare would only be filled with specks.
        let allowance = if self.is_small { 0.0 } else { FIRST_STAGE_GAP * self.settings.gap };
        let (mut outcome, mut stop) = (Outcome::default(), None);
        for tests in 1.. {
            self.monitor.stand(value, bound);
            let is_closed =
                value >= bound || self.scale.gap(value, bound) <= self.settings.gap.max(tolerance::GAP / 2.0);
            if is_closed || stop.is_some() {
                outcome.stop = stop.filter(|_| !is_closed).unwrap_or(Stop::Finished);
                break;
            }
            let level = bound - allowance * self.scale.size(bound);
            let test = task.with(Aim::Congestion, at_level(task, level));
            let (mut incumbent, left) =
                self.optimise(&test, start, Termination { sharpness: SHARPNESS, ..Termination::verdict() });
            start = left;
            if let Some(better) = shrunk_to_fit(task, &incumbent).filter(|flow| self.value_of(flow) > value) {
                (value, flow) = (self.value_of(&better), better);
            }
            if incumbent.bound > OVERFULL {
                if self.is_small
                    && let Ok(exact) = self.pricer.unit_costs(&test, &start.plan.pool, &incumbent.prices)
                {
                    incumbent.unit_costs = exact;
                }
                (bound, outcome.prices) = step(task, &incumbent, level);
            }
            if incumbent.stop != Stop::Finished || incumbent.bound <= OVERFULL || tests == MAX_TESTS {
                stop = Some(incumbent.undecided());
            }
        }
        self.monitor.stand(value, bound);
        Outcome { flow: Some(flow), bound: Some(bound), ..outcome }
    }
}

/// Each demand at the least rate that reaches `level`.
pub(super) fn at_level<'a>(task: &Task<'a>, level: f64) -> impl Iterator<Item = Commodity<'a>> {
    task.commodities
        .iter()
        .map(move |it| Commodity::fixed(it.gain.rate_worth(level, it.least, it.most), it.limit))
}

/// The greatest level that the prices of a failed `test` of `level` allow, and those prices scaled to
/// what a unit of capacity adds to it.
fn step(task: &Task<'_>, test: &Incumbent, level: f64) -> (f64, Vec<f64>) {
    let cost = |rate: f64, unit_cost: f64| if rate > 0.0 { rate * unit_cost } else { 0.0 };
    let demands = || task.commodities.iter().zip(test.unit_costs.iter().copied());
    let worth = task.capacity_value(&test.prices);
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
    (bound, test.prices.iter().map(|price| price * scale).collect())
}

/// A test's best flow, scaled and thinned into the capacities, if the least rates allow that.
fn shrunk_to_fit(task: &Task<'_>, test: &Incumbent) -> Option<Vec<Routing>> {
    let mut plan = test.best.clone()?;
    plan.flows.iter_mut().for_each(|flow| *flow /= test.value.max(1.0));
    fit_rates(task, &plan.pool, &mut plan.flows);
    repair_by_cuts(task, &plan.pool, &mut plan.flows, &test.prices, DropTolerance::NONE);
    (task.congestion(&plan.loads(task)) <= FULL).then(|| plan.to_flow())
}
