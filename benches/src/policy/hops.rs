//! The fewest links on a path within a delay limit, by Bellman and Ford's rounds.

use flowbound::{NodeId, Problem};
use flowbound_model::tolerance::meets_delay;

use crate::baseline::graph::Graph;

/// For each demand, the fewest links on a path that meets its delay limit; `None` where none does.
pub fn fewest_hops(problem: &Problem) -> Vec<Option<u32>> {
    let (graph, demands) = (Graph::forward(problem), problem.demands());
    let mut by_source: Vec<_> = (0..demands.len()).collect();
    by_source.sort_by_key(|&index| demands[index].from);
    let mut fewest = vec![None; demands.len()];
    for group in by_source.chunk_by(|&a, &b| demands[a].from == demands[b].from) {
        let (source, mut waiting, mut hops) = (demands[group[0]].from, group.to_vec(), 0);
        let (mut delays, mut frontier) = (vec![f64::INFINITY; graph.node_count()], vec![source]);
        delays[source.index()] = 0.0;
        while !waiting.is_empty() && !frontier.is_empty() {
            frontier = add_a_hop(&graph, source, &frontier, &mut delays);
            hops += 1;
            waiting.retain(|&index| {
                let (delay, limit) = (delays[demands[index].to.index()], demands[index].max_delay);
                let is_met = delay.is_finite() && limit.is_none_or(|limit| meets_delay(delay, limit));
                fewest[index] = is_met.then_some(hops);
                !is_met
            });
        }
    }
    fewest
}

/// Extends the paths to `frontier` by one link, and returns the nodes that are then reached sooner.
fn add_a_hop(graph: &Graph, source: NodeId, frontier: &[NodeId], delays: &mut [f64]) -> Vec<NodeId> {
    // Read first, or a path could grow by two links in one round.
    let starts: Vec<_> = frontier.iter().map(|&node| (node, delays[node.index()])).collect();
    let mut improved = Vec::new();
    for (node, delay) in starts {
        for hop in graph.hops(node, source) {
            if delay + hop.delay < delays[hop.far_end.index()] {
                delays[hop.far_end.index()] = delay + hop.delay;
                improved.push(hop.far_end);
            }
        }
    }
    improved.sort_unstable();
    improved.dedup();
    improved
}
