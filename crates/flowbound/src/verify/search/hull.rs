//! The best Lagrangian bound: the least cost on the convex hull of the paths' delays and prices.

use super::graph::{Graph, Point, Tree};
use super::query::Query;
use crate::NodeId;
use crate::verify::numeric::last_where;

/// Each step finds a new corner of the hull, and about halves those left. Stopping early is safe.
const MAX_STEPS: usize = 100;

/// A toll on delay, under which no path is cheaper than those of `tree`.
pub(super) struct Hull {
    pub(super) lower: f64,
    /// The cost of the best true path met on the way.
    pub(super) upper: f64,
    tree: Tree,
    toll: f64,
    /// The least that a path's cost can exceed rate × its tolled price.
    offset: f64,
}

impl Hull {
    /// Walks the hull between the fastest path, which is within the cap, and the cheapest. `None` where
    /// they are the same point.
    pub(super) fn walk(
        graph: &Graph,
        ends: [NodeId; 2],
        query: &Query<'_>,
        corners: [Point; 2],
    ) -> Option<Self> {
        let ([source, target], [mut fast, mut cheap]) = (ends, corners);
        let (mut hull, mut upper) = (None, f64::INFINITY);
        for _ in 0..MAX_STEPS {
            let toll = (fast.price - cheap.price) / (cheap.delay - fast.delay);
            if !(toll > 0.0 && fast.tolled(toll).is_finite()) {
                break;
            }
            let tree = Tree::tolled(graph, source, toll);
            let corner = tree.at(target);
            upper = upper.min(query.capped_cost(corner));
            // Every path lies on or above the line through `corner`. The hull's best point lies between
            // `fast` and `cheap`, but a path that labels must keep may lie anywhere between the ends.
            let least_on_line = |[from, to]: [Point; 2]| {
                let delay =
                    last_where(from.delay, to.delay.min(query.cap), |at| query.delay_price(at) <= toll);
                query.cost(Point { price: corner.price + toll * (corner.delay - delay), delay })
            };
            let offset = least_on_line(corners) - query.rate * corner.tolled(toll);
            hull = Some(Self { lower: least_on_line([fast, cheap]), upper, tree, toll, offset });
            if corner.delay <= fast.delay || corner.delay >= cheap.delay {
                break;
            } else if corner.delay > query.cap || query.delay_price(corner.delay) > toll {
                cheap = corner;
            } else {
                fast = corner;
            }
        }
        hull
    }

    /// A lower bound on the cost of the paths that reach `node` and go on by `tail`.
    pub(super) fn least_cost_by(&self, query: &Query<'_>, node: NodeId, tail: Point) -> f64 {
        query.rate * (self.tree.at(node) + tail).tolled(self.toll) + self.offset
    }
}
