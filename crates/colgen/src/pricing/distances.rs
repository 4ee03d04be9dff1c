//! Shortest distances from a source to every vertex, in every lane.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::hierarchy::{Hierarchy, Weights};
use super::lanes::{Lanes, Ruler};
use crate::graph::{Graph, Vertex};

/// A network with lengths on its links.
#[derive(Clone, Copy, Debug)]
pub struct Metric<'a, const K: usize> {
    /// The network.
    pub graph: &'a Graph,
    /// What each lane measures.
    pub ruler: Ruler<K>,
    /// One per link.
    pub prices: &'a [f64],
    shortcuts: Option<(&'a Hierarchy, &'a Weights)>,
}

/// One thread's memory for distances.
#[derive(Debug, Default)]
pub struct Table {
    distances: Vec<f64>,
    queue: BinaryHeap<Reverse<(u64, Vertex)>>,
}

impl<'a, const K: usize> Metric<'a, K> {
    /// Measures by Dijkstra's algorithm.
    pub fn new(graph: &'a Graph, ruler: Ruler<K>, prices: &'a [f64]) -> Self {
        Self { graph, ruler, prices, shortcuts: None }
    }

    /// Measures by sweeping `hierarchy`, if there is one, which gives the same distances sooner.
    pub fn through(self, hierarchy: Option<&'a Hierarchy>, weights: &'a mut Weights) -> Self {
        let Some(hierarchy) = hierarchy else { return self };
        hierarchy.weigh(self.graph, |hop| self.ruler.length(hop, self.prices), weights);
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
            None => (0..K).for_each(|lane| self.dijkstra(source, lane, distances, &mut table.queue)),
        }
        distances
    }

    fn dijkstra(
        &self,
        source: Vertex,
        lane: usize,
        distances: &mut [Lanes<K>],
        queue: &mut BinaryHeap<Reverse<(u64, Vertex)>>,
    ) {
        // Non-negative doubles sort as their bits do.
        queue.push(Reverse((0, source)));
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if distance > distances[vertex as usize][lane] {
                continue;
            }
            for hop in self.graph.outgoing.at(vertex) {
                let reached = distance + self.ruler.length(hop, self.prices)[lane];
                if reached < distances[hop.far as usize][lane] {
                    distances[hop.far as usize][lane] = reached;
                    queue.push(Reverse((reached.to_bits(), hop.far)));
                }
            }
        }
    }
}
