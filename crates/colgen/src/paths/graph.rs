//! The network as the path searches see it.

use flowbound_model::{LinkId, NodeId, Problem};

/// A vertex of the [`Graph`]: a node, or the arrival side of a node without transit.
pub type Vertex = u32;

/// A usable link, seen from one end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hop {
    /// The other end.
    pub far: Vertex,
    /// The link.
    pub link: LinkId,
    /// Its delay.
    pub delay: f64,
}

/// The hops at each vertex, back to back.
#[derive(Debug)]
pub struct Adjacency {
    starts: Vec<u32>,
    hops: Vec<Hop>,
}

impl Adjacency {
    fn new(vertices: usize, unsorted: Vec<(Vertex, Hop)>) -> Self {
        let mut starts = vec![0; vertices + 1];
        unsorted.iter().for_each(|(near, _)| starts[*near as usize] += 1);
        (1..=vertices).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut hops: Vec<Hop> = unsorted.iter().map(|(_, hop)| *hop).collect();
        for (near, hop) in unsorted.into_iter().rev() {
            starts[near as usize] -= 1;
            hops[starts[near as usize] as usize] = hop;
        }
        Self { starts, hops }
    }

    /// The hops at `vertex`.
    #[inline]
    pub fn at(&self, vertex: Vertex) -> &[Hop] {
        &self.hops[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}

/// The links that can carry traffic. A node without transit is split into a vertex that links leave
/// and one that they enter, so no search needs to know about transit.
#[derive(Debug)]
pub struct Graph {
    /// Hops by their tail.
    pub outgoing: Adjacency,
    /// Hops by their head.
    pub incoming: Adjacency,
    /// Every link's delay, dead links included.
    pub delays: Vec<f64>,
    /// No simple path is slower than this.
    pub longest_delay: f64,
    arrivals: Vec<Vertex>,
}

impl Graph {
    /// Indexes the links that have capacity.
    pub fn new(problem: &Problem) -> Self {
        let mut vertices = problem.nodes().len();
        let mut arrivals: Vec<Vertex> = (0..vertices as Vertex).collect();
        for (arrival, _) in arrivals.iter_mut().zip(problem.nodes()).filter(|(_, node)| !node.transit) {
            *arrival = vertices as Vertex;
            vertices += 1;
        }
        let (mut outgoing, mut incoming) = (Vec::new(), Vec::new());
        let mut slowest_exit = vec![0.0_f64; vertices];
        for (index, link) in problem.links().iter().enumerate() {
            if link.capacity > 0.0 && link.from != link.to {
                let (tail, head) = (link.from.index() as Vertex, arrivals[link.to.index()]);
                let hop = |far| Hop { far, link: LinkId::new(index), delay: link.delay };
                outgoing.push((tail, hop(head)));
                incoming.push((head, hop(tail)));
                slowest_exit[tail as usize] = slowest_exit[tail as usize].max(link.delay);
            }
        }
        Self {
            outgoing: Adjacency::new(vertices, outgoing),
            incoming: Adjacency::new(vertices, incoming),
            delays: problem.links().iter().map(|link| link.delay).collect(),
            longest_delay: slowest_exit.iter().sum(),
            arrivals,
        }
    }

    /// Whether `other` is this graph, or this graph less some links.
    pub fn covers(&self, other: &Self) -> bool {
        let has_hops = |vertex| {
            let mut ours = self.outgoing.at(vertex).iter();
            other.outgoing.at(vertex).iter().all(|theirs| ours.any(|hop| hop == theirs))
        };
        self.arrivals == other.arrivals
            && self.delays == other.delays
            && (0..self.vertices() as Vertex).all(has_hops)
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.outgoing.starts.len() - 1
    }

    /// The number of usable links.
    pub fn hops(&self) -> usize {
        self.outgoing.hops.len()
    }

    /// Where paths from `node` start.
    pub fn departure(&self, node: NodeId) -> Vertex {
        node.index() as Vertex
    }

    /// Where paths to `node` end.
    pub fn arrival(&self, node: NodeId) -> Vertex {
        self.arrivals[node.index()]
    }

    /// A path's delay, always summed from its source so that one path has one delay.
    pub fn delay_of(&self, path: &[LinkId]) -> f64 {
        path.iter().fold(0.0, |sum, link| sum + self.delays[link.index()])
    }
}
