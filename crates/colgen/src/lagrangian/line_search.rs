//! How far one shift of traffic goes.
//!
//! Along a shift the penalty terms are piecewise quadratic. The step minimises the quadratic that bounds
//! them from above, so it cannot overshoot and needs no second look at the links.

use crate::task::Commodity;

/// A step that overshoots a curved utility's best rate is drawn back until the slope left is this share of
/// the slope that it began with.
const OVERSHOOT: f64 = 0.25;
/// Corrections to one step before it is given up.
const MAX_CORRECTIONS: usize = 30;
/// After this many, each at least halves the step: far up a steep curve, Newton's method only creeps back.
const NEWTON_CORRECTIONS: usize = 2;

/// The step along a line of this `slope`, at most `forwards` one way and `backwards` the other. `reach` is
/// the inverse of its curvature.
#[inline(always)]
pub fn straight_step(slope: f64, reach: f64, forwards: f64, backwards: f64) -> f64 {
    let step = -slope * reach;
    // Unlike `clamp`, each of these is one instruction.
    let step = if step < forwards { step } else { forwards };
    if step > -backwards { step } else { -backwards }
}

/// As [`straight_step`], where the slope is greater by `toll` beyond the steps that are `free`, and less by
/// that before them.
#[inline(always)]
pub fn tolled_step(slope: f64, reach: f64, forwards: f64, backwards: f64, toll: f64, free: [f64; 2]) -> f64 {
    let within = |step: f64, least: f64, most: f64| step.max(least).min(most);
    let untolled = within(-slope * reach, free[0].min(free[1]), free[0].max(free[1]));
    within(within(untolled, -(slope + toll) * reach, -(slope - toll) * reach), -backwards, forwards)
}

/// The change in a demand's `rate`, on a column that carries `carried` and whose cost has this `slope` and
/// `curvature`: one Newton step, drawn back if it overshoots.
#[inline]
pub fn curved_step(commodity: &Commodity<'_>, rate: f64, carried: f64, slope: f64, curvature: f64) -> f64 {
    let gain = commodity.gain;
    let smooth = (!gain.is_straight()).then(|| gain.derivatives(rate));
    for sign in [1.0, -1.0] {
        let (from, to) = gain.piece(rate, sign > 0.0);
        let room = if sign > 0.0 {
            to.min(commodity.most) - rate
        } else {
            carried.min(rate - from.max(commodity.least))
        };
        let (worth, bend) = smooth.unwrap_or_else(|| gain.derivatives(from));
        let downhill = sign * (worth - slope);
        if !(room > 0.0 && downhill > 0.0) {
            continue;
        }
        let mut step = (downhill / (curvature + bend)).min(room);
        // So short a step cannot change the utility's curvature enough to overshoot.
        if smooth.is_none() || (bend > 0.0 && step * bend < OVERSHOOT * OVERSHOOT * worth) {
            return sign * step;
        }
        let tolerated = if downhill.is_finite() { OVERSHOOT * downhill } else { 0.0 };
        for correction in 0..MAX_CORRECTIONS {
            let (worth, bend) = gain.derivatives((rate + sign * step).max(0.0));
            let uphill = sign * (slope - worth) + curvature * step;
            if uphill <= tolerated {
                return sign * step;
            }
            let newton = step - uphill / (curvature + bend);
            let most = if correction < NEWTON_CORRECTIONS { step } else { step / 2.0 };
            step = if newton > 0.0 && newton < most { newton } else { step / 2.0 };
        }
    }
    0.0
}
