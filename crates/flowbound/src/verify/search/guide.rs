//! Lower bounds from a toll on delay: no path's price plus toll is less than that of the toll's tree.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::graph::{Graph, Point, Rank, Tree};
use super::query::Query;
use crate::NodeId;
use crate::verify::numeric::last_where;

/// The most trees that one source keeps. Its demands' tolls seldom span more powers of two.
const MAX_TREES: usize = 16;

/// One toll's bound on one demand's paths.
pub(super) struct Guide {
    tree: Rc<Tree>,
    toll: f64,
    /// The tree's path to the destination.
    pub(super) corner: Point,
    /// The least that a path's cost can exceed rate × its tolled price.
    offset: f64,
}

impl Guide {
    /// `ends` are the demand's fastest path and its cheapest, both within its limit on hops: any that
    /// matters lies between them.
    pub(super) fn new(
        tree: Rc<Tree>,
        toll: f64,
        target: NodeId,
        query: &Query<'_>,
        ends: [Point; 2],
    ) -> Self {
        let mut guide = Self { corner: tree.at(target), tree, toll, offset: 0.0 };
        guide.offset = guide.least_cost_between(query, ends) - query.rate * guide.corner.tolled(toll);
        guide
    }

    /// The least cost between two delays on the line through `corner`, below which no path lies.
    pub(super) fn least_cost_between(&self, query: &Query<'_>, [from, to]: [Point; 2]) -> f64 {
        let delay = last_where(from.delay, to.delay.min(query.cap), |at| query.delay_price(at) <= self.toll);
        query.cost(self.corner.price + self.toll * (self.corner.delay - delay), delay)
    }

    /// Whether a higher toll would bound the demand better.
    pub(super) fn is_too_low(&self, query: &Query<'_>) -> bool {
        self.corner.delay > query.cap || query.delay_price(self.corner.delay) > self.toll
    }

    /// The tree's path to `node`, continued by `tail`.
    pub(super) fn complete(&self, node: NodeId, tail: Point) -> Point {
        self.tree.at(node) + tail
    }

    /// A lower bound on the cost of every path that ends as the completed `path` does.
    pub(super) fn least_cost_like(&self, query: &Query<'_>, path: Point) -> f64 {
        query.rate * path.tolled(self.toll) + self.offset
    }
}

/// The toll at which two paths cost the same, where that is a usable number.
pub(super) fn toll_between([fast, cheap]: [Point; 2]) -> Option<f64> {
    let toll = (fast.price - cheap.price) / (cheap.delay - fast.delay);
    (toll > 0.0 && cheap.tolled(toll).is_finite()).then_some(toll)
}

/// One source's trees under tolls that are powers of two, which its demands share.
#[derive(Default)]
pub(super) struct SharedTrees(BTreeMap<i32, Rc<Tree>>);

impl SharedTrees {
    /// The guides on either side of a demand's best toll, or as near to it as there is room for.
    /// No toll gives a path slower than `untolled_delay`.
    pub(super) fn guides(
        &mut self,
        graph: &Graph,
        [source, target]: [NodeId; 2],
        query: &Query<'_>,
        ends: [Point; 2],
        untolled_delay: f64,
    ) -> Vec<Guide> {
        let Some(toll) = toll_between(ends) else { return Vec::new() };
        let (mut power, mut below, mut above) = (toll.log2().floor() as i32, None, None);
        while (below.is_none() || above.is_none())
            && (self.0.len() < MAX_TREES || self.0.contains_key(&power))
        {
            let toll = 2.0_f64.powi(power);
            if !(toll > 0.0 && ends[1].tolled(toll).is_finite()) {
                break;
            }
            let tree =
                self.0.entry(power).or_insert_with(|| Rc::new(Tree::grow(graph, source, Rank::Tolled(toll))));
            let guide = Guide::new(Rc::clone(tree), toll, target, query, ends);
            // At either end of the hull, going further finds no other path.
            let is_last;
            if guide.is_too_low(query) {
                (is_last, power, below) = (guide.corner.delay <= ends[0].delay, power + 1, Some(guide));
            } else {
                (is_last, power, above) =
                    (guide.corner.delay >= ends[1].delay.min(untolled_delay), power - 1, Some(guide));
            }
            if is_last {
                break;
            }
        }
        below.into_iter().chain(above).collect()
    }
}
