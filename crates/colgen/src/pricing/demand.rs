//! Pricing one demand: the least that a unit of it can cost, and a new column if one beats its pool.

use flowbound_model::LinkId;

use super::hull::{Point, Support, cheapest_blend};
use crate::flow::column::Column;
use crate::flow::plan::Plan;
use crate::params::Params;
use crate::paths::arena::Arena;
use crate::paths::batch::Visit;
use crate::paths::completion::CompletionBound;
use crate::paths::labels::Found;
use crate::paths::lanes::DelayMultipliers;
use crate::paths::network::Network;
use crate::task::delay_cost::DelayCost;
use crate::task::{Commodity, DelayRule, PathRules};
use crate::tolerance::PATH_ROUNDING;

/// Room for the paths of a usual hull.
const HULL_WORDS: usize = 256;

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
    fn at(cost: f64) -> Self {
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
struct Subproblem<'a, const K: usize> {
    /// The demand, with the tie-break as its charge if it had none.
    commodity: Commodity<'a>,
    fastest: f64,
    bound: CompletionBound<'a, K>,
    /// A column must cost less than this to be of use.
    ceiling: f64,
}

impl<const K: usize> DemandPricer<'_, K> {
    /// Prices the demand of `visit`; a new column's links go to `found`. Also returns what it pays now.
    pub fn price(
        &self,
        visit: &mut Visit<'_, K>,
        commodity: &Commodity<'_>,
        found: &mut Arena,
    ) -> (Cheapest, Held) {
        let fastest = self.network.fastest(visit.demand).delay;
        let finite_rules = commodity.rules.capped(self.network.longest_delay());
        let (asked, tie_loss) = match commodity.charge {
            DelayCost { factor: 0.0, .. } => (
                Commodity { charge: DelayCost::linear(self.tie_break), ..*commodity },
                self.tie_break * finite_rules.allowance(),
            ),
            charge if charge.is_linear() => (*commodity, 0.0),
            _ => (Commodity { rules: finite_rules, ..*commodity }, 0.0),
        };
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
            self.best_blend(visit, &subproblem, found)
        } else {
            self.best_path(visit, &subproblem, found)
        };
        for cost in [&mut cheapest.proved, &mut cheapest.likely] {
            *cost = (cost.max(at_a_glance) - tie_loss).max(free);
        }
        (Cheapest { column: cheapest.column.map(|column| column.charged_to(commodity)), ..cheapest }, held)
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

    fn link_price(&self) -> impl Fn(LinkId) -> f64 {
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
        let epsilon = if is_exact { 0.0 } else { params.epsilon * bound.tolerance * ceiling.abs() };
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

    /// The average rule, by Lagrangian relaxation of the limit (Handler and Zang): alternates between the
    /// best blend of the paths known and a shortest path at that blend's price for delay.
    fn best_blend(
        &self,
        visit: &mut Visit<'_, K>,
        subproblem: &Subproblem<'_, K>,
        found: &mut Arena,
    ) -> Cheapest {
        let Subproblem { ref commodity, fastest, ref bound, ceiling } = *subproblem;
        let cost = |support: &Support| support.price + commodity.charge.value(support.column.delay());
        let (pool, mut known) = (&self.plan.pool, Arena::with_capacity(HULL_WORDS));
        let mut points: Vec<Point> =
            (pool.columns[pool.of(visit.demand)].iter().flat_map(|it| it.parts(&pool.arena)))
                .map(|(route, _)| Point {
                    route: known.import(&pool.arena, route),
                    price: pool.arena.price(route, self.prices),
                })
                .collect();
        let mut support = cheapest_blend(&mut points, commodity);
        let (mut proved, mut gave_up) = (f64::NEG_INFINITY, false);
        for _ in 0..self.params.pricing.hull_steps {
            let delay = commodity.charge.best_delay(support.slope, fastest, bound.allowance);
            let offset = commodity.charge.value(delay) - support.slope * delay;
            let to_beat = bound.clearly_below(cost(&support)).min(ceiling) - offset;
            // The search's lengths include the rebate on delay, so the same loss is a smaller share of them.
            let tolerance = bound.tolerance * (cost(&support) / (cost(&support) - offset)).abs().min(1.0);
            let slope = DelayCost::linear(support.slope);
            let unlimited = CompletionBound::new(&self.multipliers, slope, fastest, fastest, PathRules::ANY)
                .to_within(tolerance, self.params.pricing.tied_tolerances);
            match visit.search(&unlimited, to_beat, self.link_price()) {
                Found::Path(length) => proved = proved.max(length + offset),
                Found::Nothing => {
                    proved = proved.max(to_beat + offset);
                    break;
                }
                Found::GaveUp => {
                    gave_up = true;
                    break;
                }
            }
            let ((links, delay), before) = (visit.path(), support);
            let route = known.store(links, delay);
            points.push(Point { route, price: known.price(route, self.prices) });
            support = cheapest_blend(&mut points, commodity);
            let is_stuck = (support.slope, support.price) == (before.slope, before.price);
            if is_stuck || proved >= bound.clearly_below(cost(&support)) {
                break;
            }
        }
        // A tiny flow on a slow path would set the demand's maximum delay for next to no gain.
        let alone = Column::single(support.column.fast);
        let alone_cost = known.price(alone.fast, self.prices) + commodity.charge.value(alone.delay());
        let is_tiny = support.column.slow_share < self.params.recovery.drop_tolerance
            && bound.clearly_below(alone_cost) <= cost(&support);
        let (column, cost) = if is_tiny { (alone, alone_cost) } else { (support.column, cost(&support)) };
        Cheapest {
            column: (cost < ceiling).then(|| column.copied(&known, found)),
            gave_up,
            ..Cheapest::at(proved)
        }
    }
}
