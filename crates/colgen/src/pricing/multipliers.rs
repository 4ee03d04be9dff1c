//! The prices of a millisecond at which a round measures its distances.

use super::Round;
use crate::paths::lanes::{DelayMultipliers, WIDE};

/// The lanes' slopes reach this multiple of the mean price of a millisecond; few limits bind above it.
const STEEPEST: f64 = 15.0;
/// They start at the slack's share of that mean, within this range: the finer the gap, the smaller the
/// price differences that are traded against delay.
const GENTLEST: (f64, f64) = (1e-4, 0.05);
/// The share of the slack that goes to breaking ties by delay.
const TIE_BREAK_SHARE: f64 = 0.02;

/// The lanes of a round. Any choice gives true bounds; a good one gives short searches.
#[derive(Clone, Copy, Debug)]
pub enum Slopes {
    /// No limits, and one charge for all: a single lane is exact.
    One(DelayMultipliers<1>),
    /// A spread around the slopes that demands are likely to trade at.
    Spread(DelayMultipliers<WIDE>),
}

impl Slopes {
    /// The lanes, and the slope that breaks ties for demands whose delay is free. `fastest` has each
    /// demand's least delay, and no path is slower than `longest`.
    pub fn choose(round: &Round<'_>, fastest: &[f64], longest: f64) -> (Self, f64) {
        let live = || round.task.commodities.iter().zip(fastest).filter(|(it, _)| it.most > 0.0);
        let paid = round.task.capacity_value(round.prices);
        let per = |amount: f64, volume: f64| if volume > 0.0 && paid > 0.0 { amount / volume } else { 0.0 };
        let least_volume: f64 = live().map(|(it, fastest)| it.most * fastest).sum();
        let most_volume: f64 = live().map(|(it, _)| it.most * it.limit.min(longest)).sum();
        let tie_break = per(TIE_BREAK_SHARE * round.slack.amount.min(round.slack.share * paid), most_volume);

        let certain = live().map(|(it, _)| if it.charge.is_linear() { it.charge.factor } else { 0.0 });
        let base = certain.reduce(f64::min).filter(|slope| *slope > 0.0).unwrap_or(tie_break);
        let charged = live().map(|(it, fastest)| it.charge.slope(*fastest)).filter(|slope| *slope > 0.0);
        let (gentlest, steepest) =
            charged.fold((f64::INFINITY, 0.0), |(low, high), slope| (slope.min(low), slope.max(high)));
        let is_plain = live().all(|(it, _)| it.limit.is_infinite() && it.charge.is_linear());
        if is_plain && (steepest == 0.0 || (gentlest, steepest) == (base, base)) {
            return (Self::One(DelayMultipliers::new(base, 0.0, 0.0)), tie_break);
        }

        let mean = per(paid, if least_volume > 0.0 { least_volume } else { most_volume });
        let (low, high) = match steepest > base {
            true => (gentlest, steepest.max(STEEPEST * mean)),
            false => (round.slack.share.clamp(GENTLEST.0, GENTLEST.1) * mean, STEEPEST * mean),
        };
        (Self::Spread(DelayMultipliers::new(base, low, high)), tie_break)
    }
}
