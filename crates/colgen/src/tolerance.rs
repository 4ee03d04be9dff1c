//! Allowances for rounding. Unlike the [parameters](crate::params), they decide what counts as true,
//! and are never tuned.

use flowbound_model::tolerance::RATE;

/// The congestion up to which a flow counts as within the capacities. It leaves half of the tolerance
/// on rates to the final clearing of specks.
pub const FULL: f64 = 1.0 + RATE / 2.0;
/// A congestion proved to be above this proves infeasibility, far beyond the rounding of the proof.
/// It is below [`FULL`] by more than [`FINEST_GAP`], so a finished solve always gives a verdict.
pub const OVERFULL: f64 = 1.0 + RATE / 5.0;
/// The gap of a problem that is solved to optimality.
pub const FINEST_GAP: f64 = 1e-9;
/// The most that a sum of loads or of costs is off by, as a share of its terms.
pub const SUM_ROUNDING: f64 = 1e-14;
/// One path's cost can differ by nearly this share between two ways of adding it up.
pub const PATH_ROUNDING: f64 = 1e-13;
/// A cap that excludes a path sits this share below its delay: well beyond the tolerance on a limit.
pub const DISTINCT_DELAY: f64 = 1e-9;
/// Two such caps differ by that times a penalty's exponent, so no search over caps closes a finer gap.
pub const FINEST_DELAY_GAP: f64 = 5e-9;
