//! Dijkstra's algorithm from a source, run only as far as it is needed.
//!
//! With the label search coming from the target, this is one half of a bidirectional search. On a graph
//! with no small separators the two halves meet long before either has seen much of it.

use super::frontier::{Frontier, rounded_down};
use super::graph::{Graph, Hop, Vertex};
use super::lanes::Lanes;

/// The vertices nearest to a source in one lane.
#[derive(Debug, Default)]
pub struct Ball {
    frontier: Frontier,
    scanned: usize,
}

impl Ball {
    /// Starts again from `source`.
    pub fn reset(&mut self, source: Vertex) {
        self.frontier.reset(source);
        self.scanned = 0;
    }

    /// Settles vertices until `hops` hops have been scanned in all. Returns the radius: a distance below
    /// it is exact, and no other vertex is nearer than it.
    #[inline]
    pub fn grow<const K: usize>(
        &mut self,
        graph: &Graph,
        distances: &mut [Lanes<K>],
        lane: usize,
        hops: usize,
        length: impl Fn(&Hop) -> f64,
    ) -> f64 {
        while self.scanned < hops
            && let Some((queued, vertex)) = self.frontier.pop()
        {
            let reached = distances[vertex as usize][lane];
            if queued > rounded_down(reached) {
                continue;
            }
            let outgoing = graph.outgoing.at(vertex);
            self.scanned += outgoing.len();
            for hop in outgoing {
                let (far, distance) = (&mut distances[hop.far as usize][lane], reached + length(hop));
                if distance < *far {
                    *far = distance;
                    self.frontier.push(distance, hop.far);
                }
            }
        }
        self.frontier.least()
    }
}
