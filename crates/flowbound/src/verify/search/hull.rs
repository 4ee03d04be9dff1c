//! The best Lagrangian bound: the least cost on the convex hull of the paths' delays and prices.

use std::rc::Rc;

use super::graph::{Graph, Point, Rank, Tree};
use super::guide::{Guide, toll_between};
use super::query::Query;
use crate::NodeId;

/// Each step finds a new corner of the hull, and about halves those left. Stopping early is safe.
const MAX_STEPS: usize = 100;

pub(super) struct Hull {
    pub(super) lower: f64,
    /// The cost of the best true path met on the way.
    pub(super) upper: f64,
    /// At the toll that proves `lower`.
    pub(super) guide: Guide,
}

impl Hull {
    /// Walks the hull between its `ends`: the fastest path, which is within the cap, and the cheapest.
    /// `None` where they are the same point. Under a limit on hops the ends keep to it and the corners
    /// need not, so the hull is lower than it could be.
    pub(super) fn walk(
        graph: &Graph,
        [source, target]: [NodeId; 2],
        query: &Query<'_>,
        ends: [Point; 2],
    ) -> Option<Self> {
        let ([mut fast, mut cheap], mut hull, mut upper) = (ends, None, f64::INFINITY);
        for _ in 0..MAX_STEPS {
            let Some(toll) = toll_between([fast, cheap]) else { break };
            let tree = Rc::new(Tree::grow(graph, source, Rank::Tolled(toll)));
            let guide = Guide::new(tree, toll, target, query, ends);
            let (corner, is_too_low) = (guide.corner, guide.is_too_low(query));
            upper = upper.min(query.capped_cost(corner));
            // The hull's best point always lies between `fast` and `cheap`.
            hull = Some(Self { lower: guide.least_cost_between(query, [fast, cheap]), upper, guide });
            if corner.delay <= fast.delay || corner.delay >= cheap.delay {
                break;
            }
            *(if is_too_low { &mut cheap } else { &mut fast }) = corner;
        }
        hull
    }
}
