//! The fastest path's delay for each demand, which `--stretch` multiplies.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Link, NodeId, Problem};

/// Finds least delays from one node at a time, over links with capacity and through transit nodes.
#[derive(Debug)]
pub struct FastestDelays<'a> {
    problem: &'a Problem,
    outgoing: Vec<Vec<&'a Link>>,
    delays: Vec<f64>,
}

impl<'a> FastestDelays<'a> {
    /// Indexes the problem's links.
    pub fn new(problem: &'a Problem) -> Self {
        let mut outgoing = vec![Vec::new(); problem.nodes().len()];
        for link in problem.links().iter().filter(|link| link.capacity > 0.0) {
            outgoing[link.from.index()].push(link);
        }
        Self { problem, delays: vec![f64::INFINITY; outgoing.len()], outgoing }
    }

    /// The least delay from `source` to each node; infinite where there is no route.
    pub fn from(&mut self, source: NodeId) -> &[f64] {
        self.delays.fill(f64::INFINITY);
        self.delays[source.index()] = 0.0;
        // Non-negative doubles sort as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let delay = f64::from_bits(bits);
            let crossable = node == source || self.problem.nodes()[node.index()].transit;
            if delay > self.delays[node.index()] || !crossable {
                continue;
            }
            for link in &self.outgoing[node.index()] {
                let reached = delay + link.delay;
                if reached < self.delays[link.to.index()] {
                    self.delays[link.to.index()] = reached;
                    queue.push(Reverse((reached.to_bits(), link.to)));
                }
            }
        }
        &self.delays
    }
}

/// Each demand's fastest path's delay; infinite where it has no route.
pub fn per_demand(problem: &Problem) -> Vec<f64> {
    let demands = problem.demands();
    let mut order: Vec<usize> = (0..demands.len()).collect();
    order.sort_by_key(|&index| demands[index].from);
    let (mut search, mut fastest) = (FastestDelays::new(problem), vec![0.0; demands.len()]);
    for group in order.chunk_by(|&a, &b| demands[a].from == demands[b].from) {
        let delays = search.from(demands[group[0]].from);
        for &index in group {
            fastest[index] = delays[demands[index].to.index()];
        }
    }
    fastest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Demand, Node};

    #[test]
    fn the_fastest_path_avoids_dead_links_and_nodes_without_transit() {
        let mut builder = Problem::builder();
        let stub = builder.add_node(Node::new("stub").with_transit(false));
        let (a, b) = (builder.node("A"), builder.node("B"));
        for (from, to, capacity, delay) in
            [(a, stub, 1., 1.), (stub, b, 1., 1.), (a, b, 0., 3.), (a, b, 1., 7.)]
        {
            builder.add_link(Link::new(from, to, capacity, delay));
        }
        for (from, to) in [(a, b), (stub, b), (b, a)] {
            builder.add_demand(Demand::new(from, to));
        }
        assert_eq!(per_demand(&builder.build().unwrap()), [7.0, 1.0, f64::INFINITY]);
    }
}
