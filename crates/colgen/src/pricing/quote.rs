//! Pricing one demand: the least that a unit of it can cost, and a new column if one beats its pool.

use flowbound_model::tolerance::delay_allowance;

use super::hull::{Point, Support, cheapest_blend};
use super::lanes::Ruler;
use super::outlook::Outlook;
use super::search::Found;
use super::survey::{Quote, Visit};
use crate::charge::Charge;
use crate::pool::{Column, Pool};
use crate::sliver::Sliver;
use crate::task::{Commodity, DelayRule};

/// Each step finds a new corner of a convex hull, so a handful is usual. The bound holds after any number.
const MAX_HULL_STEPS: usize = 64;
/// A search that need not prove anything blurs costs by this share of its indifference.
const BLUR: f64 = 0.5;
/// After an explosion, costs are blurred so that a vertex keeps about this many labels.
const LABELS_AFTER_EXPLOSION: f64 = 200.0;
/// Rounding alone makes one path's cost differ by nearly this much between two ways of adding it up.
const MIN_INDIFFERENCE: f64 = 1e-13;
/// Even the smallest demand is offered a column that saves this share of its cost,
const MAX_INDIFFERENCE: f64 = 0.3;
/// or this multiple of what a typical demand would be.
const MAX_INDIFFERENCE_FACTOR: f64 = 30.0;

/// What every demand is priced under in one round.
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a, const K: usize> {
    pub rule: DelayRule,
    pub pool: &'a Pool,
    pub prices: &'a [f64],
    pub ruler: Ruler<K>,
    /// Charged per millisecond where delay is free, so that ties go to the faster path.
    pub tie_break: f64,
    /// What each demand may cost the bound, so that small ones are priced loosely.
    pub loss: f64,
    /// The share of its unit cost that this is for a typical demand.
    pub slack: f64,
    /// Whether the searches must prove their results, or only find good columns.
    pub proves: bool,
}

/// What is asked of one demand.
struct Question<'a, const K: usize> {
    /// The demand, with the tie-break as its charge if it had none.
    commodity: Commodity<'a>,
    fastest: f64,
    outlook: Outlook<'a, K>,
    /// A column must cost less than this to be of use.
    ceiling: f64,
}

impl<const K: usize> Terms<'_, K> {
    /// Prices the demand of `visit`, whose fastest path takes `fastest`. Unless it `searches`, it only
    /// glances at the distances.
    pub fn quote(
        &self,
        visit: &mut Visit<'_, K>,
        commodity: &Commodity<'_>,
        fastest: f64,
        searches: bool,
    ) -> Quote {
        let slowest = commodity.limit.min(visit.origin.graph.longest_delay);
        let (asked, tie_loss) = match commodity.charge {
            Charge { factor: 0.0, .. } => (
                Commodity { charge: Charge::linear(self.tie_break), ..*commodity },
                self.tie_break * delay_allowance(slowest),
            ),
            charge if charge.is_linear() => (*commodity, 0.0),
            _ => (Commodity { limit: slowest, ..*commodity }, 0.0),
        };
        let (known, likely_delay) =
            if searches { self.best_known(visit.demand, &asked) } else { (f64::NEG_INFINITY, fastest) };
        let indifference = if searches { self.indifference(&asked, known) } else { 0.0 };
        let outlook = Outlook::new(&self.ruler, asked.charge, fastest, likely_delay, asked.limit)
            .to_within(indifference);
        // Above its first unit's worth, a demand that need not be served does not care what it costs.
        let worth = if asked.least > 0.0 { f64::INFINITY } else { asked.gain.slope(0.0) + tie_loss };
        let question =
            Question { commodity: asked, fastest, outlook, ceiling: outlook.clearly_below(known).min(worth) };

        let at_a_glance = outlook.estimate(0.0, 0.0, &visit.origin.distances[visit.target as usize]);
        let mut quote = if at_a_glance >= question.ceiling {
            Quote::at(at_a_glance)
        } else if self.rule == DelayRule::Average && asked.limit.is_finite() {
            self.best_blend(visit, &question)
        } else {
            self.best_path(visit, &question)
        };
        for cost in [&mut quote.unit_cost, &mut quote.likely_cost] {
            *cost = (cost.max(at_a_glance) - tie_loss).max(commodity.charge.value(fastest));
        }
        quote.column.iter_mut().for_each(|column| column.cost = commodity.charge.value(column.delay()));
        quote
    }

    /// The unit cost and delay of the demand's best column in the pool.
    fn best_known(&self, demand: usize, asked: &Commodity<'_>) -> (f64, f64) {
        let price =
            |column: &Column| self.pool.arena.unit_cost(&Column { cost: 0.0, ..*column }, self.prices);
        let columns = self.pool.columns[self.pool.of(demand)].iter();
        let quotes =
            columns.map(|column| (price(column) + asked.charge.value(column.delay()), column.delay()));
        quotes.fold((f64::INFINITY, 0.0), |best, quote| if quote.0 < best.0 { quote } else { best })
    }

    /// The share of `unit_cost` whose saving would gain the demand no more than its part of the slack.
    fn indifference(&self, asked: &Commodity<'_>, unit_cost: f64) -> f64 {
        let loosest = (MAX_INDIFFERENCE_FACTOR * self.slack).min(MAX_INDIFFERENCE);
        let stake = unit_cost.abs() * asked.best_rate(unit_cost * (1.0 - loosest));
        (self.loss / stake).min(loosest).max(MIN_INDIFFERENCE)
    }

    /// The hard rule.
    fn best_path(&self, visit: &mut Visit<'_, K>, question: &Question<'_, K>) -> Quote {
        let Question { outlook, ceiling, .. } = *question;
        let search = |visit: &mut Visit<'_, K>, blur: f64| match visit.search(
            &outlook.blurred(blur),
            ceiling,
            |link| self.prices[link.index()],
        ) {
            Found::Path(cost) => {
                Some(Quote { column: Some(Column::single(visit.keep_path())), ..Quote::at(cost) })
            }
            Found::Nothing => Some(Quote::at(ceiling)),
            Found::GaveUp => None,
        };
        let is_exact = self.proves || !outlook.dominance().delay_matters;
        match search(visit, if is_exact { 0.0 } else { BLUR * outlook.indifference * ceiling.abs() }) {
            Some(quote) if is_exact => quote,
            Some(guess) => Quote { unit_cost: f64::NEG_INFINITY, ..guess },
            // The labels exploded. The best blend's cost is still a bound, and a blurred search is small.
            None => {
                let unit_cost = self.best_blend(visit, question).unit_cost;
                let column =
                    search(visit, ceiling.abs() / LABELS_AFTER_EXPLOSION).and_then(|guess| guess.column);
                Quote { column, gave_up: true, ..Quote::at(unit_cost) }
            }
        }
    }

    /// The average rule, by Lagrangian relaxation of the limit: alternates between the best blend of the
    /// paths known and a shortest path at that blend's price for delay.
    fn best_blend(&self, visit: &mut Visit<'_, K>, question: &Question<'_, K>) -> Quote {
        let Question { ref commodity, fastest, ref outlook, ceiling } = *question;
        let cost = |support: &Support| support.price + commodity.charge.value(support.column.delay());
        let desk = &mut *visit.desk;
        desk.points.clear();
        desk.arena.clear();
        for (route, _) in self.pool.columns[self.pool.of(visit.demand)].iter().flat_map(Column::parts) {
            let price = self.pool.arena.price(route, self.prices);
            desk.points
                .push(Point { route: desk.arena.store(self.pool.arena.links(route), route.delay), price });
        }
        let (mut support, mut proved) = (cheapest_blend(&mut desk.points, commodity), f64::NEG_INFINITY);
        for _ in 0..MAX_HULL_STEPS {
            let delay = commodity.charge.best_delay(support.slope, fastest, outlook.allowance);
            let offset = commodity.charge.value(delay) - support.slope * delay;
            let to_beat = outlook.clearly_below(cost(&support)).min(ceiling) - offset;
            // The search's lengths include the rebate on delay, so the same loss is a smaller share of them.
            let indifference =
                outlook.indifference * (cost(&support) / (cost(&support) - offset)).abs().min(1.0);
            let unlimited =
                Outlook::new(&self.ruler, Charge::linear(support.slope), fastest, fastest, f64::INFINITY);
            let found =
                visit.search(&unlimited.to_within(indifference), to_beat, |link| self.prices[link.index()]);
            let Found::Path(length) = found else {
                proved = proved.max(to_beat + offset);
                break;
            };
            proved = proved.max(length + offset);
            let (desk, before) = (&mut *visit.desk, support);
            let route = desk.arena.store(desk.search.path(), visit.origin.graph.delay_of(desk.search.path()));
            desk.points.push(Point { route, price: desk.arena.price(route, self.prices) });
            support = cheapest_blend(&mut desk.points, commodity);
            let is_stuck = (support.slope, support.price) == (before.slope, before.price);
            if is_stuck || proved >= outlook.clearly_below(cost(&support)) {
                break;
            }
        }
        // A sliver on a slow path would set the demand's maximum delay for next to no gain.
        let alone = Column::single(support.column.fast);
        let alone_cost =
            visit.desk.arena.price(alone.fast, self.prices) + commodity.charge.value(alone.delay());
        let is_sliver = support.column.slow_share < Sliver::USUAL.0
            && outlook.clearly_below(alone_cost) <= cost(&support);
        let (column, cost) = if is_sliver { (alone, alone_cost) } else { (support.column, cost(&support)) };
        let column = (cost < ceiling).then(|| visit.found.import(&visit.desk.arena, &column));
        Quote { column, ..Quote::at(proved) }
    }
}
