//! When a task counts as solved.

use flowbound_model::measure::GapScale;

use crate::tolerance::{FINEST_GAP, FULL, OVERFULL};

/// The criteria that end a run.
#[derive(Clone, Copy, Debug)]
pub struct Termination {
    /// At this relative gap.
    pub gap: f64,
    /// How the gap is measured.
    pub scale: GapScale,
    /// Or with a flow whose value is at most this.
    pub enough: f64,
    /// Or with a bound above this,
    pub cutoff: f64,
    /// once the value is within this multiple of the bound's lead over the cutoff.
    pub sharpness: f64,
    /// Rounds of the first-order method after which the best flow so far will do.
    pub iteration_limit: Option<usize>,
    /// The share of every capacity that the least rates are known to leave free, if that is known.
    pub headroom: Option<f64>,
}

impl Termination {
    /// At a plain relative `gap`.
    pub fn gap(gap: f64) -> Self {
        Self {
            gap,
            scale: GapScale::default(),
            enough: f64::NEG_INFINITY,
            cutoff: f64::INFINITY,
            sharpness: f64::INFINITY,
            iteration_limit: None,
            headroom: None,
        }
    }

    /// Once it is known on which side of 1 the least congestion lies.
    pub fn verdict() -> Self {
        Self { enough: FULL, cutoff: OVERFULL, ..Self::gap(FINEST_GAP) }
    }

    /// Whether any gap that leaves the value and bound on either side of a threshold is too wide.
    pub fn needs_verdict(&self) -> bool {
        self.enough.is_finite()
    }

    /// Whether a feasible flow of this value, and this bound, meet the criteria.
    pub fn is_met(&self, value: f64, bound: f64) -> bool {
        let Self { gap, scale, enough, cutoff, sharpness, .. } = *self;
        let is_cut_off =
            bound > cutoff && (sharpness.is_infinite() || value - bound <= sharpness * (bound - cutoff));
        is_cut_off || value <= enough || value <= bound || scale.gap(value, bound) <= gap
    }
}
