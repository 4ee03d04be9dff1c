//! The links that can carry traffic, and shortest-path trees over them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

use crate::{NodeId, Problem};

/// The price and the delay of a link or a path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) price: f64,
    pub(super) delay: f64,
}

impl Point {
    pub(super) const ORIGIN: Self = Self { price: 0.0, delay: 0.0 };
    const UNREACHED: Self = Self { price: f64::INFINITY, delay: f64::INFINITY };

    /// The price where each millisecond costs `toll` as well.
    pub(super) fn tolled(self, toll: f64) -> f64 {
        self.price + toll * self.delay
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { price: self.price + other.price, delay: self.delay + other.delay }
    }
}

/// For each node, the far end of each of its links.
type Neighbours = Vec<Vec<(NodeId, Point)>>;

pub(super) struct Graph {
    outgoing: Neighbours,
    pub(super) incoming: Neighbours,
    pub(super) transit: Vec<bool>,
}

impl Graph {
    pub(super) fn new(problem: &Problem, prices: &[f64]) -> Self {
        let mut outgoing = vec![Vec::new(); problem.nodes().len()];
        let mut incoming = outgoing.clone();
        for (link, &price) in problem.links().iter().zip(prices).filter(|(link, _)| link.capacity > 0.0) {
            let step = Point { price, delay: link.delay };
            outgoing[link.from.index()].push((link.to, step));
            incoming[link.to.index()].push((link.from, step));
        }
        Self { outgoing, incoming, transit: problem.nodes().iter().map(|node| node.transit).collect() }
    }
}

/// The best path from one source to each node.
pub(super) struct Tree(Vec<Point>);

impl Tree {
    /// Of equally cheap paths, the fastest.
    pub(super) fn cheapest(graph: &Graph, source: NodeId) -> Self {
        Self::grow(graph, source, |point| (point.price, point.delay))
    }

    pub(super) fn fastest(graph: &Graph, source: NodeId) -> Self {
        Self::grow(graph, source, |point| (point.delay, point.price))
    }

    /// `toll` is above zero.
    pub(super) fn tolled(graph: &Graph, source: NodeId, toll: f64) -> Self {
        Self::grow(graph, source, |point| (point.tolled(toll), point.delay))
    }

    /// Both figures are infinite where no path reaches the node.
    pub(super) fn at(&self, node: NodeId) -> Point {
        self.0[node.index()]
    }

    /// Dijkstra's algorithm, by the first figure of `rank` and then by the second.
    fn grow(graph: &Graph, source: NodeId, rank: impl Fn(Point) -> (f64, f64)) -> Self {
        // Non-negative doubles sort as their bits do.
        let key = |point| {
            let (first, second) = rank(point);
            u128::from(first.to_bits()) << 64 | u128::from(second.to_bits())
        };
        let mut best = vec![Point::UNREACHED; graph.transit.len()];
        let mut settled = vec![false; best.len()];
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        best[source.index()] = Point::ORIGIN;
        while let Some(Reverse((_, node))) = queue.pop() {
            if std::mem::replace(&mut settled[node.index()], true) {
                continue;
            }
            for &(next, step) in &graph.outgoing[node.index()] {
                let reached = best[node.index()] + step;
                if key(reached) < key(best[next.index()]) {
                    best[next.index()] = reached;
                    if graph.transit[next.index()] {
                        queue.push(Reverse((key(reached), next)));
                    }
                }
            }
        }
        Self(best)
    }
}
