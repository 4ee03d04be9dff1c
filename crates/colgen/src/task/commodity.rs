//! A demand's part in a task.

use super::delay_cost::DelayCost;
use super::rules::PathRules;
use super::utility::WeightedUtility;

/// What a demand must carry, on which paths, and what that is worth.
#[derive(Clone, Copy, Debug)]
pub struct Commodity<'a> {
    /// The rate that must be carried.
    pub least: f64,
    /// The rate that may be carried. Always finite, and zero where the rules allow no path.
    pub most: f64,
    pub rules: PathRules,
    /// What the rate is worth.
    pub gain: WeightedUtility<'a>,
    /// What each unit pays for its delay.
    pub charge: DelayCost<'a>,
}

impl Commodity<'_> {
    /// Exactly `rate`, at no cost.
    pub fn fixed(rate: f64, rules: PathRules) -> Self {
        Self { least: rate, most: rate, rules, gain: WeightedUtility::NONE, charge: DelayCost::NONE }
    }

    /// Whether it can carry anything.
    #[inline]
    pub fn is_live(&self) -> bool {
        self.most > 0.0
    }

    /// Whether its first drop is worth more than any price, as under ln r.
    pub fn must_not_starve(&self) -> bool {
        self.gain.slope(0.0).is_infinite()
    }

    /// The best rate when each unit costs `unit_cost`.
    #[inline]
    pub fn best_rate(&self, unit_cost: f64) -> f64 {
        self.gain.best_rate(unit_cost, self.least, self.most)
    }

    /// Cost less gain at the best rate.
    #[inline]
    pub fn least_net_cost(&self, unit_cost: f64) -> f64 {
        let rate = self.best_rate(unit_cost);
        (if rate > 0.0 { unit_cost * rate } else { 0.0 }) - self.gain.value(rate)
    }
}
