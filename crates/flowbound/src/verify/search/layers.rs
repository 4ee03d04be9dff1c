//! The best paths from one source within each number of hops, by Bellman and Ford's method.

use super::graph::{Graph, Point, Rank};
use crate::NodeId;

/// A path that is better than all to its node with fewer hops.
#[derive(Clone, Copy)]
struct Entry {
    point: Point,
    node: NodeId,
    /// The node's entry with the next fewer hops.
    shorter: Option<u32>,
}

pub(super) struct Layers {
    entries: Vec<Entry>,
    /// Each node's entry with the most hops.
    longest: Vec<Option<u32>>,
    /// The hops up to which the entries are complete.
    depth: u32,
}

impl Layers {
    /// Goes to `max_hops`, or to the first layer that ends with more than `room` entries.
    pub(super) fn grow(graph: &Graph, source: NodeId, rank: Rank, max_hops: u32, room: usize) -> Self {
        let mut entries = vec![Entry { point: Point::ORIGIN, node: source, shorter: None }];
        let mut longest = vec![None; graph.transit.len()];
        longest[source.index()] = Some(0);
        let (mut layer, mut depth) = (0..1, 0);
        while depth < max_hops && !layer.is_empty() && entries.len() <= room {
            for position in layer.clone() {
                let Entry { point, node, .. } = entries[position];
                if node != source && !graph.transit[node.index()] {
                    continue;
                }
                for &(next, step) in &graph.outgoing[node.index()] {
                    let (reached, shorter) = (point + step, longest[next.index()]);
                    match shorter.map(|at| &mut entries[at as usize]) {
                        Some(best) if rank.key(best.point) <= rank.key(reached) => {}
                        Some(best) if best.point.hops == reached.hops => best.point = reached,
                        _ => {
                            longest[next.index()] = Some(entries.len() as u32);
                            entries.push(Entry { point: reached, node: next, shorter });
                        }
                    }
                }
            }
            (layer, depth) = (layer.end..entries.len(), depth + 1);
        }
        Self { entries, longest, depth: if layer.is_empty() { u32::MAX } else { depth } }
    }

    /// The best path to `node` of at most `hops` links, which is infinite where there is none. `None`
    /// where the layers do not go so deep.
    pub(super) fn within(&self, node: NodeId, hops: u32) -> Option<Point> {
        let entry = |at: Option<u32>| at.map(|at| &self.entries[at as usize]);
        let mut paths = std::iter::successors(entry(self.longest[node.index()]), |it| entry(it.shorter));
        (hops <= self.depth)
            .then(|| paths.find(|it| it.point.hops <= hops).map_or(Point::UNREACHED, |it| it.point))
    }
}
