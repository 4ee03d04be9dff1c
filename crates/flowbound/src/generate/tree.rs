//! Cheapest-path trees, for the pilot's paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowbound_model::{LinkId, NodeId, Problem};

/// The links that can carry traffic, by the node that they leave, each with a cost.
pub(super) struct CostedNetwork<'a> {
    network: &'a Problem,
    outgoing: Vec<Vec<(LinkId, NodeId, f64)>>,
}

impl<'a> CostedNetwork<'a> {
    /// A link costs its delay plus its toll.
    pub fn new(network: &'a Problem, tolls: &[f64]) -> Self {
        let mut outgoing = vec![Vec::new(); network.nodes().len()];
        for (index, link) in network.links().iter().enumerate().filter(|(_, link)| link.capacity > 0.0) {
            outgoing[link.from.index()].push((LinkId::new(index), link.to, link.delay + tolls[index]));
        }
        Self { network, outgoing }
    }

    pub fn tree(&self, source: NodeId) -> Tree {
        let mut costs = vec![f64::INFINITY; self.outgoing.len()];
        let mut arrivals = vec![None; self.outgoing.len()];
        costs[source.index()] = 0.0;
        // Non-negative doubles sort as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let cost = f64::from_bits(bits);
            if cost > costs[node.index()] || !(node == source || self.network.nodes()[node.index()].transit) {
                continue;
            }
            for &(link, next, step) in &self.outgoing[node.index()] {
                if cost + step < costs[next.index()] {
                    costs[next.index()] = cost + step;
                    arrivals[next.index()] = Some((link, node));
                    queue.push(Reverse(((cost + step).to_bits(), next)));
                }
            }
        }
        Tree { arrivals }
    }
}

pub(super) struct Tree {
    /// The link by which each node is reached, and the node before it.
    arrivals: Vec<Option<(LinkId, NodeId)>>,
}

impl Tree {
    /// The links of the cheapest path to `target`, last first.
    pub fn path_to(&self, target: NodeId) -> Vec<LinkId> {
        let steps =
            std::iter::successors(self.arrivals[target.index()], |(_, node)| self.arrivals[node.index()]);
        steps.map(|(link, _)| link).collect()
    }
}
