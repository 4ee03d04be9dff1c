//! A label search back from a destination, with the source's trees as A* bounds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, Point, Tree};
use super::guide::{Guide, SharedTrees};
use super::hull::Hull;
use super::query::Query;
use crate::NodeId;

/// So few labels cost far less than growing a tree to guide them, so they are tried first.
const NODES_PER_UNGUIDED_LABEL: usize = 32;
/// A walk of the hull costs about as much as this many labels for each node, so those are tried next.
const GUIDED_LABELS_PER_NODE: usize = 4;

/// Where a least cost lies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bracket {
    pub(super) lower: f64,
    upper: f64,
}

impl Bracket {
    pub(super) fn closed(cost: f64) -> Self {
        Self { lower: cost, upper: cost }
    }

    pub(super) fn is_open(self) -> bool {
        self.lower < self.upper
    }
}

/// A path's tail, from `node` to the destination. Figures are the bits of non-negative doubles, which
/// sort as the doubles do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    /// The price of the cheapest whole path with this tail.
    least_price: u64,
    delay: u64,
    price: u64,
    node: NodeId,
}

pub(super) struct Labels<'a> {
    graph: &'a Graph,
    source: NodeId,
    cheapest: &'a Tree,
    fastest: Tree,
    shared: SharedTrees,
    queue: BinaryHeap<Reverse<Label>>,
    /// Labels leave the queue cheapest first, so one is dominated unless it is its node's fastest yet.
    fastest_tail: Vec<f64>,
}

impl<'a> Labels<'a> {
    pub(super) fn new(graph: &'a Graph, source: NodeId, cheapest: &'a Tree) -> Self {
        let (fastest, fastest_tail) = (Tree::fastest(graph, source), vec![0.0; graph.transit.len()]);
        Self {
            graph,
            source,
            cheapest,
            fastest,
            shared: SharedTrees::default(),
            queue: BinaryHeap::new(),
            fastest_tail,
        }
    }

    /// `None` where no path is within the cap. `known` is an upper bound.
    pub(super) fn least_cost(
        &mut self,
        target: NodeId,
        query: &Query<'_>,
        known: f64,
        limit: usize,
    ) -> Option<Bracket> {
        let corners = [self.fastest.at(target), self.cheapest.at(target)];
        if corners[0].delay > query.cap {
            return None;
        }
        let upper = corners.into_iter().map(|corner| query.capped_cost(corner)).fold(known, f64::min);
        let (nodes, pair) = (self.fastest_tail.len(), [self.source, target]);
        let mut bracket = self.search(target, query, upper, &[], limit.min(nodes / NODES_PER_UNGUIDED_LABEL));
        if !bracket.is_open() {
            return Some(bracket);
        }
        let mut guides = self.shared.guides(self.graph, pair, query, corners);
        let upper = guides.iter().map(|guide| query.capped_cost(guide.corner)).fold(bracket.upper, f64::min);
        bracket = self.search(target, query, upper, &guides, limit.min(GUIDED_LABELS_PER_NODE * nodes));
        if !bracket.is_open() {
            return Some(bracket);
        }
        if let Some(hull) = Hull::walk(self.graph, pair, query, corners) {
            bracket = Bracket { lower: hull.lower, upper: hull.upper.min(bracket.upper) };
            guides.push(hull.guide);
        }
        let lower = bracket.lower;
        if bracket.is_open() {
            bracket = self.search(target, query, bracket.upper, &guides, limit);
        }
        Some(Bracket { lower: bracket.lower.max(lower).min(bracket.upper), ..bracket })
    }

    fn search(
        &mut self,
        target: NodeId,
        query: &Query<'_>,
        mut upper: f64,
        guides: &[Guide],
        limit: usize,
    ) -> Bracket {
        self.queue.clear();
        self.fastest_tail.fill(f64::INFINITY);
        self.push(target, Point::ORIGIN);
        let mut made = 0;
        while let Some(Reverse(label)) = self.queue.pop() {
            let tail = Point { price: f64::from_bits(label.price), delay: f64::from_bits(label.delay) };
            let lower =
                query.cost(Point { price: f64::from_bits(label.least_price), ..self.fastest.at(target) });
            if lower >= upper {
                break;
            }
            if tail.delay >= self.fastest_tail[label.node.index()] {
                continue;
            }
            self.fastest_tail[label.node.index()] = tail.delay;
            for &(node, step) in &self.graph.incoming[label.node.index()] {
                let tail = tail + step;
                let (cheap, fast) = (self.cheapest.at(node) + tail, self.fastest.at(node) + tail);
                let may_leave =
                    node == self.source || (self.graph.transit[node.index()] && fast.delay.is_finite());
                if !may_leave || fast.delay > query.cap || tail.delay >= self.fastest_tail[node.index()] {
                    continue;
                }
                upper = upper.min(query.capped_cost(cheap)).min(query.capped_cost(fast));
                let mut least = query.cost(Point { price: cheap.price, delay: fast.delay });
                for guide in guides {
                    let path = guide.complete(node, tail);
                    (upper, least) =
                        (upper.min(query.capped_cost(path)), least.max(guide.least_cost_like(query, path)));
                }
                if least >= upper {
                    continue;
                }
                if made == limit {
                    return Bracket { lower: lower.min(upper), upper };
                }
                made += 1;
                self.push(node, tail);
            }
        }
        Bracket::closed(upper)
    }

    fn push(&mut self, node: NodeId, tail: Point) {
        let least_price = (self.cheapest.at(node).price + tail.price).to_bits();
        self.queue.push(Reverse(Label {
            least_price,
            delay: tail.delay.to_bits(),
            price: tail.price.to_bits(),
            node,
        }));
    }
}
