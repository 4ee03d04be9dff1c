//! The prices of a millisecond at which a round measures its distances. Any choice gives true bounds;
//! a good one gives short searches.

use super::request::Tolerance;
use crate::context::Context;
use crate::paths::lanes::{DelayMultipliers, NARROW, WIDE};
use crate::paths::network::Network;
use crate::task::Task;

/// The lanes of a round.
#[derive(Clone, Copy, Debug)]
pub enum Choice {
    /// No limits, and one charge for all: a single lane is exact.
    One(DelayMultipliers<1>),
    /// Paths of a few links have few trade-offs, so price and delay alone bound them well enough.
    Narrow(DelayMultipliers<NARROW>),
    /// A spread around the slopes that demands are likely to trade at.
    Wide(DelayMultipliers<WIDE>),
}

/// What the choice depends on besides the prices.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// Rate × delay, summed over the demands at their greatest rates on their slowest paths.
    volume: f64,
    /// The slope that every demand is certain to pay.
    certain: f64,
    /// The least and greatest slope that any demand pays.
    charged: (f64, f64),
    /// Whether no demand has a limit or a curved charge.
    is_plain: bool,
}

impl Profile {
    pub fn of(task: &Task<'_>, network: &Network) -> Self {
        let (mut volume, mut certain, mut is_plain) = (0.0, f64::INFINITY, true);
        let mut charged = (f64::INFINITY, 0.0_f64);
        for (demand, it) in task.commodities.iter().enumerate().filter(|(_, it)| it.is_live()) {
            let fastest = network.fastest(demand).delay;
            volume += it.most * it.rules.max_delay.min(network.longest_delay());
            certain = certain.min(if it.charge.is_linear() { it.charge.factor } else { 0.0 });
            let slope = it.charge.slope(fastest);
            if slope > 0.0 {
                charged = (charged.0.min(slope), charged.1.max(slope));
            }
            is_plain &= !it.rules.are_binding() && it.charge.is_linear();
        }
        Self { volume, certain: if certain.is_finite() { certain } else { 0.0 }, charged, is_plain }
    }

    /// The lanes at prices that make the capacities `worth` so much, for a flow whose rate × delay
    /// is `carried`; and the slope that breaks ties for demands whose delay is free.
    pub fn choose(
        &self,
        context: &Context<'_>,
        worth: f64,
        carried: f64,
        tolerance: Tolerance,
    ) -> (Choice, f64) {
        let (params, network) = (&context.params.pricing, &context.network);
        // A negative slope would make the searches wrong, whatever tolerance a method asked for.
        let per = |amount: f64, volume: f64| {
            if volume > 0.0 && worth > 0.0 { amount.max(0.0) / volume } else { 0.0 }
        };
        let tie_break = per(params.tie_break * tolerance.amount.min(tolerance.share * worth), self.volume);
        let base = if self.certain > 0.0 { self.certain } else { tie_break };
        let (gentlest, steepest) = self.charged;
        if self.is_plain && (steepest == 0.0 || self.charged == (base, base)) {
            return (Choice::One(DelayMultipliers::new(base, 0.0, 0.0)), tie_break);
        }
        if network.topology.suits_two_lanes() {
            return (Choice::Narrow(DelayMultipliers::new(base, 0.0, 0.0)), tie_break);
        }
        let mean = per(worth, if carried > 0.0 { carried } else { self.volume });
        let high = params.steepest_slope * mean;
        let (low, high) = match steepest > base {
            true => (gentlest, steepest.max(high)),
            false => (tolerance.share.clamp(params.gentlest_fine, params.gentlest_coarse) * mean, high),
        };
        (Choice::Wide(DelayMultipliers::new(base, low, high)), tie_break)
    }
}
