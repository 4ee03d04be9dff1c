//! Shortest distances from a source to every vertex, in every lane.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::hierarchy::{Hierarchy, Weights};
use super::lanes::{DelayMultipliers, Lanes, relax};
use crate::paths::graph::{Graph, Vertex};

/// A network with lengths on its links.
#[derive(Clone, Copy, Debug)]
pub struct Metric<'a, const K: usize> {
    /// The network.
    pub graph: &'a Graph,
    /// What each lane measures.
    pub multipliers: DelayMultipliers<K>,
    /// One per link.
    pub prices: &'a [f64],
    shortcuts: Option<(&'a Hierarchy, &'a Weights)>,
}

/// One thread's memory for distances.
#[derive(Debug, Default)]
pub struct Table {
    distances: Vec<f64>,
    frontier: Frontier,
}

/// The vertices whose links are still to be followed.
#[derive(Debug, Default)]
struct Frontier {
    nearest: BinaryHeap<Reverse<(u64, Vertex)>>,
    revisits: VecDeque<Vertex>,
    is_waiting: Vec<bool>,
}

impl<'a, const K: usize> Metric<'a, K> {
    /// Measures by Dijkstra's algorithm.
    pub fn new(graph: &'a Graph, multipliers: DelayMultipliers<K>, prices: &'a [f64]) -> Self {
        Self { graph, multipliers, prices, shortcuts: None }
    }

    /// Measures by sweeping `hierarchy`, if there is one, which gives the same distances sooner.
    pub fn through(self, hierarchy: Option<&'a Hierarchy>, weights: &'a mut Weights) -> Self {
        let Some(hierarchy) = hierarchy else { return self };
        hierarchy.weigh(self.graph, |hop| self.multipliers.length(hop, self.prices), weights);
        Self { shortcuts: Some((hierarchy, weights)), ..self }
    }

    /// The distances from `source`, by vertex; infinite where there is no route.
    pub fn from<'t>(&self, source: Vertex, table: &'t mut Table) -> &'t [Lanes<K>] {
        table.distances.clear();
        table.distances.resize(K * self.graph.vertices(), f64::INFINITY);
        let distances = table.distances.as_chunks_mut::<K>().0;
        distances[source as usize] = [0.0; K];
        match self.shortcuts {
            Some((hierarchy, weights)) => hierarchy.sweep(weights, source, distances),
            None => self.dijkstra(source, distances, &mut table.frontier),
        }
        distances
    }

    /// Dijkstra's algorithm in the middle lane, carrying the others along. That order is nearly right for
    /// them too; Bellman and Ford's method then revisits the vertices that improved after their turn.
    fn dijkstra(&self, source: Vertex, distances: &mut [Lanes<K>], frontier: &mut Frontier) {
        let Frontier { nearest, revisits, is_waiting } = frontier;
        is_waiting.clear();
        is_waiting.resize(distances.len(), true);
        // Non-negative doubles sort as their bits do.
        nearest.push(Reverse((0, source)));
        while let Some(vertex) = nearest.pop().map(|entry| entry.0.1).or_else(|| revisits.pop_front()) {
            if !std::mem::take(&mut is_waiting[vertex as usize]) {
                continue;
            }
            let reached = distances[vertex as usize];
            for hop in self.graph.outgoing.at(vertex) {
                let far = &mut distances[hop.far as usize];
                let before = *far;
                relax(far, &reached, &self.multipliers.length(hop, self.prices));
                if *far == before {
                    continue;
                }
                if !std::mem::replace(&mut is_waiting[hop.far as usize], true) {
                    revisits.push_back(hop.far);
                } else if far[K / 2] < before[K / 2] {
                    nearest.push(Reverse((far[K / 2].to_bits(), hop.far)));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Link, Problem};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::paths::lanes::WIDE;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        /// Whole numbers and slopes that are powers of two add up exactly in any order.
        #[test]
        fn the_hierarchy_and_dijkstra_agree_with_bellman_ford(
            links in prop::collection::vec((0..14_usize, 0..14_usize, 0..9_u8, 0..9_u8), 0..60),
        ) {
            let mut builder = Problem::builder();
            let nodes: Vec<_> = (0..14).map(|name| builder.node(&name.to_string())).collect();
            for &(from, to, delay, _) in &links {
                builder.add_link(Link::new(nodes[from], nodes[to], 1.0, delay.into()));
            }
            let prices: Vec<f64> = links.iter().map(|link| link.3.into()).collect();
            let graph = Graph::new(&builder.build().unwrap());
            let multipliers = DelayMultipliers::<WIDE> { slopes: [0.0, 0.125, 0.25, 0.5, 2.0, 4.0, 8.0, 1.0] };
            let (hierarchy, mut weights) = (Hierarchy::new(&graph, 100).unwrap(), Weights::default());
            let plain = Metric::new(&graph, multipliers, &prices);
            let swept = plain.through(Some(&hierarchy), &mut weights);
            for source in 0..14 {
                let mut expected = vec![[f64::INFINITY; WIDE]; 14];
                expected[source as usize] = [0.0; WIDE];
                for vertex in (0..14).cycle().take(14 * 14) {
                    for hop in graph.outgoing.at(vertex) {
                        let reached = expected[vertex as usize];
                        relax(&mut expected[hop.far as usize], &reached, &multipliers.length(hop, &prices));
                    }
                }
                let table = &mut Table::default();
                prop_assert_eq!(plain.from(source, table), &expected);
                prop_assert_eq!(swept.from(source, table), &expected);
            }
        }
    }
}
