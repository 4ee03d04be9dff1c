//! The bound on a sum of utilities: the budget, and what each demand gains by buying at the prices.

use flowbound_model::measure::weighted;
use flowbound_model::tolerance::OWED_BY_BOUND;

use super::bound::{Proof, Prover};
use super::numeric::{STATED, Total};
use super::offer::{Offer, Role};
use crate::Objective;

impl Prover<'_> {
    pub(super) fn throughput(&mut self) -> Option<Proof> {
        // A demand that need send nothing sends nothing at any price above its first Mbit/s's worth.
        let offers = self.offers(|demand, role| match demand.required_rate(Objective::Throughput) {
            0.0 => weighted(role.multiplier(), weighted(demand.weight, demand.utility.slope(0.0))),
            _ => f64::INFINITY,
        })?;
        let bound = lagrangian(self.budget, offers.iter().copied());
        let size = offers.iter().filter(|it| it.is_counted()).map(|it| it.worth(it.most).abs()).sum();
        let mut proof = Proof::noisy(bound.value(), bound.noise(), size);
        if let Some(turn) = &self.turn {
            let widened = lagrangian(self.widened_budget(turn), offers.iter().map(Offer::widened));
            let earlier = offers.iter().filter(|offer| matches!(offer.role, Role::Earlier(_)));
            let kept = earlier.map(|it| it.worth(it.carried).abs()).filter(|size| size.is_finite()).sum();
            proof.unaided = Some(least_credible(widened, kept, STATED));
            proof.bound = proof.bound.max(least_credible(widened, kept, OWED_BY_BOUND));
        } else {
            proof.bound += bound.error_beside(size);
        }
        Some(proof)
    }
}

fn lagrangian<'a>(budget: Total, offers: impl Iterator<Item = Offer<'a>>) -> Total {
    let mut bound = budget;
    for offer in offers {
        let mut multiplier = offer.role.multiplier();
        if let Role::Earlier(_) = offer.role {
            match offer.worth(offer.carried) {
                // Only the finite terms of an earlier class's value are kept.
                f64::NEG_INFINITY => multiplier = 0.0,
                kept => bound.add(-multiplier * kept),
            }
        }
        let rate = offer.best_rate(multiplier);
        bound.add(weighted(multiplier, offer.worth(rate)));
        bound.add(-offer.price * rate);
    }
    bound
}

/// An earlier class at its optimum leaves no slack, so a large multiple of its certificate would turn
/// rounding, or a flow's use of the tolerance, into any bound at all. `widened` owes nothing to the
/// tolerance. No bound may be below it by more than a `share` of it, or of what earlier classes `kept`.
fn least_credible(widened: Total, kept: f64, share: f64) -> f64 {
    let bound = widened.value() + widened.error();
    if !bound.is_finite() {
        return if bound.is_nan() { f64::INFINITY } else { bound };
    }
    bound - share * bound.abs().max(kept)
}
