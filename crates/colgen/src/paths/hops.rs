//! Breadth-first search: the fewest links from a source to each vertex.

use super::graph::{Graph, Vertex};

/// One source's counts, in memory that the next source reuses.
#[derive(Debug, Default)]
pub struct FewestHops {
    hops: Vec<u32>,
    reached: Vec<Vertex>,
}

impl FewestHops {
    pub fn count_from(&mut self, graph: &Graph, source: Vertex) {
        self.hops.clear();
        self.hops.resize(graph.vertices(), u32::MAX);
        self.reached.clear();
        self.reached.push(source);
        self.hops[source as usize] = 0;
        let mut next = 0;
        while let Some(&vertex) = self.reached.get(next) {
            next += 1;
            let depth = self.hops[vertex as usize] + 1;
            for hop in graph.outgoing.at(vertex) {
                if self.hops[hop.far as usize] == u32::MAX {
                    self.hops[hop.far as usize] = depth;
                    self.reached.push(hop.far);
                }
            }
        }
    }

    /// `u32::MAX` where there is no route.
    #[inline]
    pub fn to(&self, vertex: Vertex) -> u32 {
        self.hops[vertex as usize]
    }
}
