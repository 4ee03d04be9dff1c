//! The verifier's tolerances and arithmetic. All tolerances are relative, so units do not matter.

use std::fmt;

/// How far a stated figure may be from the recomputed one: above any honest rounding, and a tenth of
/// the smallest gap in everyday use.
pub(super) const STATED: f64 = 1e-7;
/// The rounding error of a long sum, as a share of its terms' sizes.
pub(super) const ROUNDING: f64 = 1e-12;
/// The rounding error of one term, as a share of its size.
const TERM_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Whether a stated figure is the true one. NaN is no figure.
pub(super) fn agrees(stated: f64, truth: f64) -> bool {
    is_within(stated, truth, STATED * truth.abs())
}

pub(super) fn is_within(stated: f64, truth: f64, allowance: f64) -> bool {
    stated == truth || (truth.is_finite() && (stated - truth).abs() <= allowance)
}

/// A sum that keeps what rounding drops (Neumaier's method), so that large terms which cancel cannot
/// hide small ones.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Total {
    sum: f64,
    dropped: f64,
    size: f64,
}

impl Total {
    pub(super) fn add(&mut self, term: f64) {
        let sum = self.sum + term;
        let (large, small) = if self.sum.abs() >= term.abs() { (self.sum, term) } else { (term, self.sum) };
        *self = Self { sum, dropped: self.dropped + ((large - sum) + small), size: self.size + term.abs() };
    }

    pub(super) fn value(self) -> f64 {
        if self.sum.is_finite() { self.sum + self.dropped } else { self.sum }
    }

    /// How far from this sum another honest computation of it may land.
    pub(super) fn noise(self) -> f64 {
        if self.size.is_finite() { ROUNDING * self.size } else { 0.0 }
    }

    /// How far this sum itself may be from the truth.
    pub(super) fn error(self) -> f64 {
        if self.sum.is_finite() { TERM_ROUNDING * self.size } else { 0.0 }
    }

    /// Its error where that matters to a figure of this `size`, and otherwise zero. A huge price on a link that
    /// required rates fill exactly cancels out, and takes the rest of a bound with it.
    pub(super) fn error_beside(self, size: f64) -> f64 {
        if self.error() > STATED * size { self.error() } else { 0.0 }
    }
}

impl FromIterator<f64> for Total {
    fn from_iter<Terms: IntoIterator<Item = f64>>(terms: Terms) -> Self {
        let mut total = Self::default();
        terms.into_iter().for_each(|term| total.add(term));
        total
    }
}

/// The greatest number up to `high` at which `holds`, or else `low`. It must hold up to some point and
/// no further.
pub(super) fn last_where(low: f64, high: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    if holds(high) { high } else { bisect(low, high, 1, holds) }
}

/// Narrows the range until it spans `doubles` numbers, and returns its lower end. It halves the count of
/// doubles and not the distance, so it takes at most 64 steps at any scale.
pub(super) fn bisect(low: f64, high: f64, doubles: u64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    // Makes doubles sort as integers do, and is its own inverse.
    let flip = |bits: i64| if bits < 0 { bits ^ i64::MAX } else { bits };
    let number = |rank: i64| f64::from_bits(flip(rank).cast_unsigned());
    let [mut low, mut high] = [low, high].map(|end| flip(end.to_bits().cast_signed()));
    while low < high && high.abs_diff(low) > doubles {
        let middle = low.midpoint(high);
        if holds(number(middle)) { low = middle } else { high = middle }
    }
    number(low)
}

/// Shows a figure to ten significant digits: enough to tell apart two that do not agree.
pub(super) struct Figure(pub(super) f64);

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = format!("{:.9e}", self.0).parse().unwrap_or(self.0) + 0.0;
        if rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs()) {
            write!(formatter, "{rounded}")
        } else {
            write!(formatter, "{rounded:e}")
        }
    }
}
