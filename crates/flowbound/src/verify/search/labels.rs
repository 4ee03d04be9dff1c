//! A label search back from a destination, with the best paths from the source as A* bounds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::fronts::Fronts;
use super::graph::{Graph, Point, Rank};
use super::guide::{Guide, SharedTrees};
use super::heads::{Heads, Reach};
use super::hull::Hull;
use super::query::Query;
use crate::NodeId;

/// Trees to guide a search cost about a label for each node, and a source's demands share them. Each first
/// tries its share of that without guides, as if there were at most this many.
const MAX_SHARERS: usize = 32;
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
    hops: u32,
    price: u64,
    node: NodeId,
}

pub(super) struct Labels<'a> {
    graph: &'a Graph,
    source: NodeId,
    cheapest: &'a Heads<'a>,
    fastest: Heads<'a>,
    shared: SharedTrees,
    sharers: usize,
    queue: BinaryHeap<Reverse<Label>>,
    fronts: Fronts,
}

impl<'a> Labels<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        source: NodeId,
        cheapest: &'a Heads<'a>,
        reach: Reach,
        demands: usize,
    ) -> Self {
        Self {
            graph,
            source,
            cheapest,
            fastest: Heads::new(graph, source, Rank::Fastest, reach),
            shared: SharedTrees::default(),
            sharers: demands.min(MAX_SHARERS),
            queue: BinaryHeap::new(),
            fronts: Fronts::new(graph.transit.len()),
        }
    }

    /// `None` where no path is within the limits. `known` is an upper bound.
    pub(super) fn least_cost(
        &mut self,
        target: NodeId,
        query: &Query<'_>,
        known: f64,
        limit: usize,
    ) -> Option<Bracket> {
        let hops = query.hops_left(Point::ORIGIN)?;
        let ends = [self.fastest.within(target, hops), self.cheapest.within(target, hops)];
        if !query.is_in_time(ends[0]) {
            return None;
        }
        let upper = ends.into_iter().map(|end| query.capped_cost(end)).fold(known, f64::min);
        // Guides pass over what is slower than the cheapest path, which is sound only if that may be taken.
        let bracket = if ends[1].hops <= hops {
            self.search_with_ever_better_guides(target, query, ends, upper, limit)
        } else {
            self.search(target, query, upper, &[], limit)
        };
        let lower = bracket.lower.max(query.cost(ends[1].price, ends[0].delay)).min(bracket.upper);
        (lower < f64::INFINITY).then_some(Bracket { lower, ..bracket })
    }

    fn search_with_ever_better_guides(
        &mut self,
        target: NodeId,
        query: &Query<'_>,
        ends: [Point; 2],
        upper: f64,
        limit: usize,
    ) -> Bracket {
        let (nodes, pair) = (self.graph.transit.len(), [self.source, target]);
        let mut bracket = self.search(target, query, upper, &[], limit.min(nodes / self.sharers));
        if !bracket.is_open() {
            return bracket;
        }
        let mut guides = self.shared.guides(self.graph, pair, query, ends, self.cheapest.at(target).delay);
        let upper = guides.iter().map(|guide| query.capped_cost(guide.corner)).fold(bracket.upper, f64::min);
        bracket = self.search(target, query, upper, &guides, limit.min(GUIDED_LABELS_PER_NODE * nodes));
        if !bracket.is_open() {
            return bracket;
        }
        if let Some(hull) = Hull::walk(self.graph, pair, query, ends) {
            bracket = Bracket { lower: hull.lower, upper: hull.upper.min(bracket.upper) };
            guides.push(hull.guide);
        }
        let lower = bracket.lower;
        if bracket.is_open() {
            bracket = self.search(target, query, bracket.upper, &guides, limit);
        }
        Bracket { lower: bracket.lower.max(lower), ..bracket }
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
        self.fronts.clear();
        self.push(target, Point::ORIGIN);
        let mut made = 0;
        while let Some(Reverse(label)) = self.queue.pop() {
            let [price, delay] = [label.price, label.delay].map(f64::from_bits);
            let tail = Point { price, delay, hops: label.hops };
            let lower = query.cost(f64::from_bits(label.least_price), self.fastest.at(target).delay);
            if lower >= upper {
                break;
            }
            if self.fronts.dominate(label.node, tail, query) {
                continue;
            }
            self.fronts.settle(label.node, tail, query);
            for &(node, step) in &self.graph.incoming[label.node.index()] {
                let tail = tail + step;
                let Some([fast, cheap]) = self.completions(node, tail, query) else { continue };
                upper = upper.min(query.capped_cost(cheap)).min(query.capped_cost(fast));
                let mut least = query.cost(cheap.price, fast.delay);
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

    /// The fastest and the cheapest whole path that end in `tail`; `None` where none can matter.
    fn completions(&self, node: NodeId, tail: Point, query: &Query<'_>) -> Option<[Point; 2]> {
        let may_leave = node == self.source || self.graph.transit[node.index()];
        let hops = query.hops_left(tail).filter(|_| may_leave)?;
        let fast = self.fastest.within(node, hops) + tail;
        (query.is_in_time(fast) && !self.fronts.dominate(node, tail, query))
            .then(|| [fast, self.cheapest.within(node, hops) + tail])
    }

    fn push(&mut self, node: NodeId, tail: Point) {
        // The order ignores the limit on hops, so that a node's labels leave cheapest first.
        let least_price = (self.cheapest.at(node).price + tail.price).to_bits();
        let [delay, price] = [tail.delay, tail.price].map(f64::to_bits);
        self.queue.push(Reverse(Label { least_price, delay, hops: tail.hops, price, node }));
    }
}
