//! The tails that a label search has settled at each node.

use super::graph::Point;
use super::query::Query;
use crate::NodeId;

/// Labels leave the queue cheapest first, so one is dominated once a settled one is as fast and as short.
pub(super) struct Fronts {
    /// For each node, the delay and hops of its undominated tails.
    tails: Vec<Vec<(f64, u32)>>,
    reached: Vec<NodeId>,
}

impl Fronts {
    pub(super) fn new(nodes: usize) -> Self {
        Self { tails: vec![Vec::new(); nodes], reached: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.reached.drain(..).for_each(|node| self.tails[node.index()].clear());
    }

    pub(super) fn dominate(&self, node: NodeId, tail: Point, query: &Query<'_>) -> bool {
        let (delay, hops) = query.resources(tail);
        self.tails[node.index()].iter().any(|settled| settled.0 <= delay && settled.1 <= hops)
    }

    pub(super) fn settle(&mut self, node: NodeId, tail: Point, query: &Query<'_>) {
        let ((delay, hops), tails) = (query.resources(tail), &mut self.tails[node.index()]);
        if tails.is_empty() {
            self.reached.push(node);
        }
        tails.retain(|settled| settled.0 < delay || settled.1 < hops);
        tails.push((delay, hops));
    }
}
