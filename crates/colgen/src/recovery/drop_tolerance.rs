//! The rule for tiny flows, which an iterative method leaves everywhere: which are not worth a path, and
//! which are needed however small they are.

use crate::flow::pool::Pool;
use crate::params::RecoveryParams;
use crate::task::{Commodity, Task};
use crate::tolerance::SUM_ROUNDING;

/// Judges flows against their demand and their links.
#[derive(Clone, Copy, Debug)]
pub struct DropTolerance {
    /// A flow below this share of its demand is negligible,
    of_demand: f64,
    /// unless it is this share of a link that it crosses.
    of_link: f64,
    /// A blend is judged by its lesser path, but as if that had at least this share: the rest moves with it.
    least_blend_share: f64,
}

impl DropTolerance {
    /// Drops only what rounding made: for an LP's vertex, whose every flow is there for a reason.
    pub const NONE: Self = Self { of_demand: 0.0, of_link: 0.0, least_blend_share: 0.0 };

    /// For the flows of the first-order method.
    pub fn usual(params: &RecoveryParams) -> Self {
        let RecoveryParams { drop_tolerance, drop_share_of_link, least_blend_share, .. } = *params;
        Self { of_demand: drop_tolerance, of_link: drop_share_of_link, least_blend_share }
    }

    /// The same, for flows `factor` times as large.
    pub fn times(self, factor: f64) -> Self {
        Self { of_demand: factor * self.of_demand, ..self }
    }

    /// The same, for flows of no more than `share` of their demand.
    pub fn up_to(self, share: f64) -> Self {
        Self { of_demand: self.of_demand.min(share), ..self }
    }

    /// Whether `flow` would be negligible on the column at position `at`, for a demand that carries `rate`
    /// on others.
    pub fn covers(
        self,
        task: &Task<'_>,
        commodity: &Commodity<'_>,
        rate: f64,
        pool: &Pool,
        at: usize,
        flow: f64,
    ) -> bool {
        let column = &pool.columns[at];
        // A demand that must not starve may rightly get next to nothing.
        let size = rate.max(if commodity.must_not_starve() { commodity.least } else { commodity.most });
        let lesser_share = column
            .parts(&pool.arena)
            .into_iter()
            .map(|(_, share)| share)
            .fold(1.0, f64::min)
            .max(self.least_blend_share);
        let of_link = if lesser_share * flow < self.of_demand * size {
            self.of_link
        } else if commodity.least == 0.0 && commodity.must_not_starve() {
            // What fits only inside the rounding of a load would look to such a demand like real service.
            10.0 * SUM_ROUNDING
        } else {
            return false;
        };
        let is_below = |(route, share): (_, f64)| {
            pool.arena.links(route).iter().all(|link| share * flow < of_link * task.capacities[link.index()])
        };
        column.parts(&pool.arena).into_iter().all(is_below)
    }

    /// Gives each negligible flow to its demand's heaviest column, and drops that too if it is negligible
    /// and need not be carried. Links may be overloaded a little as a result.
    pub fn clear(self, task: &Task<'_>, pool: &Pool, flows: &mut [f64]) {
        for (demand, commodity) in task.commodities.iter().enumerate() {
            let Some(heaviest) = pool.of(demand).max_by(|&a, &b| flows[a].total_cmp(&flows[b])) else {
                continue;
            };
            let rate = flows[pool.of(demand)].iter().sum();
            for at in pool.of(demand).filter(|&at| at != heaviest) {
                if flows[at] > 0.0 && self.covers(task, commodity, rate, pool, at, flows[at]) {
                    flows[heaviest] += std::mem::take(&mut flows[at]);
                }
            }
            if commodity.least == 0.0
                && rate > 0.0
                && self.covers(task, commodity, 0.0, pool, heaviest, flows[heaviest])
            {
                flows[heaviest] = 0.0;
            }
        }
    }
}

/// Gives a demand that must not starve the rate that it should have at `prices`, if it has far less. Such
/// a rate can be too small for the LP to see, and without it the flow is worthless.
pub fn feed_starved(
    task: &Task<'_>,
    pool: &Pool,
    flows: &mut [f64],
    prices: &[f64],
    params: &RecoveryParams,
) {
    for (demand, commodity) in task.commodities.iter().enumerate().filter(|(_, it)| it.must_not_starve()) {
        let costs = pool.of(demand).map(|at| (pool.unit_cost(at, prices), at));
        let Some((cost, cheapest)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let (rate, wanted) = (flows[pool.of(demand)].iter().sum::<f64>(), commodity.best_rate(cost));
        if rate < params.starved * wanted && wanted < params.unseen * commodity.most {
            flows[cheapest] += wanted - rate;
        }
    }
}
