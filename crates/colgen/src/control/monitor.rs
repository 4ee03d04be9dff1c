//! Counts the work, and reports it in the terms of the problem's own objective.

use std::time::Instant;

use flowbound_model::measure::GapScale;
use flowbound_model::{Stats, Stop};

use super::progress::{Progress, Stage};
use super::schedule::Halt;
use crate::flow::incumbent::Incumbent;
use crate::pricing::PricingResult;

/// Turns the incumbents of tasks into [`Progress`].
pub struct Monitor<'a> {
    report: &'a mut dyn FnMut(&Progress),
    started: Instant,
    scale: GapScale,
    /// The problem's objective is the task's times this.
    pub sign: f64,
    /// Set while the tasks serve a larger step, whose value and bound their own are not.
    outer: Option<Stage>,
    standing: (f64, f64),
    /// The counts so far.
    pub stats: Stats,
    /// Whether HiGHS failed on a task, which was then given up or left to the first-order method.
    pub lp_failed: bool,
}

impl<'a> Monitor<'a> {
    /// Reports to `report`, and counts on from `stats`.
    pub fn new(
        report: &'a mut dyn FnMut(&Progress),
        started: Instant,
        scale: GapScale,
        stats: Stats,
    ) -> Self {
        Self {
            report,
            started,
            scale,
            sign: 1.0,
            outer: None,
            standing: (f64::NAN, f64::NAN),
            stats,
            lp_failed: false,
        }
    }

    /// Until [`leave`](Self::leave), tasks are reported as part of `stage` unless they are part of another.
    pub fn enter(&mut self, stage: Stage) -> Option<Stage> {
        let before = self.outer;
        self.outer = before.or(Some(stage));
        before
    }

    /// Undoes the [`enter`](Self::enter) that returned `before`.
    pub fn leave(&mut self, before: Option<Stage>) {
        self.outer = before;
    }

    /// Sets the problem's best value and bound.
    pub fn stand(&mut self, value: f64, bound: f64) {
        self.standing = (value, bound);
    }

    /// Takes a task's value and bound as the problem's, unless it serves a larger step.
    pub fn note(&mut self, incumbent: &Incumbent) {
        if self.outer.is_none() {
            self.stand(self.sign * incumbent.value(), self.sign * incumbent.bound());
        }
    }

    /// Notes why a task was given up, and returns how that is reported.
    pub fn give_up(&mut self, halt: Halt) -> Stop {
        self.lp_failed |= halt == Halt::LpFailure;
        halt.stop()
    }

    /// Counts and reports a round of pricing.
    pub fn end_round(&mut self, stage: Stage, priced: &PricingResult, incumbent: &Incumbent) {
        self.stats.rounds += 1;
        self.stats.columns += priced.columns().map(|new| new.columns.len() as u64).sum::<u64>();
        self.note(incumbent);
        let [value, bound] =
            [self.standing.0, self.standing.1].map(|figure| figure.is_finite().then_some(figure + 0.0));
        (self.report)(&Progress {
            stage: self.outer.unwrap_or(stage),
            round: self.stats.rounds,
            seconds: self.started.elapsed().as_secs_f64(),
            value,
            bound,
            gap: value.zip(bound).map(|(value, bound)| self.scale.gap(value, bound)),
            columns: self.stats.columns,
        });
    }
}

impl std::fmt::Debug for Monitor<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Monitor").field("stats", &self.stats).finish_non_exhaustive()
    }
}
