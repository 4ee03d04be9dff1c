//! The Lagrangian bounds that link prices prove.
//!
//! A flow within the capacities pays at most the budget, the sum of price × usable capacity, for the
//! links that it uses. Each of its Mbit/s pays at least the price of its demand's cheapest path within its
//! limits. Every bound here follows from those two facts, and a lower bound on a price keeps it true.

use flowbound_model::measure::{GapScale, weighted};
use flowbound_model::tolerance::delay_allowance;

use super::numeric::{STATED, Total};
use super::offer::{Offer, Role, Turn};
use super::search::{Query, Search};
use crate::{Demand, Objective, Problem, Routing};

/// A bound that the prices prove.
#[derive(Clone, Copy, Debug)]
pub(super) struct Proof {
    pub(super) bound: f64,
    /// How far cancellation against the budget may have moved the solver's own figure.
    pub(super) noise: f64,
    /// For a class: the weaker bound that owes nothing to the tolerance.
    pub(super) unaided: Option<f64>,
}

impl Proof {
    pub(super) fn plain(bound: f64) -> Self {
        Self { bound, noise: 0.0, unaided: None }
    }

    /// `size` is that of the objective's terms without prices. It caps the noise, so that inflated
    /// prices buy no tolerance.
    pub(super) fn noisy(bound: f64, noise: f64, size: f64) -> Self {
        Self { bound, noise: noise.min(STATED * size), unaided: None }
    }

    /// A lower `bound` that was summed to check a `claim`, or the `floor` if that is more.
    fn at_least(bound: Total, floor: f64, claim: f64) -> Self {
        Self::noisy((bound.value() - bound.error_beside(claim.abs())).max(floor), bound.noise(), claim.abs())
    }
}

pub(super) struct Prover<'a> {
    pub(super) problem: &'a Problem,
    pub(super) scale: GapScale,
    pub(super) budget: Total,
    /// `None` bounds the objective over all demands.
    pub(super) turn: Option<Turn<'a>>,
    prices: &'a [f64],
    search: Search<'a>,
}

impl<'a> Prover<'a> {
    /// `known_paths` are sound paths for each demand, or none at all. They only speed up the search.
    pub(super) fn new(
        problem: &'a Problem,
        scale: GapScale,
        prices: &'a [f64],
        known_paths: &'a [Routing],
    ) -> Self {
        let rooms = problem.links().iter().map(|link| problem.usable_capacity(link));
        let budget = rooms.zip(prices).map(|(room, price)| room * price).collect();
        Self { problem, scale, budget, turn: None, prices, search: Search::new(problem, prices, known_paths) }
    }

    /// Bounds the value of one class.
    pub(super) fn in_turn(self, turn: Turn<'a>) -> Self {
        Self { turn: Some(turn), ..self }
    }

    /// The best bound that the prices prove, or any that is as strong as `claim`.
    pub(super) fn prove(&mut self, claim: f64) -> Proof {
        match self.problem.objective() {
            Objective::WorstThroughput | Objective::MaxMin => self.least_level(),
            Objective::Delay => self.delay(claim),
            Objective::TotalDelay => self.total_delay(claim),
            Objective::WorstDelay => Some(self.worst_delay(claim)),
            Objective::Congestion => self.congestion(),
            _ => self.throughput(),
        }
        .unwrap_or_else(|| self.infeasibility())
    }

    /// Where no flow meets the limits, every bound is true.
    pub(super) fn infeasibility(&self) -> Proof {
        Proof::plain(if self.problem.objective().is_maximised() { f64::NEG_INFINITY } else { f64::INFINITY })
    }

    pub(super) fn proves_infeasibility(&mut self) -> bool {
        self.rules_out(slowest_allowed)
    }

    /// Gives later searches more room. False where none has needed it.
    pub(super) fn deepen(&mut self) -> bool {
        self.search.deepen()
    }

    pub(super) fn was_cut_short(&self) -> bool {
        self.search.was_cut_short()
    }

    /// Whether no flow carries the required rates on paths no slower than `cap_of` each demand.
    pub(super) fn rules_out(&mut self, cap_of: impl Fn(&Demand) -> f64) -> bool {
        let has_capacities = self.problem.objective() != Objective::Congestion;
        self.required_payment(cap_of)
            .is_none_or(|payment| has_capacities && self.spare_budget(payment).is_none())
    }

    /// What `payment` leaves of the budget; `None` where it is over by more than rounding.
    pub(super) fn spare_budget(&self, payment: Total) -> Option<f64> {
        let spare = self.budget.value() - payment.value();
        (spare >= -self.budget.noise()).then_some(spare.max(0.0))
    }

    /// The budget, were each link large enough for a flow that overfills it within the tolerance.
    pub(super) fn widened_budget(&self, turn: &Turn<'_>) -> Total {
        let rooms = self.problem.links().iter().map(|link| self.problem.usable_capacity(link));
        rooms
            .zip(&turn.flow.loads)
            .zip(self.prices)
            .map(|((room, load), price)| room.max(*load) * price)
            .collect()
    }

    /// `None` where some required rate has no route. No price above `ceiling_of` a demand matters.
    pub(super) fn offers(&mut self, ceiling_of: impl Fn(&Demand, Role) -> f64) -> Option<Vec<Offer<'a>>> {
        let (problem, objective, turn) = (self.problem, self.problem.objective(), self.turn.as_ref());
        let mut outward = vec![0.0; problem.nodes().len()];
        let mut inward = outward.clone();
        for link in problem.links() {
            outward[link.from.index()] += problem.usable_capacity(link);
            inward[link.to.index()] += problem.usable_capacity(link);
        }
        let prices = self.search.least_costs(|demand| {
            let ceiling = ceiling_of(demand, Role::of(demand, objective, turn));
            (ceiling > 0.0).then(|| Query::price(slowest_allowed(demand)).up_to(ceiling))
        });
        let offer = |(index, (demand, price)): (usize, (&'a Demand, Option<f64>))| {
            // A problem may hold a rate of -0, at which a negative power changes sign.
            let least = demand.required_rate(objective).abs();
            let room = f64::min(outward[demand.from.index()], inward[demand.to.index()]);
            let most = demand.rate.map_or(room, |rate| rate.abs().min(room)).max(least);
            let (most, price) = price.map(|price| (most, price)).or((least == 0.0).then_some((0.0, 0.0)))?;
            let role = Role::of(demand, objective, turn);
            let carried = turn.map_or(least, |turn| turn.flow.demands[index].rate);
            Some(Offer { demand, objective, role, least, most, price, carried })
        };
        problem.demands().iter().zip(prices).enumerate().map(offer).collect()
    }

    /// The least that the required rates pay; `None` where one has no route.
    fn required_payment(&mut self, cap_of: impl Fn(&Demand) -> f64) -> Option<Total> {
        let rate_of = |demand: &Demand| demand.required_rate(self.problem.objective());
        let prices =
            self.search.least_costs(|demand| (rate_of(demand) > 0.0).then(|| Query::price(cap_of(demand))));
        self.problem
            .demands()
            .iter()
            .zip(prices)
            .map(|(demand, price)| Some(rate_of(demand) * price?))
            .collect()
    }

    fn delay(&mut self, claim: f64) -> Option<Proof> {
        let rate_of = |demand: &Demand| demand.required_rate(Objective::Delay);
        let costs = self.search.least_costs(|demand| {
            (rate_of(demand) > 0.0)
                .then(|| Query::price_and_penalty(slowest_allowed(demand), rate_of(demand), demand))
        });
        let (mut bound, mut floor) = (Total::default(), Total::default());
        bound.add(-self.budget.value());
        for (demand, cost) in self.problem.demands().iter().zip(costs) {
            let idle = weighted(demand.weight, demand.penalty.value(0.0));
            bound.add(if rate_of(demand) > 0.0 { cost? } else { idle });
            floor.add(idle);
        }
        // Penalties never fall, so the floor needs no prices. It keeps a bound of zero clear of rounding.
        Some(Proof::at_least(bound, floor.value(), claim))
    }

    fn total_delay(&mut self, claim: f64) -> Option<Proof> {
        let costs = self.search.least_costs(|demand| {
            let rate = demand.required_rate(Objective::TotalDelay);
            (rate > 0.0).then(|| Query::price_and_delay(slowest_allowed(demand), rate))
        });
        let bound: Total = costs.into_iter().chain([Some(-self.budget.value())]).collect::<Option<_>>()?;
        Some(Proof::at_least(bound, 0.0, claim))
    }

    fn congestion(&mut self) -> Option<Proof> {
        let (payment, budget) = (self.required_payment(slowest_allowed)?, self.budget.value());
        Some(Proof::plain(if budget > 0.0 { payment.value() / budget } else { 0.0 }))
    }
}

pub(super) fn slowest_allowed(demand: &Demand) -> f64 {
    demand.max_delay.map_or(f64::INFINITY, delay_allowance)
}
