//! Bounds on the two worst-case objectives: the level at which the budget runs out.

use flowbound_model::measure::weighted;

use super::bound::{Offer, Proof, Prover, slowest_allowed};
use super::numeric::{STATED, Total, bisect, last_where};
use crate::{Demand, Utility};

/// How closely a failed worst-delay claim is replaced: this many doubles span 1e-4 of a figure. Each
/// halving prices every demand, and the figure only goes into a sentence.
const REPORTED_RESOLUTION: u64 = 1 << 39;

impl Prover<'_> {
    /// The highest level to which the budget can lift every demand.
    pub(super) fn worst_throughput(&mut self) -> Option<Proof> {
        let offers = self.offers(|_| f64::INFINITY)?;
        let spare = self.spare_budget(offers.iter().map(|offer| offer.price * offer.least).collect())?;
        let Some(top) = offers.iter().map(|offer| offer.worth(offer.most)).reduce(f64::min) else {
            return Some(Proof::plain(0.0));
        };
        let level_for = |spare: f64| {
            last_where(f64::NEG_INFINITY, top, |level| {
                let priced = offers.iter().filter(|offer| offer.price > 0.0);
                priced.map(|offer| extra_payment(offer, level)).collect::<Total>().value() <= spare
            })
        };
        let bound = level_for(spare);
        Some(Proof::noisy(bound, bound - level_for((spare - self.budget_noise()).max(0.0)), top.abs()))
    }

    /// `claim` itself where one pricing rules out the level just below it; otherwise the highest level
    /// that is ruled out.
    pub(super) fn worst_delay(&mut self, claim: f64) -> Proof {
        let demands = self.problem.demands();
        let floor = demands.iter().map(|demand| penalty(demand, 0.0)).reduce(f64::max).unwrap_or(0.0);
        if claim <= floor {
            return Proof::plain(floor);
        }
        let just_below = claim.min(f64::MAX) - STATED * self.scale.size(claim.min(f64::MAX));
        let mut is_ruled_out = |level: f64| {
            let cap_of = |demand: &Demand| {
                last_where(0.0, slowest_allowed(demand).min(f64::MAX), |delay| {
                    penalty(demand, delay) <= level
                })
            };
            level < floor || self.rules_out(cap_of)
        };
        let just_below = just_below.min(claim.next_down());
        if is_ruled_out(just_below) {
            Proof::plain(claim)
        } else {
            Proof::plain(bisect(floor, just_below, REPORTED_RESOLUTION, is_ruled_out))
        }
    }
}

fn penalty(demand: &Demand, delay: f64) -> f64 {
    weighted(demand.weight, demand.penalty.value(delay))
}

/// What an offer pays to reach `level`, beyond what its required rate pays. Underflow makes nothing free.
fn extra_payment(offer: &Offer<'_>, level: f64) -> f64 {
    let extra = rate_at(offer, level) - offer.least;
    if extra > 0.0 { (offer.price * extra).max(f64::MIN_POSITIVE) } else { 0.0 }
}

/// The least rate at which an offer is worth `level`, which it can reach.
fn rate_at(offer: &Offer<'_>, level: f64) -> f64 {
    if offer.worth(offer.least) >= level {
        return offer.least;
    }
    let utility = level / offer.demand.weight;
    let rate = match offer.demand.utility {
        Utility::Linear => utility,
        Utility::Log { scale } => scale * utility.exp_m1(),
        Utility::Alpha { alpha: 1.0 } => utility.exp(),
        Utility::Alpha { alpha } => ((1.0 - alpha) * utility).powf(1.0 / (1.0 - alpha)),
        _ => last_where(offer.least, offer.most, |rate| offer.worth(rate) < level),
    };
    // The true rate is above `least`, even where it rounds to it.
    rate.max(offer.least.next_up())
}
