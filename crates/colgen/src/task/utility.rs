//! What a demand's rate is worth, and the inverses that pricing needs.

use flowbound_model::Utility;
use flowbound_model::measure::weighted;

use crate::bisect::boundary;

/// A rate this close to a kink, in relative terms, is on it.
const KINK_TOLERANCE: f64 = 1e-12;

/// Weight × utility.
#[derive(Clone, Copy, Debug)]
pub struct WeightedUtility<'a> {
    /// Never negative.
    pub weight: f64,
    /// Concave and non-decreasing.
    pub utility: &'a Utility,
}

impl WeightedUtility<'_> {
    /// For demands whose rate is fixed.
    pub const NONE: Self = Self { weight: 0.0, utility: &Utility::Linear };

    /// The worth of `rate`.
    #[inline]
    pub fn value(&self, rate: f64) -> f64 {
        match self.utility {
            Utility::Linear => self.weight * rate,
            Utility::Alpha { alpha: 2.0 } => weighted(self.weight, -1.0 / rate.abs()),
            utility => weighted(self.weight, utility.value(rate)),
        }
    }

    /// The worth of one more unit.
    #[inline]
    pub fn slope(&self, rate: f64) -> f64 {
        match self.utility {
            Utility::Alpha { alpha: 2.0 } => weighted(self.weight, 1.0 / (rate * rate)),
            utility => weighted(self.weight, utility.slope(rate)),
        }
    }

    /// Whether the curve is made of straight pieces.
    #[inline]
    pub fn is_straight(&self) -> bool {
        self.weight == 0.0 || matches!(self.utility, Utility::Linear | Utility::Piecewise(_))
    }

    /// The worth of every unit, if that is the same for all.
    #[inline]
    pub fn constant_slope(&self) -> Option<f64> {
        (self.weight == 0.0 || matches!(self.utility, Utility::Linear)).then_some(self.weight)
    }

    /// The slope at `rate`, and how fast it falls there; zero where that is not known.
    #[inline]
    pub fn derivatives(&self, rate: f64) -> (f64, f64) {
        let (inverse, power) = match self.utility {
            Utility::Log { scale } => (1.0 / (scale + rate), 1.0),
            Utility::Alpha { alpha } if *alpha > 0.0 => (1.0 / rate.abs(), *alpha),
            _ => return (self.slope(rate), 0.0),
        };
        // The common powers are spared `powf`, which would take most of a sweep.
        let slope = match power {
            1.0 => inverse,
            2.0 => inverse * inverse,
            _ => inverse.powf(power),
        };
        (weighted(self.weight, slope), weighted(self.weight, power * slope * inverse))
    }

    /// The rates between which the curve is smooth, going up or down from `rate`.
    #[inline]
    pub fn piece(&self, rate: f64, upwards: bool) -> (f64, f64) {
        let Utility::Piecewise(points) = self.utility else { return (0.0, f64::INFINITY) };
        let nudged = rate * if upwards { 1.0 + KINK_TOLERANCE } else { 1.0 - KINK_TOLERANCE };
        let next = points.partition_point(|point| point.0 <= nudged);
        let start = next.checked_sub(1).map_or(0.0, |before| points[before].0);
        (start, points.get(next).map_or(f64::INFINITY, |point| point.0))
    }

    /// The rate in `least..=most` that leaves the most after paying `price` a unit.
    #[inline]
    pub fn best_rate(&self, price: f64, least: f64, most: f64) -> f64 {
        if let Utility::Linear = self.utility {
            return if self.weight <= price { least } else { most };
        }
        self.best_curved_rate(price, least, most)
    }

    fn best_curved_rate(&self, price: f64, least: f64, most: f64) -> f64 {
        if least == most || self.slope(least) <= price {
            return least;
        }
        if self.slope(most) >= price {
            return most;
        }
        match self.utility {
            Utility::Log { scale } => self.weight / price - scale,
            Utility::Alpha { alpha: 1.0 } => self.weight / price,
            Utility::Alpha { alpha: 2.0 } => (self.weight / price).sqrt(),
            Utility::Alpha { alpha } => (self.weight / price).powf(1.0 / alpha),
            Utility::Piecewise(points) => {
                points[points.partition_point(|point| self.slope(point.0) > price)].0
            }
            _ => boundary(least, most, |rate| self.slope(rate) > price).1,
        }
        .clamp(least, most)
    }

    /// The least rate in `least..=most` that is worth `level`, or `most` if none is.
    pub fn rate_worth(&self, level: f64, least: f64, most: f64) -> f64 {
        if self.value(least) >= level {
            return least;
        }
        let utility = level / self.weight;
        match self.utility {
            Utility::Linear => utility,
            Utility::Log { scale } => scale * utility.exp_m1(),
            Utility::Alpha { alpha } if *alpha == 1.0 => utility.exp(),
            Utility::Alpha { alpha } => (utility * (1.0 - alpha)).max(0.0).powf(1.0 / (1.0 - alpha)),
            _ => boundary(least, most, |rate| self.value(rate) < level).1,
        }
        .max(least)
        .min(most)
    }
}
