//! Adjacency lists and Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowbound::{LinkId, NodeId, Problem};

/// A link, seen from one of its ends.
#[derive(Clone, Copy)]
pub struct Hop {
    pub link: LinkId,
    pub far_end: NodeId,
    pub delay: f64,
}

/// The links that have capacity, by one of their ends.
pub struct Graph {
    hops: Vec<Vec<Hop>>,
    transit: Vec<bool>,
}

impl Graph {
    pub fn forward(problem: &Problem) -> Self {
        Self::new(problem, |from, to| (from, to))
    }

    pub fn backward(problem: &Problem) -> Self {
        Self::new(problem, |from, to| (to, from))
    }

    fn new(problem: &Problem, orient: fn(NodeId, NodeId) -> (NodeId, NodeId)) -> Self {
        let mut hops = vec![Vec::new(); problem.nodes().len()];
        for (index, link) in problem.links().iter().enumerate().filter(|(_, link)| link.capacity > 0.0) {
            let (near_end, far_end) = orient(link.from, link.to);
            hops[near_end.index()].push(Hop { link: LinkId::new(index), far_end, delay: link.delay });
        }
        Self { hops, transit: problem.nodes().iter().map(|node| node.transit).collect() }
    }

    pub fn node_count(&self) -> usize {
        self.hops.len()
    }

    /// The ways on from `node` for a search that began at `root`.
    pub fn hops(&self, node: NodeId, root: NodeId) -> &[Hop] {
        if node == root || self.transit[node.index()] { &self.hops[node.index()] } else { &[] }
    }
}

/// The best path found to one node.
#[derive(Clone, Copy)]
pub struct Reach {
    pub cost: f64,
    pub delay: f64,
    parent: Option<(NodeId, LinkId)>,
}

const UNREACHED: Reach = Reach { cost: f64::INFINITY, delay: f64::INFINITY, parent: None };

/// A tree of cheapest paths, whose memory serves one search after another.
pub struct Tree {
    reaches: Vec<Reach>,
    touched: Vec<NodeId>,
    /// Non-negative doubles sort as their bits do.
    queue: BinaryHeap<Reverse<(u64, u64, NodeId)>>,
}

impl Tree {
    pub fn new(graph: &Graph) -> Self {
        Self { reaches: vec![UNREACHED; graph.node_count()], touched: Vec::new(), queue: BinaryHeap::new() }
    }

    /// Grows from `root` as far as `target`, or everywhere. A hop of infinite cost is closed. Most links
    /// have no price, so ties are common; they go to the faster path.
    pub fn grow(
        &mut self,
        graph: &Graph,
        root: NodeId,
        target: Option<NodeId>,
        cost_of: impl Fn(NodeId, &Hop) -> f64,
    ) {
        self.touched.drain(..).for_each(|node| self.reaches[node.index()] = UNREACHED);
        self.queue.clear();
        self.reach(root, Reach { cost: 0.0, delay: 0.0, parent: None });
        while let Some(Reverse((cost_bits, delay_bits, node))) = self.queue.pop() {
            let Reach { cost, delay, .. } = self.at(node);
            if (cost_bits, delay_bits) != (cost.to_bits(), delay.to_bits()) {
                continue;
            }
            if Some(node) == target {
                return;
            }
            for hop in graph.hops(node, root) {
                let (cost, delay, known) =
                    (cost + cost_of(node, hop), delay + hop.delay, self.at(hop.far_end));
                if cost.is_finite() && (cost, delay) < (known.cost, known.delay) {
                    self.reach(hop.far_end, Reach { cost, delay, parent: Some((node, hop.link)) });
                }
            }
        }
    }

    pub fn grow_fastest(&mut self, graph: &Graph, root: NodeId) {
        self.grow(graph, root, None, |_, hop| hop.delay);
    }

    pub fn at(&self, node: NodeId) -> Reach {
        self.reaches[node.index()]
    }

    /// The links from `node` back to the root.
    pub fn links_from(&self, node: NodeId) -> impl Iterator<Item = LinkId> {
        std::iter::successors(self.at(node).parent, |&(parent, _)| self.at(parent).parent).map(|step| step.1)
    }

    fn reach(&mut self, node: NodeId, reach: Reach) {
        self.reaches[node.index()] = reach;
        self.touched.push(node);
        self.queue.push(Reverse((reach.cost.to_bits(), reach.delay.to_bits(), node)));
    }
}
