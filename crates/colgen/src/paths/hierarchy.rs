//! A customisable contraction hierarchy (Dibbelt, Strasser and Wagner), swept as in PHAST (Delling,
//! Goldberg, Nowatzyk and Werneck).
//!
//! Prices change every round but the network does not. Eliminating the vertices once, as a sparse
//! Cholesky factorisation would, turns each later shortest-path tree into one linear pass with no queue.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::graph::{Graph, Hop, Vertex};
use super::lanes::{Lanes, relax};
use crate::params::PathParams;

/// The elimination order, and each vertex's arcs to the neighbours that outlived it.
#[derive(Debug)]
pub struct Hierarchy {
    order: Vec<Vertex>,
    ranks: Vec<u32>,
    /// Where the arcs of each rank start.
    starts: Vec<u32>,
    /// Each arc's upper end, in order of rank.
    uppers: Vec<Vertex>,
}

/// The length of every arc in both directions, `K` lanes each.
#[derive(Debug)]
pub struct Weights {
    up: Vec<f64>,
    down: Vec<f64>,
}

impl Hierarchy {
    /// Eliminates vertices by least degree. `None` where the graph is too tangled for that to pay
    /// over this many `sources`, or where it would need more than `arcs_per_element` for each vertex and link.
    pub fn new(graph: &Graph, sources: usize, arcs_per_element: f64, params: &PathParams) -> Option<Self> {
        let elements = graph.vertices() + graph.hops();
        let mut arcs_left = (arcs_per_element * elements as f64) as usize;
        let mut triangles_left =
            params.most_triangles.min((params.triangles_per_element * (elements * sources) as f64) as usize);
        let mut neighbours: Vec<Vec<Vertex>> = (0..graph.vertices() as Vertex)
            .map(|vertex| {
                let hops = graph.outgoing.at(vertex).iter().chain(graph.incoming.at(vertex));
                let mut around: Vec<Vertex> = hops.map(|hop| hop.far).collect();
                around.sort_unstable();
                around.dedup();
                around
            })
            .collect();
        let mut queue: BinaryHeap<_> =
            (0..).zip(&neighbours).map(|(v, around)| Reverse((around.len(), v))).collect();
        let (mut order, mut ranks) = (Vec::new(), vec![u32::MAX; graph.vertices()]);
        while let Some(Reverse((degree, vertex))) = queue.pop() {
            if ranks[vertex as usize] != u32::MAX || degree != neighbours[vertex as usize].len() {
                continue;
            }
            arcs_left = arcs_left.checked_sub(degree)?;
            triangles_left = triangles_left.checked_sub(degree * degree / 2)?;
            ranks[vertex as usize] = order.len() as u32;
            order.push(vertex);
            let clique = std::mem::take(&mut neighbours[vertex as usize]);
            for &member in &clique {
                let around = &mut neighbours[member as usize];
                around.extend_from_slice(&clique);
                around.sort();
                around.dedup();
                around.retain(|&other| other != vertex && other != member);
                triangles_left = triangles_left.checked_sub(around.len().saturating_sub(4 * degree) / 4)?;
                queue.push(Reverse((around.len(), member)));
            }
            neighbours[vertex as usize] = clique;
        }
        let (mut starts, mut uppers) = (vec![0], Vec::new());
        for &vertex in &order {
            neighbours[vertex as usize].sort_unstable_by_key(|&upper| ranks[upper as usize]);
            uppers.extend_from_slice(&neighbours[vertex as usize]);
            starts.push(uppers.len() as u32);
        }
        Some(Self { order, ranks, starts, uppers })
    }

    fn arcs(&self, vertex: Vertex) -> Range<usize> {
        let rank = self.ranks[vertex as usize] as usize;
        self.starts[rank] as usize..self.starts[rank + 1] as usize
    }

    /// Makes each arc as long as the shortest path between its ends through lower vertices.
    pub fn weigh<const K: usize>(&self, graph: &Graph, length: impl Fn(&Hop) -> Lanes<K>) -> Weights {
        let unreached = || vec![f64::INFINITY; K * self.uppers.len()];
        let mut weights = Weights { up: unreached(), down: unreached() };
        let (up, down) = (weights.up.as_chunks_mut::<K>().0, weights.down.as_chunks_mut::<K>().0);
        for &vertex in &self.order {
            let arcs = self.arcs(vertex);
            for (hops, lengths) in [(&graph.outgoing, &mut *up), (&graph.incoming, &mut *down)] {
                for hop in hops.at(vertex) {
                    let rank = |upper: &Vertex| self.ranks[*upper as usize];
                    if let Ok(at) = self.uppers[arcs.clone()].binary_search_by_key(&rank(&hop.far), rank) {
                        relax(&mut lengths[arcs.start + at], &[0.0; K], &length(hop));
                    }
                }
            }
            for to_middle in arcs.clone() {
                let (middle_down, middle_up) = (down[to_middle], up[to_middle]);
                let mut across = self.arcs(self.uppers[to_middle]).start;
                for to_top in to_middle + 1..arcs.end {
                    // Elimination made these neighbours a clique, so the arc is there.
                    while self.uppers[across] != self.uppers[to_top] {
                        across += 1;
                    }
                    let (top_up, top_down) = (up[to_top], down[to_top]);
                    relax(&mut up[across], &middle_down, &top_up);
                    relax(&mut down[across], &top_down, &middle_up);
                }
            }
        }
        weights
    }

    /// Completes `distances`, which is zero at `source` and infinite elsewhere.
    pub fn sweep<const K: usize>(&self, weights: &Weights, source: Vertex, distances: &mut [Lanes<K>]) {
        let (up, down) = (weights.up.as_chunks::<K>().0, weights.down.as_chunks::<K>().0);
        let mut climber = Some(source);
        while let Some(vertex) = climber {
            let (arcs, reached) = (self.arcs(vertex), distances[vertex as usize]);
            for (&upper, length) in self.uppers[arcs.clone()].iter().zip(&up[arcs.clone()]) {
                relax(&mut distances[upper as usize], &reached, length);
            }
            climber = self.uppers[arcs].first().copied();
        }
        for (&vertex, span) in self.order.iter().zip(self.starts.windows(2)).rev() {
            let arcs = span[0] as usize..span[1] as usize;
            let mut best = distances[vertex as usize];
            for (&upper, length) in self.uppers[arcs.clone()].iter().zip(&down[arcs]) {
                relax(&mut best, &distances[upper as usize], length);
            }
            distances[vertex as usize] = best;
        }
    }
}
