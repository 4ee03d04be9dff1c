//! Slivers: flows too small to be worth a path, which an iterative method leaves everywhere.

use crate::flow::pool::Pool;
use crate::task::Task;

/// A flow is no sliver if it is this share of a link that it crosses.
const SHARE_OF_LINK: f64 = 0.01;
/// A blend is judged by its lesser path, but as if that had at least this share: the rest moves with it.
const LEAST_BLEND_SHARE: f64 = 0.1;

/// The share of its demand below which a flow is a sliver.
#[derive(Clone, Copy, Debug)]
pub struct DropTolerance(pub f64);

impl DropTolerance {
    /// Clearing these costs far less than the default gap on most networks.
    pub const USUAL: Self = Self(3e-4);
    /// For an LP's vertex, whose every flow is there for a reason.
    pub const NONE: Self = Self(0.0);

    /// Whether `flow` would be a sliver on the column at position `at`, which belongs to `demand`.
    pub fn covers(self, task: &Task<'_>, pool: &Pool, demand: usize, at: usize, flow: f64) -> bool {
        let commodity = &task.commodities[demand];
        // A demand that values its first drop without limit may rightly get next to nothing.
        let size = if commodity.gain.slope(0.0).is_finite() { commodity.most } else { commodity.least };
        self.covers_of(size, task, pool, at, flow)
    }

    /// Gives each sliver to its demand's heaviest column, and drops that too if it is a sliver that need
    /// not be carried. Links may be overloaded a little as a result.
    pub fn clear(self, task: &Task<'_>, pool: &Pool, flows: &mut [f64]) {
        for (demand, commodity) in task.commodities.iter().enumerate() {
            let Some(heaviest) = pool.of(demand).max_by(|&a, &b| flows[a].total_cmp(&flows[b])) else {
                continue;
            };
            let rate = flows[pool.of(demand)].iter().sum();
            for at in pool.of(demand).filter(|&at| at != heaviest) {
                let flow = flows[at];
                if flow > 0.0
                    && (self.covers_of(rate, task, pool, at, flow)
                        || self.covers(task, pool, demand, at, flow))
                {
                    flows[heaviest] += std::mem::take(&mut flows[at]);
                }
            }
            if commodity.least == 0.0
                && rate > 0.0
                && self.covers(task, pool, demand, heaviest, flows[heaviest])
            {
                flows[heaviest] = 0.0;
            }
        }
    }

    fn covers_of(self, size: f64, task: &Task<'_>, pool: &Pool, at: usize, flow: f64) -> bool {
        let column = &pool.columns[at];
        let lesser_share = column.parts().map(|(_, share)| share).fold(1.0, f64::min).max(LEAST_BLEND_SHARE);
        let mut is_sliver = lesser_share * flow < self.0 * size;
        if is_sliver {
            pool.arena.visit(column, |link, share| {
                is_sliver &= share * flow < SHARE_OF_LINK * task.capacities[link]
            });
        }
        is_sliver
    }
}
