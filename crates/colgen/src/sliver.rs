//! Slivers: flows too small to be worth a path, which an iterative method leaves everywhere.

use crate::pool::Pool;
use crate::task::Task;

/// A flow below this share of its demand is a sliver,
pub const SLIVER: f64 = 3e-4;
/// unless it is this share of a link that it crosses.
const SHARE_OF_LINK: f64 = 0.01;

/// A blend is judged by its lesser path, but as if that had at least this share: the rest moves with it.
const LEAST_BLEND_SHARE: f64 = 0.1;

/// Whether `flow` would be a sliver on the column at position `at`, which belongs to `demand`.
pub fn is_sliver(task: &Task<'_>, pool: &Pool, demand: usize, at: usize, flow: f64) -> bool {
    let commodity = &task.commodities[demand];
 let lesser_share = pool.columns[at].parts().map(|(_, share)| share).fold(1.0, f64::min).max(LEAST_BLEND_SHARE);
 // A demand that values its first drop without limit may rightly get next to nothing.
    let size = if commodity.gain.slope(0.0).is_finite() { commodity.most } else { commodity.least };
    lesser_share * flow < SLIVER * size && !matters_to_a_link(task, pool, at, flow)
}

/// Gives each sliver to its demand's heaviest column, and drops that too if it is a sliver that need
/// not be carried. Links may be overloaded a little as a result.
pub fn clear_slivers(task: &Task<'_>, pool: &Pool, flows: &mut [f64]) {
    for (demand, commodity) in task.commodities.iter().enumerate() {
        let Some(heaviest) = pool.of(demand).max_by(|&a, &b| flows[a].total_cmp(&flows[b])) else { continue };
        let sliver = SLIVER * flows[pool.of(demand)].iter().sum::<f64>();
        for at in pool.of(demand).filter(|&at| at != heaviest) {
            let flow = flows[at];
            if flow > 0.0 && (flow < sliver && !matters_to_a_link(task, pool, at, flow) || is_sliver(task, pool, demand, at, flow)) {
                flows[heaviest] += std::mem::take(&mut flows[at]);
            }
        }
        if commodity.least == 0.0 && flows[heaviest] > 0.0 && is_sliver(task, pool, demand, heaviest, flows[heaviest]) {
            flows[heaviest] = 0.0;
        }
    }
}

fn matters_to_a_link(task: &Task<'_>, pool: &Pool, at: usize, flow: f64) -> bool {
    let mut matters = false;
    pool.arena.visit(&pool.columns[at], |link, share| matters |= share * flow >= SHARE_OF_LINK * task.capacities[link]);
    matters
}
