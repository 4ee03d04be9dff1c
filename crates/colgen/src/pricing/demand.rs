//! Pricing one demand: the least that a unit of it can cost, and a new column if one beats its pool.

use flowbound_model::LinkId;

use crate::flow::column::Column;
use crate::flow::plan::Plan;
use crate::flow::pool::NewColumns;
use crate::params::Params;
use crate::paths::arena::Arena;
use crate::paths::batch::Visit;
use crate::paths::completion::CompletionBound;
use crate::paths::labels::Found;
use crate::paths::lanes::DelayMultipliers;
use crate::paths::network::Network;
use crate::task::delay_cost::DelayCost;
use crate::task::{Commodity, DelayRule};
use crate::tolerance::PATH_ROUNDING;

/// What every demand is priced under in one round.
#[derive(Clone, Copy, Debug)]
pub struct DemandPricer<'a, const K: usize> {
    pub network: &'a Network,
    pub params: &'a Params,
    pub rule: DelayRule,
    pub plan: &'a Plan,
    pub prices: &'a [f64],
    pub multipliers: DelayMultipliers<K>,
    /// Charged per millisecond where delay is free, so that ties go to the faster path.
    pub tie_break: f64,
    /// What each demand may cost the bound, so that small ones are priced loosely.
    pub loss: f64,
    /// The share of its unit cost that this is for a typical demand.
    pub typical_tolerance: f64,
    /// Whether the searches must prove their results, or only find good columns.
    pub proves: bool,
    pub capacities: &'a [f64],
    /// See [`Request::alternatives`](super::Request::alternatives).
    pub alternatives: usize,
}

/// The cheapest way to carry a unit of a demand.
#[derive(Clone, Copy, Debug)]
pub struct Cheapest {
    /// No unit costs less.
    pub proved: f64,
    /// What a unit probably costs at the least.
    pub likely: f64,
    /// A column worth adding.
    pub column: Option<Column>,
    /// A search ran out of work.
    pub gave_up: bool,
}

impl Cheapest {
    pub(super) fn at(cost: f64) -> Self {
        Self { proved: cost, likely: cost, column: None, gave_up: false }
    }
}

/// A demand's columns in the pool.
#[derive(Clone, Copy, Debug)]
pub struct Held {
    /// What its traffic pays on them.
    pub paid: f64,
    /// What a unit pays on the cheapest.
    pub unit_cost: f64,
}

/// What is asked of one demand.
pub(super) struct Subproblem<'a, const K: usize> {
    /// The demand, with the tie-break as its charge if it had none.
    pub commodity: Commodity<'a>,
    pub fastest: f64,
    pub bound: CompletionBound<'a, K>,
    /// A column must cost less than this to be of use.
    pub ceiling: f64,
}

impl<const K: usize> DemandPricer<'_, K> {
    /// Prices the demand of `visit`; new columns go to `new`. Also returns what it pays now.
    pub fn price(
        &self,
        visit: &mut Visit<'_, K>,
        commodity: &Commodity<'_>,
        new: &mut NewColumns,
    ) -> (Cheapest, Held) {
        let fastest = self.network.fastest(visit.demand).delay;
        let (asked, tie_loss) = self.with_tie_break(commodity);
        let (known, likely_delay, held) = self.best_known(visit.demand, &asked);
        if commodity.rules.is_pinned {
            return (Cheapest::at(held.unit_cost), held);
        }
        let free = commodity.charge.value(fastest);
        if known - tie_loss <= free {
            // Nothing beats a path that is as good as free, so the source may need no distances at all.
            return (Cheapest::at(free), held);
        }
        let bound = CompletionBound::new(&self.multipliers, asked.charge, fastest, likely_delay, asked.rules)
            .to_within(self.tolerance(&asked, known), self.params.pricing.tied_tolerances);
        // Above its first unit's worth, a demand that need not be served does not care what it costs.
        let worth = if asked.least > 0.0 { f64::INFINITY } else { asked.gain.slope(0.0) + tie_loss };
        let ceiling = bound.clearly_below(known).min(worth);
        let subproblem = Subproblem { commodity: asked, fastest, bound, ceiling };

        let at_a_glance = bound.estimate(0.0, 0.0, &visit.distance());
        let mut cheapest = if at_a_glance >= ceiling {
            Cheapest::at(at_a_glance)
        } else if self.rule == DelayRule::Average && asked.rules.are_binding() {
            self.best_blend(visit, &subproblem, &mut new.arena)
        } else {
            self.best_path(visit, &subproblem, &mut new.arena)
        };
        for cost in [&mut cheapest.proved, &mut cheapest.likely] {
            *cost = (cost.max(at_a_glance) - tie_loss).max(free);
        }
        cheapest.column = cheapest.column.map(|column| column.charged_to(commodity));
        new.columns.extend(cheapest.column.map(|column| (visit.demand, column)));
        if let Some(column) = cheapest.column.filter(|_| self.alternatives > 0) {
            let others = self.alternatives_to(visit, &subproblem, column.fast, &mut new.arena).into_iter();
            new.columns.extend(others.map(|it| (visit.demand, Column::single(it).charged_to(commodity))));
        }
        (cheapest, held)
    }

    /// The least that a unit can cost, by the distances alone. `None` where those say too little.
    pub fn glance(&self, visit: &mut Visit<'_, K>, commodity: &Commodity<'_>) -> Option<f64> {
        (!commodity.rules.is_pinned && visit.has_exact_distances()).then(|| {
            let (fastest, (asked, tie_loss)) =
                (self.network.fastest(visit.demand).delay, self.with_tie_break(commodity));
            let bound = CompletionBound::new(&self.multipliers, asked.charge, fastest, fastest, asked.rules);
            (bound.estimate(0.0, 0.0, &visit.distance()) - tie_loss).max(commodity.charge.value(fastest))
        })
    }

    /// The demand as it is searched for, and the most that the tie-break adds to its cost.
    fn with_tie_break<'c>(&self, commodity: &Commodity<'c>) -> (Commodity<'c>, f64) {
        let finite_rules = commodity.rules.capped(self.network.longest_delay());
        match commodity.charge {
            DelayCost { factor: 0.0, .. } => (
                Commodity { charge: DelayCost::linear(self.tie_break), ..*commodity },
                self.tie_break * finite_rules.allowance(),
            ),
            charge if charge.is_linear() => (*commodity, 0.0),
            _ => (Commodity { rules: finite_rules, ..*commodity }, 0.0),
        }
    }

    /// What a label may lose to one that it gives way to, in a search that need not prove anything.
    pub(super) fn epsilon(&self, bound: &CompletionBound<'_, K>, ceiling: f64) -> f64 {
        let epsilon = self.params.pricing.epsilon * bound.tolerance * ceiling.abs();
        if bound.dominance().delay_matters { epsilon } else { 0.0 }
    }

    /// The unit cost and delay of the demand's best column in the pool, and what its traffic pays.
    fn best_known(&self, demand: usize, asked: &Commodity<'_>) -> (f64, f64, Held) {
        let (pool, mut best, mut held) =
            (&self.plan.pool, (f64::INFINITY, 0.0), Held { paid: 0.0, unit_cost: f64::INFINITY });
        for at in pool.of(demand) {
            let column = &pool.columns[at];
            let price = column.price(&pool.arena, self.prices);
            let cost = price + asked.charge.value(column.delay());
            best = if cost < best.0 { (cost, column.delay()) } else { best };
            held.paid += self.plan.flows[at] * (price + column.cost);
            held.unit_cost = held.unit_cost.min(price + column.cost);
        }
        (best.0, best.1, held)
    }

    /// The share of `unit_cost` whose saving would gain the demand no more than its part of the tolerance.
    fn tolerance(&self, asked: &Commodity<'_>, unit_cost: f64) -> f64 {
        let params = &self.params.pricing;
        let loosest = (params.loosest_factor * self.typical_tolerance).min(params.loosest);
        let stake = unit_cost.abs() * asked.best_rate(unit_cost * (1.0 - loosest));
        (self.loss / stake).min(loosest).max(PATH_ROUNDING)
    }

    pub(super) fn link_price(&self) -> impl Fn(LinkId) -> f64 {
        |link| self.prices[link.index()]
    }

    /// The hard rule.
    fn best_path(
        &self,
        visit: &mut Visit<'_, K>,
        subproblem: &Subproblem<'_, K>,
        found: &mut Arena,
    ) -> Cheapest {
        let (&Subproblem { bound, ceiling, .. }, params) = (subproblem, &self.params.pricing);
        let search = |visit: &mut Visit<'_, K>, found: &mut Arena, epsilon: f64| match visit.search(
            &bound.with_epsilon_dominance(epsilon),
            ceiling,
            self.link_price(),
        ) {
            Found::Path(cost) => {
                let (links, delay) = visit.path();
                Some(Cheapest {
                    column: Some(Column::single(found.store(links, delay))),
                    ..Cheapest::at(cost)
                })
            }
            Found::Nothing => Some(Cheapest::at(ceiling)),
            Found::GaveUp => None,
        };
        let is_exact = self.proves || !bound.dominance().delay_matters;
        let epsilon = if is_exact { 0.0 } else { self.epsilon(&bound, ceiling) };
        match search(visit, found, epsilon) {
            Some(cheapest) if is_exact => cheapest,
            Some(guess) => Cheapest { proved: f64::NEG_INFINITY, ..guess },
            // The labels exploded. The best blend's cost is still a bound, and a coarse search is small.
            None => {
                let proved = self.best_blend(visit, subproblem, found).proved;
                let guess = search(visit, found, ceiling.abs() / params.labels_after_explosion);
                Cheapest { column: guess.and_then(|it| it.column), gave_up: true, ..Cheapest::at(proved) }
            }
        }
    }
}
