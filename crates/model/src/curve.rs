//! Utilities of a rate and penalties of a delay.

use std::fmt::Debug;
use std::sync::Arc;

/// A utility of your own. It must be concave and non-decreasing from a rate of 0 up: bounds rest on
/// that, and a problem can only spot-check it.
pub trait ConcaveUtility: Debug + Send + Sync {
    /// The utility of carrying `rate` Mbit/s. It may be minus infinity at 0 only.
    fn value(&self, rate: f64) -> f64;
    /// The derivative; at a kink, the one to the right. It may be infinite at 0 only.
    fn slope(&self, rate: f64) -> f64;
}

/// A penalty of your own. It must be finite, convex and non-decreasing from a delay of 0 up: bounds
/// rest on that, and a problem can only spot-check it.
pub trait ConvexPenalty: Debug + Send + Sync {
    /// The penalty of a slowest path of `delay` ms.
    fn value(&self, delay: f64) -> f64;
    /// The derivative; at a kink, the one to the right.
    fn slope(&self, delay: f64) -> f64;
}

/// The worth of a carried rate r.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Utility {
    /// r.
    #[default]
    Linear,
    /// ln(1 + r / scale).
    Log {
        /// The rate at which returns start to diminish.
        scale: f64,
    },
    /// r^(1 - alpha) / (1 - alpha), and ln r where alpha is 1.
    Alpha {
        /// 0 is linear, 1 is proportional fairness, and more is closer to max-min fairness.
        alpha: f64,
    },
    /// Straight lines through concave (rate, utility) points, flat after the last.
    Piecewise(Arc<[(f64, f64)]>),
    /// Any concave curve. A problem file cannot hold one.
    Custom(Arc<dyn ConcaveUtility>),
}

impl Utility {
    /// The utility of `rate`.
    pub fn value(&self, rate: f64) -> f64 {
        // Adding zero turns -0 into 0, whose powers have the right sign.
        let rate = rate + 0.0;
        match self {
            Self::Linear => rate,
            Self::Log { scale } => (rate / scale).ln_1p(),
            Self::Alpha { alpha } if *alpha == 1.0 => rate.ln(),
            Self::Alpha { alpha } => rate.powf(1.0 - alpha) / (1.0 - alpha),
            Self::Piecewise(points) => match points.last() {
                Some(&(end, top)) if rate >= end => top,
                _ => on_polyline(points, rate).0,
            },
            Self::Custom(curve) => curve.value(rate),
        }
    }

    /// The derivative at `rate`; at a kink, the one to the right.
    #[inline]
    pub fn slope(&self, rate: f64) -> f64 {
        let rate = rate + 0.0;
        match self {
            Self::Linear => 1.0,
            Self::Log { scale } => 1.0 / (scale + rate),
            Self::Alpha { alpha } if *alpha == 1.0 => 1.0 / rate,
            Self::Alpha { alpha } => rate.powf(-alpha),
            Self::Piecewise(points) => match points.last() {
                Some(&(end, _)) if rate >= end => 0.0,
                _ => on_polyline(points, rate).1,
            },
            Self::Custom(curve) => curve.slope(rate),
        }
    }
}

/// The cost of a maximum delay M.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Penalty {
    /// M.
    #[default]
    Linear,
    /// M^exponent.
    Power {
        /// At least 1.
        exponent: f64,
    },
    /// Straight lines through convex (delay, penalty) points; the last slope continues.
    Piecewise(Arc<[(f64, f64)]>),
    /// Any convex curve. A problem file cannot hold one.
    Custom(Arc<dyn ConvexPenalty>),
}

impl Penalty {
    /// The penalty of `delay`.
    #[inline]
    pub fn value(&self, delay: f64) -> f64 {
        match self {
            Self::Linear => delay,
            Self::Power { exponent } => delay.powf(*exponent),
            Self::Piecewise(points) => on_polyline(points, delay).0,
            Self::Custom(curve) => curve.value(delay),
        }
    }

    /// The derivative at `delay`; at a kink, the one to the right.
    #[inline]
    pub fn slope(&self, delay: f64) -> f64 {
        match self {
            Self::Linear => 1.0,
            Self::Power { exponent } => exponent * delay.powf(exponent - 1.0),
            Self::Piecewise(points) => on_polyline(points, delay).1,
            Self::Custom(curve) => curve.slope(delay),
        }
    }
}

/// The height and right-hand slope at `x`. The end pieces continue outwards.
fn on_polyline(points: &[(f64, f64)], x: f64) -> (f64, f64) {
    if points.len() < 2 {
        return (f64::NAN, f64::NAN);
    }
    let next = points.partition_point(|point| point.0 <= x).clamp(1, points.len() - 1);
    let ((x0, y0), (x1, y1)) = (points[next - 1], points[next]);
    let slope = (y1 - y0) / (x1 - x0);
    (y0 + slope * (x - x0), slope)
}

/// Custom curves are equal only when they are the same object.
impl PartialEq for Utility {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Linear, Self::Linear) => true,
            (Self::Log { scale: a }, Self::Log { scale: b }) => a == b,
            (Self::Alpha { alpha: a }, Self::Alpha { alpha: b }) => a == b,
            (Self::Piecewise(a), Self::Piecewise(b)) => a == b,
            (Self::Custom(a), Self::Custom(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// Custom curves are equal only when they are the same object.
impl PartialEq for Penalty {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Linear, Self::Linear) => true,
            (Self::Power { exponent: a }, Self::Power { exponent: b }) => a == b,
            (Self::Piecewise(a), Self::Piecewise(b)) => a == b,
            (Self::Custom(a), Self::Custom(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_piecewise_utility_is_flat_after_its_last_point() {
        let utility = Utility::Piecewise([(0.0, 0.0), (5.0, 10.0), (25.0, 20.0)].into());
        assert_eq!([2.0, 5.0, 15.0, 99.0].map(|rate| utility.value(rate)), [4.0, 10.0, 15.0, 20.0]);
        assert_eq!([0.0, 5.0, 25.0].map(|rate| utility.slope(rate)), [2.0, 0.5, 0.0]);
    }

    #[test]
    fn a_piecewise_penalty_keeps_its_last_slope() {
        let penalty = Penalty::Piecewise([(0.0, 1.0), (100.0, 1.0), (200.0, 2.0)].into());
        assert_eq!([50.0, 400.0].map(|delay| penalty.value(delay)), [1.0, 4.0]);
    }

    #[test]
    fn fair_utilities_are_minus_infinity_at_zero() {
        for alpha in [1.0, 2.0] {
            assert_eq!(Utility::Alpha { alpha }.value(0.0), f64::NEG_INFINITY);
        }
        assert_eq!(Utility::Alpha { alpha: 0.5 }.value(4.0), 4.0);
    }
}
