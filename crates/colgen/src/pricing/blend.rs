//! Pricing one demand under a limit on its average delay.

use super::demand::{Cheapest, DemandPricer, Subproblem};
use super::hull::{Point, Support, cheapest_blend};
use crate::flow::column::Column;
use crate::paths::arena::Arena;
use crate::paths::batch::Visit;
use crate::paths::completion::CompletionBound;
use crate::paths::labels::Found;
use crate::task::PathRules;
use crate::task::delay_cost::DelayCost;

/// Room for the paths of a usual hull.
const HULL_WORDS: usize = 256;

impl<const K: usize> DemandPricer<'_, K> {
    /// By Lagrangian relaxation of the limit (Handler and Zang): alternates between the
    /// best blend of the paths known and a shortest path at that blend's price for delay.
    pub(super) fn best_blend(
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
