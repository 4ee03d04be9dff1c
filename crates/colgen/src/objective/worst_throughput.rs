//! The greatest level of utility that every demand can reach at once.
//!
//! A level fixes each demand's rate, so testing it is a least-congestion task. Where the test fails, its
//! prices also refute every level whose rates would cost more than the capacities are worth, which is
//! Dinkelbach's step: a few tests reach the answer.

use flowbound_model::Stop;

use super::{FIRST_STAGE_GAP, Outcome};
use crate::bisect::boundary;
use crate::engine::Engine;
use crate::gain::Gain;
use crate::run::{FULL, Goal, OVERFULL, Record, Start};
use crate::task::{Aim, Commodity, Task};
use crate::watch::Stage;

/// A failed test goes on until its own gap is this share of the overload, so that the step is a long one.
const SHARPNESS: f64 = 0.1;
/// Dinkelbach's method converges faster than linearly; this many tests mean that rounding has taken over.
const MAX_TESTS: usize = 100;
/// The relative step over which the worth of capacity is measured.
const PRICE_STEP: f64 = 1e-6;

/// Covers the rounding of a sum of prices.
const ROUNDING: f64 = 1e-14;

impl Engine<'_> {
    pub(super) fn worst_throughput(&mut self, task: &Task<'_>, start: Start) -> Outcome {
        let outer = self.monitor.enter(Stage::Levels);
        let outcome = match self.any_flow(task, start.clone()) {
            (outcome @ Outcome { flow: Some(_), .. }, _) => self.raise_level(task, outcome, start),
            (outcome, _) => outcome,
        };
        self.monitor.leave(outer);
        outcome
    }

    fn raise_level(&mut self, task: &Task<'_>, mut outcome: Outcome, mut start: Start) -> Outcome {
        let gains = self.problem.demands().iter().map(|it| Gain { weight: it.weight, utility: &it.utility });
        let mut bound = gains
            .zip(&task.commodities)
            .map(|(gain, it)| gain.value(it.most))
            .reduce(f64::min)
            .unwrap_or(0.0);
        let mut value = outcome.flow.as_deref().map_or(f64::NEG_INFINITY, |flow| self.value_of(flow));
        // The master can meet a level exactly, and room to spare would only be filled with specks.
        let gap = if self.warms_up { FIRST_STAGE_GAP * self.settings.gap } else { 0.0 };
        for tests in 0.. {
            self.monitor.stand(value, bound);
            if value >= bound
                || self.scale.gap(value, bound)
                    <= self.settings.gap.max(flowbound_model::tolerance::GAP / 2.0)
            {
                break;
            }
            let level = bound - gap * self.scale.size(bound);
            let test = task.with(Aim::Congestion, at_level(task, level));
            let (record, left) =
                self.optimise(&test, start, Goal { sharpness: SHARPNESS, ..Goal::verdict() });
            start = left;
            if let Some(flow) = self.shrunk_to_fit(task, &record).filter(|flow| self.value_of(flow) > value) {
                value = self.value_of(&flow);
                outcome.flow = Some(flow);
            }
            if record.bound > OVERFULL {
                let affordable = |worth: f64| {
                    boundary(f64::NEG_INFINITY, level, |level| cost_at(task, &record, level) <= worth).1
                };
                // Where the least rates alone fill the priced links, rounding must not make them look unaffordable.
                let floor = cost_at(task, &record, f64::NEG_INFINITY);
                let worth = task.capacity_value(&record.prices).max(floor) * (1.0 + ROUNDING);
                bound = affordable(worth);
                // Scaled so that a price is what a unit of capacity adds to the level.
                let level_per_worth = (affordable(worth * (1.0 + PRICE_STEP)) - bound) / (worth * PRICE_STEP);
                let scale = if level_per_worth.is_normal() { level_per_worth } else { 1.0 };
                outcome.prices = record.prices.iter().map(|price| price * scale).collect();
            } else if record.value <= FULL {
                break;
            }
            if record.stop != Stop::Finished || record.bound <= OVERFULL || tests == MAX_TESTS {
                outcome.stop = record.undecided();
                break;
            }
        }
        self.monitor.stand(value, bound);
        Outcome { bound: Some(bound), ..outcome }
    }

    /// A test's best flow, scaled into the capacities, if every demand then still gets its least rate.
    fn shrunk_to_fit(&self, task: &Task<'_>, test: &Record) -> Option<Vec<flowbound_model::Routing>> {
        let mut plan = test.best.clone()?;
        if test.value > FULL {
            plan.flows.iter_mut().for_each(|flow| *flow /= test.value);
            (0..).zip(&task.commodities).all(|(demand, it)| plan.rate(demand) >= it.least).then_some(())?;
        }
        Some(plan.to_flow())
    }
}

/// Each demand at the least rate that reaches `level`.
pub(super) fn at_level<'a>(task: &Task<'a>, level: f64) -> impl Iterator<Item = Commodity<'a>> {
    task.commodities
        .iter()
        .map(move |it| Commodity::fixed(it.gain.rate_worth(level, it.least, it.most), it.limit))
}

/// What the rates of `level` cost at a test's prices.
fn cost_at(task: &Task<'_>, test: &Record, level: f64) -> f64 {
    at_level(task, level).zip(&test.unit_costs).map(|(it, cost)| it.least_net_cost(*cost)).sum()
}
