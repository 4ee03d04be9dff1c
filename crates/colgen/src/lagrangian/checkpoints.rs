//! When the first-order method measures its gap, and what it concludes from that.
//!
//! A sampled estimate may call for a measurement, but only measured gaps decide that progress is slow.

use super::estimate::Estimate;
use crate::control::schedule::Halt;
use crate::params::CheckpointParams;
use crate::run::Run;
use crate::task::Aim;

/// The measurements of one run.
#[derive(Debug)]
pub struct Checkpoints<'a> {
    params: &'a CheckpointParams,
    /// Whether the run's gap is the user's, and a flow is easy to come by.
    reports_early: bool,
    /// Whether the estimate alone ends the run.
    are_forgone: bool,
    is_due: bool,
    was_measured: bool,
    /// Whether the checkpoint that is due is expected to end the run.
    is_final: bool,
    /// Whether it need not be, so that most demands are bounded at a glance.
    is_rough: bool,
    /// The first round in which one may be.
    first_try: usize,
    /// Checkpoints that were expected to end the run and did not.
    failures: usize,
    /// The gap that a checkpoint proves is up to this many times the one estimated.
    prudence: f64,
    /// The round of the last checkpoint, and the gap that it measured.
    last: (usize, f64),
    /// The same for the last one that made headway.
    milestone: (usize, f64),
    /// A bound above this means that there is no flow.
    worst_value: f64,
}

impl<'a> Checkpoints<'a> {
    /// After a small edit the old prices often still prove the gap, so a run that `is_warm` starts with one,
    /// unless it knows what they prove.
    pub fn new(run: &Run<'a>, is_warm: bool) -> Self {
        Self {
            params: &run.context.params.checkpoints,
            reports_early: !run.termination.needs_verdict()
                && run.termination.iteration_limit.is_none()
                && (run.task.aim == Aim::Congestion
                    || run.task.commodities.iter().any(|it| it.least < it.most)),
            is_due: is_warm
                && !run.termination.needs_verdict()
                && run.task.capacity_value(run.incumbent.certificate().prices()) == 0.0,
            are_forgone: false,
            was_measured: false,
            is_final: false,
            is_rough: false,
            // Until prices have risen, a verdict looks near that a repair would take long to reach.
            first_try: match !is_warm && run.termination.needs_verdict() {
                true => run.context.params.lagrangian.ramp_rounds as usize,
                false => 0,
            },
            failures: 0,
            prudence: run.context.params.checkpoints.prudence,
            last: (0, f64::INFINITY),
            milestone: (0, f64::INFINITY),
            worst_value: run.task.worst_value(run.context.network.longest_delay()),
        }
    }

    /// Makes none: the run ends when its gap looks closed.
    pub fn forgo(&mut self) {
        (self.are_forgone, self.is_due) = (true, false);
    }

    /// Whether to recover a flow now, and then price every demand.
    pub fn is_due(&self) -> bool {
        self.is_due
    }

    /// Whether one is due that need only prove a useful gap.
    pub fn is_rough(&self) -> bool {
        self.is_due && self.is_rough
    }

    /// Whether it is expected to end the run.
    pub fn is_final(&self) -> bool {
        self.is_final
    }

    /// Takes in how the repair went. If even the best bound that is `estimated` would leave the gap open, a
    /// search of every demand would be wasted.
    pub fn after_repair(&mut self, run: &Run<'_>, estimated: f64, is_ramping: bool) {
        if self.is_final && self.reports_early && !run.termination.is_met(run.incumbent.value(), estimated) {
            // While prices are too low, overloads only look cheap, and no tolerance is to blame.
            (self.is_rough, self.is_final) = (true, !is_ramping);
        }
    }

    /// Whether the last round of pricing was a checkpoint's.
    pub fn was_measured(&self) -> bool {
        self.was_measured
    }

    /// Checkpoints that were expected to end the run and did not.
    pub fn failures(&self) -> usize {
        self.failures
    }

    /// Takes in the `estimate` after `round` rounds, plans the next checkpoint, and says whether to go on.
    pub fn review(&mut self, run: &Run<'_>, round: usize, estimate: &Estimate) -> Result<(), Halt> {
        let params = self.params;
        self.was_measured = std::mem::take(&mut self.is_due);
        let proved = run.incumbent.value() - run.incumbent.bound();
        if self.was_measured && self.is_final && !self.is_rough {
            // The next try waits until the estimate has room for what this one fell short by.
            self.prudence = self.prudence.max((proved / estimate.gap).min(params.most_prudence));
        }
        let Estimate { value, gap, .. } = *estimate;
        let looks_final = value.is_finite() && run.termination.is_met(value, value - self.prudence * gap);
        let is_spent = run.termination.iteration_limit.is_some_and(|limit| round >= limit);
        if self.are_forgone {
            return if is_spent || (looks_final && round > 0) { Err(Halt::IterationLimit) } else { Ok(()) };
        }
        if self.was_measured {
            self.failures += usize::from(self.is_final);
            // Once the estimate has arrived, only what is proved counts.
            self.last = (round, if looks_final { proved } else { estimate.gap });
            if self.last.1 < params.headway * self.milestone.1 {
                self.milestone = self.last;
            }
        }
        let (waited, size) = (round - self.last.0, run.termination.scale.size(estimate.value));
        self.is_final = looks_final && waited >= self.failures && round >= self.first_try;
        let is_useful = self.reports_early
            && proved > params.useful_gap * size
            && estimate.gap < self.last.1.min(params.useful_gap * size) / 2.0
            && waited >= params.least_wait;
        let is_overdue = waited as f64 >= params.period.max(params.period_share * round as f64);
        self.is_due = if looks_final { self.is_final } else { is_useful || is_overdue };
        self.is_rough = !looks_final && !is_overdue;

        let patience = params.patience.max(params.patience_share * round as f64);
        if is_spent {
            Err(Halt::IterationLimit)
        } else if run.incumbent.best().is_none() && run.incumbent.bound() > self.worst_value {
            Err(Halt::NoFlow)
        } else if self.was_measured && (round - self.milestone.0) as f64 > patience {
            self.milestone = self.last;
            Err(Halt::SlowProgress)
        } else {
            Ok(())
        }
    }
}
