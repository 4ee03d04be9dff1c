//! Bounds on the worst-case objectives and max-min: the level at which the budget runs out.

use flowbound_model::measure::weighted;
use flowbound_model::tolerance::OWED_BY_BOUND;

use super::bound::{Proof, Prover, slowest_allowed};
use super::numeric::{STATED, Total, bisect, last_where};
use super::offer::{Offer, Role, Turn};
use crate::Demand;

/// How closely a failed worst-delay claim is replaced: this many doubles span 1e-4 of a figure. Each
/// halving prices every demand, and the figure only goes into a sentence.
const REPORTED_RESOLUTION: u64 = 1 << 39;

impl Prover<'_> {
    /// The highest level to which the budget can lift every demand that counts.
    pub(super) fn least_level(&mut self) -> Option<Proof> {
        let objective = self.problem.objective();
        let mut offers = self.offers(|demand, role| match role {
            Role::Bystander if demand.required_rate(objective) == 0.0 => 0.0,
            _ => f64::INFINITY,
        })?;
        let payment = offers.iter().map(|offer| offer.price * offer.floor()).collect();
        let in_turn =
            |share| self.turn.as_ref().map(|turn| self.spare_in_turn(turn, &offers, payment, share));
        let spare = in_turn(OWED_BY_BOUND).or(self.spare_budget(payment))?;
        let unaided_spare = in_turn(STATED).filter(|unaided| *unaided > spare);
        offers.retain(Offer::is_counted);
        let Some(top) = offers.iter().map(|offer| offer.worth(offer.most)).reduce(f64::min) else {
            return Some(Proof::plain(0.0));
        };
        let level_for = |spare: f64| {
            last_where(f64::NEG_INFINITY, top, |level| {
                let priced = offers.iter().filter(|offer| offer.price > 0.0);
                priced.map(|offer| extra_payment(offer, level)).collect::<Total>().value() <= spare
            })
        };
        let mut bound = level_for(spare);
        if self.turn.is_none() {
            // What rounding may hide of the budget counts, unless it buys only dust.
            let safe = level_for(spare + self.budget.error() + payment.error());
            let gains = |offer: &Offer<'_>| offer.rate_at(safe) - offer.rate_at(bound) > STATED * offer.most;
            bound = if offers.iter().any(gains) { safe } else { bound };
        }
        let noise = bound - level_for((spare - self.budget.noise()).max(0.0));
        Some(Proof { unaided: unaided_spare.map(level_for), ..Proof::noisy(bound, noise, top.abs()) })
    }

    /// What `payment` for the floors leaves to a class. The flow shows that the floors can be carried, so
    /// overspending is the tolerance at work, and it or mere rounding leaves nothing.
    fn spare_in_turn(&self, turn: &Turn<'_>, offers: &[Offer<'_>], payment: Total, share: f64) -> f64 {
        let spare = Some(self.budget.value() - payment.value()).filter(|spare| *spare > self.budget.noise());
        // Huge prices on the links that the floors fill would hide any amount in that way. What they hide
        // may buy no more than a `share` of the greatest rate.
        let mut widened = self.widened_budget(turn);
        offers.iter().for_each(|offer| widened.add(-offer.price * offer.floor().min(offer.carried)));
        let prices = offers.iter().filter(|it| it.is_counted() && it.price > 0.0).map(|it| it.price);
        let greatest_rate = offers.iter().map(|offer| offer.carried).fold(0.0, f64::max);
        let forgiven = share * greatest_rate * prices.reduce(f64::min).unwrap_or(0.0);
        spare.unwrap_or(0.0).max(widened.value() + widened.error() - forgiven)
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
    let extra = offer.rate_at(level) - offer.least;
    if extra > 0.0 { (offer.price * extra).max(f64::MIN_POSITIVE) } else { 0.0 }
}
