//! The best that a path from one source can do up to each node.

use std::cell::OnceCell;

use super::graph::{Graph, Point, Rank, Tree};
use super::layers::Layers;
use crate::NodeId;

/// A tree, and layers for where its paths have too many hops.
pub(super) struct Heads<'a> {
    graph: &'a Graph,
    source: NodeId,
    rank: Rank,
    reach: Reach,
    tree: Tree,
    layers: OnceCell<Layers>,
}

/// How far a source's layers may go.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) hops: u32,
    pub(super) entries: usize,
}

impl<'a> Heads<'a> {
    pub(super) fn new(graph: &'a Graph, source: NodeId, rank: Rank, reach: Reach) -> Self {
        Self { graph, source, rank, reach, tree: Tree::grow(graph, source, rank), layers: OnceCell::new() }
    }

    /// The best path to `node`, however many hops it has.
    pub(super) fn at(&self, node: NodeId) -> Point {
        self.tree.at(node)
    }

    /// The best path to `node` of at most `hops` links. Beyond the layers' reach it is the best of all,
    /// which is still a lower bound.
    pub(super) fn within(&self, node: NodeId, hops: u32) -> Point {
        let best = self.tree.at(node);
        if best.hops <= hops {
            return best;
        }
        let grow = || Layers::grow(self.graph, self.source, self.rank, self.reach.hops, self.reach.entries);
        self.layers.get_or_init(grow).within(node, hops).unwrap_or(best)
    }
}
