//! The cheapest blend of known paths under an average-delay limit.

use flowbound_model::tolerance::SPECK;

use crate::flow::column::Column;
use crate::paths::arena::Route;
use crate::task::Commodity;

/// A path with its current price.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// The path.
    pub route: Route,
    /// The sum of its link prices.
    pub price: f64,
}

/// The best blend, and the line that proves it best among the paths given.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    /// The blend, not yet charged.
    pub column: Column,
    /// Its link prices.
    pub price: f64,
    /// Only a path with less price + `slope` × delay than the blend can improve on it.
    pub slope: f64,
}

/// Walks the lower convex hull of `points` from the fastest, while slowing down pays and the limit
/// allows. The fastest must meet the limit. Leaves just the hull's corners in `points`.
pub fn cheapest_blend(points: &mut Vec<Point>, commodity: &Commodity<'_>) -> Support {
    keep_lower_hull(points);
    let mut slope_before = f64::INFINITY;
    let mut corners = points.iter().copied();
    let mut fast = corners.next().expect("every demand that is priced has a column");
    let mut slope_after = 0.0;
    for slow in corners {
        let slope = saving(fast, slow);
        let reach = if commodity.rules.allow(slow.route.delay) {
            slow.route.delay
        } else {
            commodity.rules.max_delay
        };
        let delay = commodity.charge.best_delay(slope, fast.route.delay, reach.max(fast.route.delay));
        if delay >= slow.route.delay {
            (fast, slope_before) = (slow, slope);
            continue;
        }
        let column = Column::blend(fast.route, slow.route, delay);
        if column.slow_share > SPECK {
            return Support {
                column,
                price: fast.price + column.slow_share * (slow.price - fast.price),
                slope,
            };
        }
        slope_after = slope;
        break;
    }
    let slope = commodity.charge.slope(fast.route.delay).min(slope_before).max(slope_after);
    Support { column: Column::single(fast.route), price: fast.price, slope }
}

/// The price saved per millisecond of going from `fast` to `slow`.
fn saving(fast: Point, slow: Point) -> f64 {
    (fast.price - slow.price) / (slow.route.delay - fast.route.delay)
}

fn keep_lower_hull(points: &mut Vec<Point>) {
    points.sort_by(|a, b| a.route.delay.total_cmp(&b.route.delay).then(a.price.total_cmp(&b.price)));
    let mut kept = 0;
    for at in 0..points.len() {
        let point = points[at];
        if kept > 0 && point.price >= points[kept - 1].price {
            continue;
        }
        while kept > 1 && saving(points[kept - 2], points[kept - 1]) <= saving(points[kept - 1], point) {
            kept -= 1;
        }
        points[kept] = point;
        kept += 1;
    }
    points.truncate(kept);
}
