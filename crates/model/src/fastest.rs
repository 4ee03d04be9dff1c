//! The fastest path's delay for each demand, which `--stretch` multiplies.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Demand, Link, NodeId, Problem};

/// Finds least delays from one node at a time, over links with capacity and through transit nodes.
#[derive(Debug)]
pub struct FastestDelays<'a> {
    problem: &'a Problem,
    outgoing: Vec<Vec<&'a Link>>,
    delays: Vec<f64>,
    /// The fewest hops of any path that has left each node.
    hops: Vec<u32>,
}

impl<'a> FastestDelays<'a> {
    /// Indexes the problem's links.
    pub fn new(problem: &'a Problem) -> Self {
        let mut outgoing = vec![Vec::new(); problem.nodes().len()];
        for link in problem.links().iter().filter(|link| link.capacity > 0.0) {
            outgoing[link.from.index()].push(link);
        }
        Self { problem, delays: vec![f64::INFINITY; outgoing.len()], hops: vec![0; outgoing.len()], outgoing }
    }

    /// The least delay from `source` to each node; infinite where there is no route.
    pub fn from(&mut self, source: NodeId) -> &[f64] {
        self.for_demands_like(&Demand::new(source, source))
    }

    /// The same from the source of `demand`, within its `max_hops` and `avoid`.
    pub fn for_demands_like(&mut self, demand: &Demand) -> &[f64] {
        self.delays.fill(f64::INFINITY);
        self.hops.fill(u32::MAX);
        self.delays[demand.from.index()] = 0.0;
        // Non-negative doubles sort as their bits do. Hops are counted only where they are limited.
        let (mut queue, step) =
            (BinaryHeap::from([Reverse((0, 0, demand.from))]), demand.max_hops.map_or(0, |_| 1));
        while let Some(Reverse((bits, hops, node))) = queue.pop() {
            let crossable = node == demand.from || self.problem.nodes()[node.index()].transit;
            if hops >= self.hops[node.index()] || !crossable || Some(hops) == demand.max_hops {
                continue;
            }
            self.hops[node.index()] = hops;
            for link in self.outgoing[node.index()].iter().filter(|link| !demand.avoids(link)) {
                let (reached, best) = (f64::from_bits(bits) + link.delay, &mut self.delays[link.to.index()]);
                if reached < *best || (step > 0 && hops + step < self.hops[link.to.index()]) {
                    *best = best.min(reached);
                    queue.push(Reverse((reached.to_bits(), hops + step, link.to)));
                }
            }
        }
        &self.delays
    }
}

/// Demands with the same key share a search.
pub fn search_key(demand: &Demand) -> impl Ord + use<'_> {
    (demand.from, demand.max_hops, &demand.avoid)
}

/// The delay of each demand's fastest path within its `max_hops` and `avoid`; infinite where it has none.
pub fn per_demand(problem: &Problem) -> Vec<f64> {
    let demands = problem.demands();
    let mut order: Vec<usize> = (0..demands.len()).collect();
    order.sort_by_key(|&index| search_key(&demands[index]));
    let (mut search, mut fastest) = (FastestDelays::new(problem), vec![0.0; demands.len()]);
    for group in order.chunk_by(|&a, &b| search_key(&demands[a]) == search_key(&demands[b])) {
        let delays = search.for_demands_like(&demands[group[0]]);
        for &index in group {
            fastest[index] = delays[demands[index].to.index()];
        }
    }
    fastest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Node;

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

    #[test]
    fn the_fastest_path_keeps_to_its_demands_rules() {
        let mut builder = Problem::builder();
        let [a, b, c, d] = ["A", "B", "C", "D"].map(|name| builder.node(name));
        builder.add_link(Link::new(a, b, 1.0, 1.0).with_tags(["sea"]));
        for (from, to, delay) in [(b, c, 1.0), (a, c, 5.0), (c, d, 1.0)] {
            builder.add_link(Link::new(from, to, 1.0, delay));
        }
        for max_hops in [3, 2, 1] {
            builder.add_demand(Demand::new(a, d).with_max_hops(max_hops));
        }
        builder.add_demand(Demand::new(a, c).with_avoid(["sea"]));
        assert_eq!(per_demand(&builder.build().unwrap()), [3.0, 6.0, f64::INFINITY, 5.0]);
    }
}
