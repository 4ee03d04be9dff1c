//! Lower bounds on what a partial path will cost once it is complete.

use super::lanes::{DelayMultipliers, Lanes, NARROW};
use crate::task::delay_cost::DelayCost;
use crate::task::rules::PathRules;
use crate::tolerance::PATH_ROUNDING;

/// The question that a search answers: which path within the rules has the least price + `charge`?
///
/// For any slope s, a complete path pays (price + s × delay) + (charge − s × delay). The first term is
/// at least the distance at s, and the second at least its minimum over the delays allowed. Each lane
/// gives one such bound, and one more slope is interpolated to suit the charge.
#[derive(Clone, Copy, Debug)]
pub struct CompletionBound<'a, const K: usize> {
    /// What a complete path pays for its delay.
    pub charge: DelayCost<'a>,
    /// The greatest delay that meets the limit.
    pub allowance: f64,
    /// The same for a sum that is not taken from the source on, and so may round higher.
    reach: f64,
    /// The share of a cost below which an improvement is not looked for.
    pub tolerance: f64,
    /// Labels within this share of each other count as tied.
    tie: f64,
    /// See [`Dominance::epsilon`].
    epsilon: f64,
    slopes: Lanes<K>,
    offsets: Lanes<K>,
    own_slope: f64,
    own_offset: f64,
    own_lanes: [(usize, f64); 2],
}

impl<'a, const K: usize> CompletionBound<'a, K> {
    /// For paths that take from `fastest` to what `rules` allow; the best is expected to take about `likely`.
    pub fn new(
        multipliers: &DelayMultipliers<K>,
        charge: DelayCost<'a>,
        fastest: f64,
        likely: f64,
        rules: PathRules,
    ) -> Self {
        let allowance = rules.allowance();
        let reach = allowance * (1.0 + PATH_ROUNDING);
        let offset = |slope: f64| {
            let delay = charge.best_delay(slope, fastest, reach);
            if delay.is_finite() { charge.value(delay) - slope * delay } else { f64::NEG_INFINITY }
        };
        let lane_offset = |lane| {
            if lane < DelayMultipliers::<K>::PRICED {
                offset(multipliers.slopes[lane])
            } else {
                f64::NEG_INFINITY
            }
        };
        let own_slope = charge.slope(likely);
        Self {
            charge,
            allowance,
            reach,
            tolerance: 0.0,
            tie: 0.0,
            epsilon: 0.0,
            slopes: multipliers.slopes,
            offsets: std::array::from_fn(lane_offset),
            own_slope,
            own_offset: offset(own_slope),
            own_lanes: multipliers.between(own_slope),
        }
    }

    /// Asks for the fastest path.
    pub fn fastest(multipliers: &DelayMultipliers<K>) -> Self {
        Self::new(multipliers, DelayCost::linear(1.0), 0.0, 0.0, PathRules::ANY)
    }

    /// The same question, answered to within a share `tolerance` of the cost. Labels that are `tied`
    /// tolerances apart are taken nearest to the source first.
    pub fn to_within(self, tolerance: f64, tied: f64) -> Self {
        Self { tolerance, tie: tied * tolerance, ..self }
    }

    /// The same question, answered by a heuristic: see [`Dominance::epsilon`].
    pub fn with_epsilon_dominance(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Whether a path meets the limit, given its delay as summed in any order. At the very edge, only the sum
    /// `from_source` can tell.
    #[inline]
    pub fn admits(&self, delay: f64, from_source: impl FnOnce() -> f64) -> bool {
        delay <= self.allowance * (1.0 - PATH_ROUNDING)
            || (delay <= self.reach && from_source() <= self.allowance)
    }

    /// What a path must cost to count as better than `cost`.
    pub fn clearly_below(&self, cost: f64) -> f64 {
        cost * (1.0 - self.tolerance.copysign(cost))
    }

    /// The least that a path can cost which has paid `price` and taken `delay`, and has the distances
    /// `ahead` still to go. Infinite if it cannot meet the limit.
    #[inline(always)]
    pub fn estimate(&self, price: f64, delay: f64, ahead: &Lanes<K>) -> f64 {
        let is_cut_off = ahead[0] == f64::INFINITY || (K == NARROW && ahead[K - 1] == f64::INFINITY);
        if delay + DelayMultipliers::least_delay(ahead) > self.reach || is_cut_off {
            return f64::INFINITY;
        }
        let [(low, low_weight), (high, high_weight)] = self.own_lanes;
        let own = self.own_slope * delay + low_weight * ahead[low % K] + high_weight * ahead[high % K];
        let mut bounds: Lanes<K> =
            std::array::from_fn(|at| self.slopes[at] * delay + ahead[at] + self.offsets[at]);
        // Halving, unlike a fold, stays in vector registers.
        let mut width = K / 2;
        while width > 0 {
            (0..width).for_each(|at| bounds[at] = greater(bounds[at], bounds[at + width]));
            width /= 2;
        }
        price + greater(bounds[0], own + self.own_offset)
    }

    /// A penalty per millisecond still to go, and the most that it can come to. It favours labels near
    /// the source among near-ties: the first arrival lowers the `ceiling`, which prunes the rest.
    pub fn tie_break(&self, ceiling: f64) -> (f64, f64) {
        let most = self.tie * ceiling.abs();
        if (most / self.allowance).is_normal() { (most / self.allowance, most) } else { (0.0, 0.0) }
    }

    /// When one label is as good as another.
    pub fn dominance(&self) -> Dominance {
        let is_linear = self.charge.is_linear();
        Dominance {
            slope: if is_linear { self.charge.factor } else { 0.0 },
            delay_matters: !is_linear || self.allowance.is_finite(),
            epsilon: self.epsilon,
        }
    }
}

/// How two labels at one vertex are compared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dominance {
    /// The price of a millisecond that is certain to be paid.
    pub slope: f64,
    /// Whether a label's delay matters beyond that.
    pub delay_matters: bool,
    /// A label also yields to one that is at most this much dearer. Above zero the search is a
    /// heuristic: such losses can add up along a path, so its result proves nothing.
    pub epsilon: f64,
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
