//! Draws a network that has no coordinates: each connected part on its own, then the parts in rows.

use flowbound_model::Problem;

use super::plane::{Neighbours, Point};
use super::stress;

/// A link is drawn no shorter or longer than this, against one of the median delay.
const LENGTHS: (f64, f64) = (0.5, 8.0);
/// The space between two parts, in median links.
const PART_GAP: f64 = 1.5;
/// The rows of parts fill a box about this much wider than it is tall, as the map is.
const ASPECT: f64 = 1.7;

/// Lengths follow the square root of delay: slow links look long, and a city does not shrink to a dot.
pub(super) fn neighbours(problem: &Problem) -> Neighbours {
    let mut delays: Vec<f64> =
        problem.links().iter().map(|link| link.delay).filter(|delay| *delay > 0.0).collect();
    delays.sort_by(f64::total_cmp);
    let median = delays.get(delays.len() / 2).copied().unwrap_or(1.0);
    let mut neighbours = vec![Vec::new(); problem.nodes().len()];
    for link in problem.links().iter().filter(|link| link.from != link.to) {
        let length = (link.delay / median).sqrt().clamp(LENGTHS.0, LENGTHS.1);
        neighbours[link.from.index()].push((link.to.index(), length));
        neighbours[link.to.index()].push((link.from.index(), length));
    }
    for list in &mut neighbours {
        list.sort_by_key(|&(node, _)| node);
        list.dedup_by_key(|&mut (node, _)| node);
    }
    neighbours
}

/// A point for each node.
pub(super) fn arrange(neighbours: &Neighbours) -> Vec<Point> {
    let mut parts: Vec<Part> = connected_parts(neighbours);
    parts.sort_by(|a, b| b.size[1].total_cmp(&a.size[1]));
    let area: f64 = parts.iter().map(|part| part.size[0] * part.size[1]).sum();
    let row_width = (ASPECT * area).sqrt();
    let mut points = vec![[0.0; 2]; neighbours.len()];
    let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0_f64);
    for part in parts {
        if left + part.size[0] > row_width {
            (left, top) = (0.0, bottom);
        }
        for (&node, [x, y]) in part.nodes.iter().zip(part.points) {
            points[node] = [left + x, top + y];
        }
        left += part.size[0];
        bottom = bottom.max(top + part.size[1]);
    }
    points
}

/// Connected nodes, drawn from the origin within `size`.
struct Part {
    nodes: Vec<usize>,
    points: Vec<Point>,
    size: Point,
}

fn connected_parts(neighbours: &Neighbours) -> Vec<Part> {
    let mut rank_in_part = vec![None; neighbours.len()];
    let mut parts = Vec::new();
    for start in 0..neighbours.len() {
        if rank_in_part[start].is_some() {
            continue;
        }
        rank_in_part[start] = Some(0);
        let (mut nodes, mut within) = (vec![start], Neighbours::new());
        while let Some(&node) = nodes.get(within.len()) {
            let renumber = |&(next, length): &(usize, f64)| {
                let rank = rank_in_part[next].get_or_insert_with(|| {
                    nodes.push(next);
                    nodes.len() - 1
                });
                (*rank, length)
            };
            within.push(neighbours[node].iter().map(renumber).collect());
        }
        let mut points = stress::minimise(&within);
        lay_flat(&mut points);
        let size = [0, 1].map(|axis| PART_GAP + move_to_origin(&mut points, axis));
        parts.push(Part { nodes, points, size });
    }
    parts
}

/// Turns the points so that they spread most from left to right.
fn lay_flat(points: &mut [Point]) {
    let mean = |term: &dyn Fn(&Point) -> f64| points.iter().map(term).sum::<f64>() / points.len() as f64;
    let covariance = |a: usize, b: usize| mean(&|p| p[a] * p[b]) - mean(&|p| p[a]) * mean(&|p| p[b]);
    let (sin, cos) = ((2.0 * covariance(0, 1)).atan2(covariance(0, 0) - covariance(1, 1)) / 2.0).sin_cos();
    for point in points {
        *point = [cos * point[0] + sin * point[1], cos * point[1] - sin * point[0]];
    }
}

/// Returns the points' extent along the axis.
fn move_to_origin(points: &mut [Point], axis: usize) -> f64 {
    let least = points.iter().map(|point| point[axis]).fold(f64::INFINITY, f64::min);
    points.iter_mut().for_each(|point| point[axis] -= least);
    points.iter().map(|point| point[axis]).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use flowbound_model::Link;

    use super::*;

    fn arranged(nodes: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Vec<Point> {
        let mut builder = Problem::builder();
        let ids: Vec<_> = (0..nodes).map(|node| builder.node(&node.to_string())).collect();
        for (from, to) in links {
            builder.add_link(Link::new(ids[from], ids[to], 1.0, 3.0));
        }
        arrange(&neighbours(&builder.build().unwrap()))
    }

    fn distance(a: Point, b: Point) -> f64 {
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    #[test]
    fn a_grid_unfolds() {
        let across = (0..400).filter(|node| node % 20 < 19).map(|node| (node, node + 1));
        let points = arranged(400, across.chain((0..380).map(|node| (node, node + 20))));
        for (a, b) in [(0, 399), (19, 380)] {
            assert!(distance(points[a], points[b]) > 25.0);
        }
        assert!((0..380).all(|node| (0.5..2.0).contains(&distance(points[node], points[node + 20]))));
    }

    #[test]
    fn separate_parts_and_lone_nodes_do_not_overlap() {
        let points = arranged(9, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (6, 6)]);
        for (index, &point) in points.iter().enumerate() {
            assert!(points[..index].iter().all(|&other| distance(point, other) > 0.9), "{points:?}");
        }
    }
}
