//! The tightest cut around one node: prices that need no search, and often prove the least congestion.

use super::UnitCosts;
use crate::paths::graph::{Hop, Vertex};
use crate::paths::topology::Topology;
use crate::task::Task;

/// A price of 1 on the links that leave one vertex, or on those that enter it: wherever the least rates are
/// most for the capacity. Each demand that starts or ends there must pay it.
pub fn cut_unit_costs(Topology { graph, sources, .. }: &Topology, task: &Task<'_>) -> UnitCosts {
    let (mut prices, mut costs) = (vec![0.0; task.capacities.len()], vec![0.0; task.commodities.len()]);
    // Each demand with the two cuts that it crosses. A cut is a vertex and a side.
    let crossings = || {
        let demands = sources.iter().flat_map(|it| it.targets.iter().map(|target| (it.vertex, *target)));
        demands.filter(|(from, (_, to))| from != to).flat_map(|(from, (demand, to))| {
            [(demand as usize, 2 * from as usize), (demand as usize, 2 * to as usize + 1)]
        })
    };
    let hops = |cut: usize| -> &[Hop] { [&graph.outgoing, &graph.incoming][cut % 2].at((cut / 2) as Vertex) };
    let mut traffic = vec![0.0; 2 * graph.vertices()];
    crossings().for_each(|(demand, cut)| traffic[cut] += task.commodities[demand].least);
    let usage = |cut| traffic[cut] / hops(cut).iter().map(|it| task.capacities[it.link.index()]).sum::<f64>();
    let usages = (0..traffic.len()).map(|cut| (usage(cut), cut)).filter(|(usage, _)| usage.is_normal());
    if let Some((_, tightest)) = usages.max_by(|a, b| a.0.total_cmp(&b.0)) {
        hops(tightest).iter().for_each(|hop| prices[hop.link.index()] = 1.0);
        crossings().filter(|(_, cut)| *cut == tightest).for_each(|(demand, _)| costs[demand] = 1.0);
    }
    UnitCosts { prices, costs }
}
