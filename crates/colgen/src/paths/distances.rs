//! Lower bounds on the distance from a source to every vertex, in every lane.

use std::collections::VecDeque;

use super::ball::Ball;
use super::frontier::Frontier;
use super::graph::{Graph, Vertex};
use super::hierarchy::{Hierarchy, Weights};
use super::lanes::{DelayMultipliers, Lanes, NARROW, relax};
use super::topology::Topology;

/// A network with lengths on its links.
#[derive(Debug)]
pub struct Metric<'a, const K: usize> {
    pub graph: &'a Graph,
    /// What each lane measures.
    pub multipliers: DelayMultipliers<K>,
    /// One per link; infinite on a closed one.
    pub prices: &'a [f64],
    shortcuts: Option<(&'a Hierarchy, Weights)>,
}

/// One source's view of the network.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a, const K: usize> {
    pub graph: &'a Graph,
    pub source: Vertex,
    distances: &'a [Lanes<K>],
    radius: Lanes<K>,
}

impl<const K: usize> Origin<'_, K> {
    /// The distance to `vertex` in lane 0, if that is known and finite.
    #[inline]
    pub fn exact_distance(&self, vertex: Vertex) -> Option<f64> {
        Some(self.distances[vertex as usize][0]).filter(|distance| *distance < self.radius[0])
    }

    /// No path from the source to `vertex` is shorter than this.
    #[inline(always)]
    pub fn distance(&self, vertex: Vertex) -> Lanes<K> {
        let known = &self.distances[vertex as usize];
        if K > NARROW {
            return *known;
        }
        std::array::from_fn(
            |lane| if known[lane] < self.radius[lane] { known[lane] } else { self.radius[lane] },
        )
    }
}

/// One thread's memory for distances.
#[derive(Debug, Default)]
pub struct Table {
    source: Vertex,
    distances: Vec<f64>,
    balls: [Ball; NARROW],
    radius: [f64; NARROW],
    waiting: Waiting,
}

impl Table {
    /// Whether every distance is exact.
    pub fn is_complete(&self) -> bool {
        self.radius == [f64::INFINITY; NARROW]
    }
}

/// The vertices whose links are still to be followed.
#[derive(Debug, Default)]
struct Waiting {
    nearest: Frontier,
    revisits: VecDeque<Vertex>,
    is_waiting: Vec<bool>,
}

impl<'a, const K: usize> Metric<'a, K> {
    /// Weighs the topology's hierarchy, if it has one.
    pub fn new(topology: &'a Topology, multipliers: DelayMultipliers<K>, prices: &'a [f64]) -> Self {
        let graph = &topology.graph;
        let weighed = |hierarchy: &'a Hierarchy| {
            (hierarchy, hierarchy.weigh(graph, |hop| multipliers.length(hop, prices)))
        };
        Self { graph, multipliers, prices, shortcuts: topology.hierarchy.as_deref().map(weighed) }
    }

    /// Fills `table` for `source`. With few lanes and no hierarchy, that takes [`grow`](Self::grow) too.
    pub fn start(&self, source: Vertex, table: &mut Table) {
        table.distances.clear();
        table.distances.resize(K * self.graph.vertices(), f64::INFINITY);
        let distances = table.distances.as_chunks_mut::<K>().0;
        distances[source as usize] = [0.0; K];
        (table.source, table.radius) = (source, [f64::INFINITY; NARROW]);
        match &self.shortcuts {
            Some((hierarchy, weights)) => hierarchy.sweep(weights, source, distances),
            None if K > NARROW => self.dijkstra(source, distances, &mut table.waiting),
            None => {
                table.balls.iter_mut().for_each(|ball| ball.reset(source));
                table.radius[..K].fill(0.0);
            }
        }
    }

    /// Tightens the bounds of an incomplete table, until each lane has scanned `hops` hops in all.
    pub fn grow(&self, table: &mut Table, hops: usize) {
        let distances = table.distances.as_chunks_mut::<K>().0;
        for lane in 0..K.min(NARROW) {
            if table.radius[lane].is_finite() {
                table.radius[lane] = table.balls[lane].grow(self.graph, distances, lane, hops, |hop| {
                    self.multipliers.length_in(lane, hop, self.prices)
                });
            }
        }
    }

    /// What `table` knows.
    #[inline]
    pub fn origin<'t>(&'t self, table: &'t Table) -> Origin<'t, K> {
        Origin {
            graph: self.graph,
            source: table.source,
            distances: table.distances.as_chunks::<K>().0,
            radius: std::array::from_fn(|lane| table.radius[lane % NARROW]),
        }
    }

    /// Dijkstra's algorithm in the middle lane, carrying the others along. That order is nearly right for
    /// them too; Bellman and Ford's method then revisits the vertices that improved after their turn.
    fn dijkstra(&self, source: Vertex, distances: &mut [Lanes<K>], waiting: &mut Waiting) {
        let Waiting { nearest, revisits, is_waiting } = waiting;
        is_waiting.clear();
        is_waiting.resize(distances.len(), true);
        nearest.reset(source);
        while let Some(vertex) = nearest.pop().map(|entry| entry.1).or_else(|| revisits.pop_front()) {
            if !std::mem::take(&mut is_waiting[vertex as usize]) {
                continue;
            }
            let reached = distances[vertex as usize];
            for hop in self.graph.outgoing.at(vertex) {
                let far = &mut distances[hop.far as usize];
                let before = *far;
                relax(far, &reached, &self.multipliers.length(hop, self.prices));
                if !far
                    .iter()
                    .zip(&before)
                    .fold(false, |has_fallen, (now, before)| has_fallen | (now < before))
                {
                    continue;
                }
                if !std::mem::replace(&mut is_waiting[hop.far as usize], true) {
                    revisits.push_back(hop.far);
                } else if far[K / 2] < before[K / 2] {
                    nearest.push(far[K / 2], hop.far);
                }
            }
        }
    }
}
