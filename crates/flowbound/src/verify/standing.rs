//! Where a value stands against its stated bound: that of a whole solution, or of one class.

use flowbound_model::measure::GapScale;
use flowbound_model::tolerance::GAP;

use super::Verdict;
use super::numeric::{Figure, STATED, is_within};
use crate::{Solution, Status};

/// What is claimed about a value.
#[derive(Clone, Copy)]
pub(super) struct Claims {
    pub(super) bound: Option<f64>,
    pub(super) price_bound: Option<f64>,
    pub(super) gap: Option<f64>,
}

impl Claims {
    pub(super) fn of(solution: &Solution) -> Self {
        Self { bound: solution.bound, price_bound: solution.price_bound, gap: solution.gap }
    }

    /// JSON has no infinity, so a file leaves such a bound out, and only the status or a closed gap tells
    /// that the bound equals an infinite value.
    pub(super) fn about(self, value: f64, status: Status) -> Self {
        let is_closed = status == Status::Optimal || self.gap == Some(0.0);
        Self { bound: self.bound.or((value.is_infinite() && is_closed).then_some(value)), ..self }
    }

    pub(super) fn check(self, solution: &Solution, value: f64, scale: GapScale, verdict: &mut Verdict) {
        let gap = self.bound.map_or(f64::INFINITY, |bound| scale.gap(value, bound));
        // A flow that breaks a limit may well beat the bound.
        if solution.status != Status::Relaxed {
            self.check_status(solution, value, gap, verdict);
        }
        match self.gap {
            Some(_) if self.bound.is_none() => verdict.fault("the solution states a gap but no bound"),
            Some(stated) if !is_within(stated, gap, STATED) => {
                verdict.fault(format_args!("the gap is {}, not {}", Figure(gap), Figure(stated)));
            }
            _ => {}
        }
    }

    fn check_status(self, solution: &Solution, value: f64, gap: f64, verdict: &mut Verdict) {
        let beats =
            |bound: &f64| if solution.objective.is_maximised() { value > *bound } else { value < *bound };
        if let Some(bound) = self.bound.filter(beats).filter(|_| gap > STATED) {
            let (value, bound) = (Figure(value), Figure(bound));
            verdict.fault(format_args!("the flow's value {value} beats its own bound {bound}"));
        } else if solution.status == Status::Optimal && gap >= 1.0 {
            verdict.fault("the status is optimal, but the solution states no bound near its value");
        } else if solution.status == Status::Optimal && gap > GAP {
            // A solution does not record the gap that was asked for, so the reader must judge this one.
            verdict.note(format_args!("optimal here means within a gap of {gap:.1e} of the bound"));
        }
    }
}
