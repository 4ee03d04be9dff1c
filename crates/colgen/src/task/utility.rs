//! What a demand's rate is worth, and the inverses that pricing needs.

use flowbound_model::measure::weighted;
use flowbound_model::{Demand, Objective, Utility};

use crate::bisect::boundary;

/// A rate this close to a kink, in relative terms, is on it.
const KINK_TOLERANCE: f64 = 1e-12;

/// What a weight is applied to.
#[derive(Clone, Copy, Debug)]
enum Curve<'a> {
    /// Concave and non-decreasing.
    Given(&'a Utility),
    /// A slope of (weight / rate) to this power. Outside the power the weight would overflow.
    Steep(i32),
}

use Curve::{Given, Steep};

/// Weight × utility.
#[derive(Clone, Copy, Debug)]
pub struct WeightedUtility<'a> {
    /// Never negative.
    pub weight: f64,
    curve: Curve<'a>,
}

impl<'a> WeightedUtility<'a> {
    /// For demands whose rate is fixed.
    pub const NONE: Self = Self::new(0.0, &Utility::Linear);

    pub const fn new(weight: f64, utility: &'a Utility) -> Self {
        Self { weight, curve: Given(utility) }
    }

    /// The demand's term in an `objective` that is maximised, if it has one.
    pub fn of(demand: &'a Demand, objective: Objective) -> Option<Self> {
        match objective {
            Objective::MaxMin => {
                (demand.weight > 0.0).then(|| Self::new(demand.weight.recip(), &Utility::Linear))
            }
            _ => Some(Self::new(demand.weight, &demand.utility)),
        }
    }

    /// Alpha-fairness that is close to max-min fairness, with this `slope` at `rate`.
    pub fn steep(alpha: i32, rate: f64, slope: f64) -> Self {
        Self { weight: rate * slope.powf(f64::from(alpha).recip()), curve: Steep(alpha) }
    }

    /// The worth of `rate`.
    #[inline]
    pub fn value(&self, rate: f64) -> f64 {
        match self.curve {
            Given(Utility::Linear) => self.weight * rate,
            Given(Utility::Alpha { alpha: 2.0 }) => weighted(self.weight, -1.0 / rate.abs()),
            Given(utility) => weighted(self.weight, utility.value(rate)),
            Steep(alpha) => -self.weight * (self.weight / rate.abs()).powi(alpha - 1) / f64::from(alpha - 1),
        }
    }

    /// The worth of one more unit.
    #[inline]
    pub fn slope(&self, rate: f64) -> f64 {
        match self.curve {
            Given(Utility::Alpha { alpha: 2.0 }) => weighted(self.weight, 1.0 / (rate * rate)),
            Given(utility) => weighted(self.weight, utility.slope(rate)),
            Steep(alpha) => (self.weight / rate).powi(alpha),
        }
    }

    /// Whether the curve is made of straight pieces.
    #[inline]
    pub fn is_straight(&self) -> bool {
        self.weight == 0.0 || matches!(self.curve, Given(Utility::Linear | Utility::Piecewise(_)))
    }

    /// The worth of every unit, if that is the same for all.
    #[inline]
    pub fn constant_slope(&self) -> Option<f64> {
        (self.weight == 0.0 || matches!(self.curve, Given(Utility::Linear))).then_some(self.weight)
    }

    /// The slope at `rate`, and how fast it falls there; zero where that is not known.
    #[inline]
    pub fn derivatives(&self, rate: f64) -> (f64, f64) {
        let (inverse, power) = match self.curve {
            Given(Utility::Log { scale }) => (1.0 / (scale + rate), 1.0),
            Given(Utility::Alpha { alpha }) if *alpha > 0.0 => (1.0 / rate.abs(), *alpha),
            Steep(alpha) => {
                let slope = self.slope(rate);
                return (slope, f64::from(alpha) * slope / rate.abs());
            }
            Given(_) => return (self.slope(rate), 0.0),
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
        let Given(Utility::Piecewise(points)) = self.curve else { return (0.0, f64::INFINITY) };
        let nudged = rate * if upwards { 1.0 + KINK_TOLERANCE } else { 1.0 - KINK_TOLERANCE };
        let next = points.partition_point(|point| point.0 <= nudged);
        let start = next.checked_sub(1).map_or(0.0, |before| points[before].0);
        (start, points.get(next).map_or(f64::INFINITY, |point| point.0))
    }

    /// The rate in `least..=most` that leaves the most after paying `price` a unit.
    #[inline]
    pub fn best_rate(&self, price: f64, least: f64, most: f64) -> f64 {
        if let Given(Utility::Linear) = self.curve {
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
        match self.curve {
            Given(Utility::Log { scale }) => self.weight / price - scale,
            Given(Utility::Alpha { alpha: 1.0 }) => self.weight / price,
            Given(Utility::Alpha { alpha: 2.0 }) => (self.weight / price).sqrt(),
            Given(Utility::Alpha { alpha }) => (self.weight / price).powf(1.0 / alpha),
            Given(Utility::Piecewise(points)) => {
                points[points.partition_point(|point| self.slope(point.0) > price)].0
            }
            Steep(alpha) => self.weight / price.powf(f64::from(alpha).recip()),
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
        match self.curve {
            Given(Utility::Linear) => utility,
            Given(Utility::Log { scale }) => scale * utility.exp_m1(),
            Given(Utility::Alpha { alpha }) if *alpha == 1.0 => utility.exp(),
            Given(Utility::Alpha { alpha }) => (utility * (1.0 - alpha)).max(0.0).powf(1.0 / (1.0 - alpha)),
            _ => boundary(least, most, |rate| self.value(rate) < level).1,
        }
        .max(least)
        .min(most)
    }
}
