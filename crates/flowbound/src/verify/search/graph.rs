//! The links that can carry traffic, and shortest-path trees over them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

use crate::{Link, NodeId, Problem};

/// The price, the delay and the hops of a link or a path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) price: f64,
    pub(super) delay: f64,
    pub(super) hops: u32,
}

impl Point {
    pub(super) const ORIGIN: Self = Self { price: 0.0, delay: 0.0, hops: 0 };
    pub(super) const UNREACHED: Self = Self { price: f64::INFINITY, delay: f64::INFINITY, hops: 0 };

    /// The price where each millisecond costs `toll` as well.
    pub(super) fn tolled(self, toll: f64) -> f64 {
        self.price + toll * self.delay
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            price: self.price + other.price,
            delay: self.delay + other.delay,
            hops: self.hops + other.hops,
        }
    }
}

/// Which of two paths is the better.
#[derive(Clone, Copy)]
pub(super) enum Rank {
    /// Of equally cheap paths, the fastest.
    Cheapest,
    /// Of equally fast paths, the cheapest.
    Fastest,
    /// The cheapest under a toll above zero.
    Tolled(f64),
}

impl Rank {
    /// Less is better.
    pub(super) fn key(self, point: Point) -> u128 {
        let (first, second) = match self {
            Self::Cheapest => (point.price, point.delay),
            Self::Fastest => (point.delay, point.price),
            Self::Tolled(toll) => (point.tolled(toll), point.delay),
        };
        // Non-negative doubles sort as their bits do.
        u128::from(first.to_bits()) << 64 | u128::from(second.to_bits())
    }
}

/// For each node, the far end of each of its links.
type Neighbours = Vec<Vec<(NodeId, Point)>>;

pub(super) struct Graph {
    pub(super) outgoing: Neighbours,
    pub(super) incoming: Neighbours,
    pub(super) transit: Vec<bool>,
}

impl Graph {
    /// The links that have capacity, and no tag to `avoid`.
    pub(super) fn new(problem: &Problem, prices: &[f64], avoid: &[String]) -> Self {
        let is_open = |link: &Link| link.capacity > 0.0 && !link.tags.iter().any(|tag| avoid.contains(tag));
        let mut outgoing = vec![Vec::new(); problem.nodes().len()];
        let mut incoming = outgoing.clone();
        for (link, &price) in problem.links().iter().zip(prices).filter(|(link, _)| is_open(link)) {
            let step = Point { price, delay: link.delay, hops: 1 };
            outgoing[link.from.index()].push((link.to, step));
            incoming[link.to.index()].push((link.from, step));
        }
        Self { outgoing, incoming, transit: problem.nodes().iter().map(|node| node.transit).collect() }
    }
}

/// The best path from one source to each node.
pub(super) struct Tree(Vec<Point>);

impl Tree {
    /// The price and the delay are infinite where no path reaches the node.
    pub(super) fn at(&self, node: NodeId) -> Point {
        self.0[node.index()]
    }

    /// Dijkstra's algorithm.
    pub(super) fn grow(graph: &Graph, source: NodeId, rank: Rank) -> Self {
        let key = |point| rank.key(point);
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
