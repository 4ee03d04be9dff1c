//! Pricing one demand: the least that a unit of it can cost, and a new column if one beats its pool.

use flowbound_model::tolerance::delay_allowance;

use super::hull::{Point, cheapest_blend};
use super::lanes::Ruler;
use super::outlook::Outlook;
use super::search::Found;
use super::survey::{Quote, Visit};
use crate::charge::Charge;
use crate::pool::{Column, Pool};
use crate::task::{Commodity, DelayRule};

/// Each step finds a new corner of a convex hull, so a handful is usual. The bound holds after any number.
const MAX_HULL_STEPS: usize = 64;

/// What every demand is priced under in one round.
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a, const K: usize> {
    pub rule: DelayRule,
    pub pool: &'a Pool,
    pub prices: &'a [f64],
    pub ruler: Ruler<K>,
    /// Charged per millisecond where delay is free, so that ties go to the faster path.
    pub tie_break: f64,
    /// The share of a unit cost below which an improvement is not looked for.
    pub indifference: f64,
}

impl<const K: usize> Terms<'_, K> {
    /// Prices the demand of `visit`, whose fastest path takes `fastest`.
    pub fn quote(&self, visit: &mut Visit<'_, K>, commodity: &Commodity<'_>, fastest: f64) -> Quote {
        let slowest = commodity.limit.min(visit.origin.graph.longest_delay);
        let (asked, tie_loss) = match commodity.charge {
            Charge { factor: 0.0, .. } => (
                Commodity { charge: Charge::linear(self.tie_break), ..*commodity },
                self.tie_break * delay_allowance(slowest),
            ),
            charge if charge.is_linear() => (*commodity, 0.0),
            _ => (Commodity { limit: slowest, ..*commodity }, 0.0),
        };
        let (mut known, mut likely_delay) = (f64::INFINITY, fastest);
        for column in &self.pool.columns[self.pool.of(visit.demand)] {
            let cost = self.pool.arena.unit_cost(column, self.prices) - column.cost
                + asked.charge.value(column.delay());
            if cost < known {
                (known, likely_delay) = (cost, column.delay());
            }
        }
        // Above its first unit's worth, a demand that need not be served does not care what it costs.
        let worth = if asked.least > 0.0 { f64::INFINITY } else { asked.gain.slope(0.0) + tie_loss };
        let ceiling = self.clearly_below(known).min(worth);

        let outlook = Outlook::new(&self.ruler, asked.charge, fastest, likely_delay, asked.limit);
        let at_a_glance = outlook.estimate(0.0, 0.0, &visit.origin.distances[visit.target as usize]);
        let mut quote = if at_a_glance >= ceiling {
            Quote::at(at_a_glance)
        } else if self.rule == DelayRule::Average && asked.limit.is_finite() {
            self.best_blend(visit, &asked, fastest, ceiling)
        } else {
            match visit.search(&outlook, ceiling, |link| self.prices[link.index()]) {
                Found::Path(cost) => {
                    Quote { column: Some(Column::single(visit.keep_path())), ..Quote::at(cost) }
                }
                Found::Nothing => Quote::at(ceiling),
                Found::GaveUp => self.without_labels(visit, &asked, fastest, ceiling),
            }
        };
        quote.unit_cost = (quote.unit_cost - tie_loss).max(commodity.charge.value(fastest));
        quote.column.iter_mut().for_each(|column| column.cost = commodity.charge.value(column.delay()));
        quote
    }

    fn clearly_below(&self, cost: f64) -> f64 {
        cost * (1.0 - self.indifference.copysign(cost))
    }

    /// Lagrangian relaxation of the limit: alternates between the best blend of the paths known and a
    /// shortest path at that blend's price for delay. It solves the average rule exactly.
    fn best_blend(
        &self,
        visit: &mut Visit<'_, K>,
        asked: &Commodity<'_>,
        fastest: f64,
        ceiling: f64,
    ) -> Quote {
        let desk = &mut *visit.desk;
        desk.points.clear();
        desk.arena.clear();
        for (route, _) in self.pool.columns[self.pool.of(visit.demand)].iter().flat_map(Column::parts) {
            let price = self.pool.arena.price(route, self.prices);
            desk.points
                .push(Point { route: desk.arena.store(self.pool.arena.links(route), route.delay), price });
        }
        let mut proved = f64::NEG_INFINITY;
        let mut support = cheapest_blend(&mut desk.points, asked);
        for _ in 0..MAX_HULL_STEPS {
            let cost = support.price + asked.charge.value(support.column.delay());
            let delay = asked.charge.best_delay(support.slope, fastest, delay_allowance(asked.limit));
            let offset = asked.charge.value(delay) - support.slope * delay;
            let to_beat = self.clearly_below(cost).min(ceiling) - offset;
            let outlook =
                Outlook::new(&self.ruler, Charge::linear(support.slope), fastest, fastest, f64::INFINITY);
            let Found::Path(length) = visit.search(&outlook, to_beat, |link| self.prices[link.index()])
            else {
                proved = proved.max(to_beat + offset);
                break;
            };
            proved = proved.max(length + offset);
            let (desk, before) = (&mut *visit.desk, support);
            let route = desk.arena.store(desk.search.path(), visit.origin.graph.delay_of(desk.search.path()));
            desk.points.push(Point { route, price: desk.arena.price(route, self.prices) });
            support = cheapest_blend(&mut desk.points, asked);
            let cost = support.price + asked.charge.value(support.column.delay());
            if proved >= self.clearly_below(cost)
                || (support.slope, support.price) == (before.slope, before.price)
            {
                break;
            }
        }
        let improves = support.price + asked.charge.value(support.column.delay()) < ceiling;
        Quote {
            column: improves.then(|| visit.found.import(&visit.desk.arena, &support.column)),
            ..Quote::at(proved)
        }
    }

    /// The hard rule where labels explode. The best blend's cost is still a bound, and its faster path
    /// still a column.
    fn without_labels(
        &self,
        visit: &mut Visit<'_, K>,
        asked: &Commodity<'_>,
        fastest: f64,
        ceiling: f64,
    ) -> Quote {
        let quote = self.best_blend(visit, asked, fastest, ceiling);
        let improves = |column: &Column| {
            visit.found.price(column.fast, self.prices) + asked.charge.value(column.fast.delay) < ceiling
        };
        let column = quote.column.map(|blend| Column::single(blend.fast)).filter(improves);
        Quote { column, gave_up: true, ..quote }
    }
}
