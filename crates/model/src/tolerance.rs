//! How much rounding a limit forgives. All are relative, so units do not matter.

/// On a delay limit: covers the rounding of a sum over any real path, so that 0.1 + 0.2 meets 0.3.
pub const DELAY: f64 = 1e-10;
/// On a capacity, a `rate` or a `min_rate`: ten times the LP's own feasibility tolerance.
pub const RATE: f64 = 1e-8;
/// A gap this small counts as closed whatever gap was asked for: it is the LP's own precision.
pub const GAP: f64 = 1e-8;
/// A path with less than this share of its demand's rate is rounding error, not routing.
pub const SPECK: f64 = 1e-9;
/// How much of a class's bound may be owed to its flow's use of [`RATE`]. Curved utilities need huge
/// multipliers, which magnify it.
pub const OWED_BY_BOUND: f64 = 1e-2;

/// The slowest delay that still meets `limit`.
#[inline]
pub fn delay_allowance(limit: f64) -> f64 {
    limit + DELAY * limit
}

/// Whether `delay` meets `limit`.
#[inline]
pub fn meets_delay(delay: f64, limit: f64) -> bool {
    delay <= delay_allowance(limit)
}

/// Whether `rate` is at most `ceiling`.
#[inline]
pub fn fits(rate: f64, ceiling: f64) -> bool {
    rate <= ceiling + RATE * ceiling
}
