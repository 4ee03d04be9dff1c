//! What a unit of traffic pays for its delay, and the inverses that pricing needs.

use flowbound_model::Penalty;
use flowbound_model::limits::MIN_FIGURE;
use flowbound_model::measure::weighted;

use crate::bisect::boundary;
use crate::tolerance::PATH_ROUNDING;

/// A cap below this admits paths of no delay only.
const LEAST_CAP: f64 = MIN_FIGURE / 2.0;

/// `factor` × penalty(max(delay, `floor`)): convex and non-decreasing in the delay.
#[derive(Clone, Copy, Debug)]
pub struct DelayCost<'a> {
    /// Never negative.
    pub factor: f64,
    /// Convex and non-decreasing.
    pub penalty: &'a Penalty,
    /// A delay that is paid for in any case: branching has decided that the slowest path takes this long.
    pub floor: f64,
}

impl DelayCost<'_> {
    /// Delay is free.
    pub const NONE: Self = Self::linear(0.0);

    /// `slope` a millisecond.
    pub const fn linear(slope: f64) -> Self {
        Self { factor: slope, penalty: &Penalty::Linear, floor: 0.0 }
    }

    /// The charge for `delay`.
    #[inline]
    pub fn value(&self, delay: f64) -> f64 {
        weighted(self.factor, self.penalty.value(delay.max(self.floor)))
    }

    /// The charge for one more millisecond.
    pub fn slope(&self, delay: f64) -> f64 {
        if delay < self.floor { 0.0 } else { weighted(self.factor, self.penalty.slope(delay)) }
    }

    /// Whether the charge is `factor` × delay.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.factor == 0.0 || (self.floor == 0.0 && matches!(self.penalty, Penalty::Linear))
    }

    /// The delay in `least..=most` that costs least if each millisecond earns a `rebate`.
    #[inline]
    pub fn best_delay(&self, rebate: f64, least: f64, most: f64) -> f64 {
        if self.is_linear() {
            return if self.factor >= rebate { least } else { most };
        }
        if least >= most || self.slope(least) >= rebate {
            return least;
        }
        if self.slope(most) < rebate {
            return most;
        }
        match self.penalty {
            Penalty::Linear => self.floor,
            Penalty::Power { exponent } if *exponent > 1.0 => {
                (rebate / (self.factor * exponent)).powf(1.0 / (exponent - 1.0)).max(self.floor)
            }
            _ => boundary(least, most, |delay| self.slope(delay) < rebate).1,
        }
        .clamp(least, most)
    }

    /// The greatest delay up to `most` that is charged no more than `level`. A delay of 0 must be.
    pub fn delay_within(&self, level: f64, most: f64) -> f64 {
        if self.value(most) <= level {
            return most;
        }
        // A linear penalty's answer is known but for rounding, which spares most of the bisection.
        let guess = level / self.factor;
        let near = (guess * (1.0 - PATH_ROUNDING), (guess * (1.0 + PATH_ROUNDING)).min(most));
        let is_near = self.is_linear() && self.value(near.0) <= level && self.value(near.1) > level;
        let (low, high) = if is_near { near } else { (0.0, most) };
        // Underflow lets through delays that are not quite 0. No path has one, and dividing by one overflows.
        Some(boundary(low, high, |delay| self.value(delay) <= level).0)
            .filter(|delay| *delay >= LEAST_CAP)
            .unwrap_or(0.0)
    }
}
