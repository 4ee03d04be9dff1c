//! The priority queue of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowbound_model::limits::MAX_NODES;

use super::graph::Vertex;

/// The low bits of an entry, which hold its vertex. A node without transit is two vertices.
const VERTEX_MASK: u64 = (2 * MAX_NODES as u64).next_power_of_two() - 1;

/// Vertices by distance. An entry is one word, which a heap compares without a branch: non-negative doubles
/// sort as their bits do, and the vertex takes the place of the last digits. So distances are rounded down,
/// and a vertex that improves by less than that after its turn just has another.
#[derive(Debug, Default)]
pub struct Frontier(BinaryHeap<Reverse<u64>>);

/// `distance`, as a [`Frontier`] holds it.
#[inline(always)]
pub fn rounded_down(distance: f64) -> f64 {
    f64::from_bits(distance.to_bits() & !VERTEX_MASK)
}

impl Frontier {
    /// Holds just `source`.
    pub fn reset(&mut self, source: Vertex) {
        self.0.clear();
        self.push(0.0, source);
    }

    #[inline(always)]
    pub fn push(&mut self, distance: f64, vertex: Vertex) {
        self.0.push(Reverse(rounded_down(distance).to_bits() | u64::from(vertex)));
    }

    /// Takes the nearest vertex, with its distance.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<(f64, Vertex)> {
        self.0
            .pop()
            .map(|Reverse(entry)| (rounded_down(f64::from_bits(entry)), (entry & VERTEX_MASK) as Vertex))
    }

    /// No vertex in it is nearer than this.
    pub fn least(&self) -> f64 {
        self.0.peek().map_or(f64::INFINITY, |entry| rounded_down(f64::from_bits(entry.0)))
    }
}
