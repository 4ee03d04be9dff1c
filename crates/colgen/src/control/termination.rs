//! When a task counts as solved.

use flowbound_model::measure::GapScale;
use flowbound_model::tolerance::RATE;

/// The congestion up to which a flow counts as within the capacities. It leaves half of the tolerance
/// on rates to later stages.
pub const FULL: f64 = 1.0 + RATE / 2.0;
/// A congestion proved to be above this proves infeasibility, far beyond the rounding of the proof.
/// It is below [`FULL`] by more than [`FINEST_GAP`], so a finished solve always gives a verdict.
pub const OVERFULL: f64 = 1.0 + RATE / 5.0;
/// The gap of a problem that is solved to optimality.
pub const FINEST_GAP: f64 = 1e-9;

/// When a run is over.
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
    /// The warm-up's rounds, after which the best flow so far will do. `None` goes on to the goal.
    pub iteration_limit: Option<usize>,
    /// The share of every capacity that the least rates are known to leave free, if that is known.
    pub headroom: Option<f64>,
}

impl Termination {
    /// To within `gap`.
    pub fn gap(gap: f64) -> Self {
        let scale = GapScale::default();
        Self {
            gap,
            scale,
            enough: f64::NEG_INFINITY,
            cutoff: f64::INFINITY,
            sharpness: f64::INFINITY,
            iteration_limit: None,
            headroom: None,
        }
    }

    /// Whether any gap that leaves the value and bound on either side of a threshold is too wide.
    pub fn needs_verdict(&self) -> bool {
        self.enough.is_finite()
    }

    /// Until it is known on which side of 1 the least congestion lies.
    pub fn verdict() -> Self {
        Self { enough: FULL, cutoff: OVERFULL, ..Self::gap(FINEST_GAP) }
    }
}
