//! Pricing one demand: the least that a unit of it can cost, and a new column if one beats its pool.

use flowbound_model::tolerance::delay_allowance;

use super::batch::{DemandPrice, Visit};
use super::hull::{Point, Support, cheapest_blend};
use crate::flow::pool::{Column, Pool};
use crate::paths::completion::CompletionBound;
use crate::paths::labels::Found;
use crate::paths::lanes::DelayMultipliers;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::task::delay_cost::DelayCost;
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
    pub multipliers: DelayMultipliers<K>,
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
    completion: CompletionBound<'a, K>,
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
    ) -> DemandPrice {
        let slowest = commodity.limit.min(visit.origin.graph.longest_delay);
        let (asked, tie_loss) = match commodity.charge {
            DelayCost { factor: 0.0, .. } => (
                Commodity { charge: DelayCost::linear(self.tie_break), ..*commodity },
                self.tie_break * delay_allowance(slowest),
            ),
            charge if charge.is_linear() => (*commodity, 0.0),
            _ => (Commodity { limit: slowest, ..*commodity }, 0.0),
        };
        let (known, likely_delay) =
            if searches { self.best_known(visit.demand, &asked) } else { (f64::NEG_INFINITY, fastest) };
        let tolerance = if searches { self.tolerance(&asked, known) } else { 0.0 };
        let completion =
            CompletionBound::new(&self.multipliers, asked.charge, fastest, likely_delay, asked.limit)
                .to_within(tolerance);
        // Above its first unit's worth, a demand that need not be served does not care what it costs.
        let worth = if asked.least > 0.0 { f64::INFINITY } else { asked.gain.slope(0.0) + tie_loss };
        let question = Question {
            commodity: asked,
            fastest,
            completion,
            ceiling: completion.clearly_below(known).min(worth),
        };

        let at_a_glance = completion.estimate(0.0, 0.0, &visit.origin.distances[visit.target as usize]);
        let mut quote = if at_a_glance >= question.ceiling {
            DemandPrice::at(at_a_glance)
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
    fn tolerance(&self, asked: &Commodity<'_>, unit_cost: f64) -> f64 {
        let loosest = (MAX_INDIFFERENCE_FACTOR * self.slack).min(MAX_INDIFFERENCE);
        let stake = unit_cost.abs() * asked.best_rate(unit_cost * (1.0 - loosest));
        (self.loss / stake).min(loosest).max(MIN_INDIFFERENCE)
    }

    /// The hard rule.
    fn best_path(&self, visit: &mut Visit<'_, K>, question: &Question<'_, K>) -> DemandPrice {
        let Question { completion, ceiling, .. } = *question;
        let search = |visit: &mut Visit<'_, K>, epsilon: f64| match visit.search(
            &completion.blurred(epsilon),
            ceiling,
            |link| self.prices[link.index()],
        ) {
            Found::Path(cost) => {
                Some(DemandPrice { column: Some(Column::single(visit.keep_path())), ..DemandPrice::at(cost) })
            }
            Found::Nothing => Some(DemandPrice::at(ceiling)),
            Found::GaveUp => None,
        };
        let is_exact = self.proves || !completion.dominance().delay_matters;
        match search(visit, if is_exact { 0.0 } else { BLUR * completion.tolerance * ceiling.abs() }) {
            Some(quote) if is_exact => quote,
            Some(guess) => DemandPrice { unit_cost: f64::NEG_INFINITY, ..guess },
            // The labels exploded. The best blend's cost is still a bound, and a blurred search is small.
            None => {
                let unit_cost = self.best_blend(visit, question).unit_cost;
                let column =
                    search(visit, ceiling.abs() / LABELS_AFTER_EXPLOSION).and_then(|guess| guess.column);
                DemandPrice { column, gave_up: true, ..DemandPrice::at(unit_cost) }
            }
        }
    }

    /// The average rule, by Lagrangian relaxation of the limit: alternates between the best blend of the
    /// paths known and a shortest path at that blend's price for delay.
    fn best_blend(&self, visit: &mut Visit<'_, K>, question: &Question<'_, K>) -> DemandPrice {
        let Question { ref commodity, fastest, ref completion, ceiling } = *question;
        let cost = |support: &Support| support.price + commodity.charge.value(support.column.delay());
        let workspace = &mut *visit.workspace;
        workspace.points.clear();
        workspace.arena.clear();
        for (route, _) in self.pool.columns[self.pool.of(visit.demand)].iter().flat_map(Column::parts) {
            let price = self.pool.arena.price(route, self.prices);
            workspace.points.push(Point {
                route: workspace.arena.store(self.pool.arena.links(route), route.delay),
                price,
            });
        }
        let (mut support, mut proved) = (cheapest_blend(&mut workspace.points, commodity), f64::NEG_INFINITY);
        for _ in 0..MAX_HULL_STEPS {
            let delay = commodity.charge.best_delay(support.slope, fastest, completion.allowance);
            let offset = commodity.charge.value(delay) - support.slope * delay;
            let to_beat = completion.clearly_below(cost(&support)).min(ceiling) - offset;
            // The search's lengths include the rebate on delay, so the same loss is a smaller share of them.
            let tolerance =
                completion.tolerance * (cost(&support) / (cost(&support) - offset)).abs().min(1.0);
            let unlimited = CompletionBound::new(
                &self.multipliers,
                DelayCost::linear(support.slope),
                fastest,
                fastest,
                f64::INFINITY,
            );
            let found =
                visit.search(&unlimited.to_within(tolerance), to_beat, |link| self.prices[link.index()]);
            let Found::Path(length) = found else {
                proved = proved.max(to_beat + offset);
                break;
            };
            proved = proved.max(length + offset);
            let (workspace, before) = (&mut *visit.workspace, support);
            let route = workspace
                .arena
                .store(workspace.search.path(), visit.origin.graph.delay_of(workspace.search.path()));
            workspace.points.push(Point { route, price: workspace.arena.price(route, self.prices) });
            support = cheapest_blend(&mut workspace.points, commodity);
            let is_stuck = (support.slope, support.price) == (before.slope, before.price);
            if is_stuck || proved >= completion.clearly_below(cost(&support)) {
                break;
            }
        }
        // A sliver on a slow path would set the demand's maximum delay for next to no gain.
        let alone = Column::single(support.column.fast);
        let alone_cost =
            visit.workspace.arena.price(alone.fast, self.prices) + commodity.charge.value(alone.delay());
        let is_sliver = support.column.slow_share < DropTolerance::USUAL.0
            && completion.clearly_below(alone_cost) <= cost(&support);
        let (column, cost) = if is_sliver { (alone, alone_cost) } else { (support.column, cost(&support)) };
        let column = (cost < ceiling).then(|| visit.found.import(&visit.workspace.arena, &column));
        DemandPrice { column, ..DemandPrice::at(proved) }
    }
}
