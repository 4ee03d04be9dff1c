//! Places nodes on a map of the world, cut open where it parts them least.

use std::collections::VecDeque;

use flowbound_model::Problem;

use super::plane::{GOLDEN_ANGLE, Neighbours, Point};

/// The map is cut at the date line, as readers expect, unless another gap is this much wider.
const WIDER_GAP: f64 = 1.5;
/// A node without a position sits this share of the map's width from its neighbours' middle.
const GUESS_OFFSET: f64 = 0.01;

pub(super) struct WorldChart {
    /// The longitude of the left edge. Every point lies within 360 degrees east of it.
    pub west: f64,
    /// Longitude and latitude.
    pub points: Vec<Point>,
    /// How many nodes had no position.
    pub guessed: usize,
}

/// `None` where fewer than half of the nodes have a position, or all have the same one.
pub(super) fn chart(problem: &Problem, neighbours: &Neighbours) -> Option<WorldChart> {
    let positions: Vec<_> = problem.nodes().iter().filter_map(|node| node.position).collect();
    let guessed = problem.nodes().len() - positions.len();
    if guessed > positions.len() || positions.iter().all(|position| *position == positions[0]) {
        return None;
    }
    let west = west_edge(positions.iter().map(|position| position.lon));
    let known = problem.nodes().iter().map(|node| node.position.map(|at| [east_of(west, at.lon), at.lat]));
    Some(WorldChart { west, points: fill_in(known.collect(), neighbours), guessed })
}

fn east_of(west: f64, lon: f64) -> f64 {
    west + (lon - west).rem_euclid(360.0)
}

/// The middle of the gap between longitudes at which to cut. There must be at least one.
fn west_edge(longitudes: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = longitudes.map(|lon| east_of(-180.0, lon)).collect();
    sorted.sort_by(f64::total_cmp);
    let width = |gap: &[f64]| gap[1] - gap[0];
    let date_line = [sorted[sorted.len() - 1] - 360.0, sorted[0]];
    let widest = sorted.windows(2).max_by(|a, b| width(a).total_cmp(&width(b)));
    let gap = widest.filter(|gap| width(gap) > WIDER_GAP * width(&date_line)).unwrap_or(&date_line);
    gap[0].midpoint(gap[1])
}

/// Spreads outwards from the known points. A node that none of them reaches goes near their middle.
fn fill_in(mut points: Vec<Option<Point>>, neighbours: &Neighbours) -> Vec<Point> {
    let known: Vec<Point> = points.iter().flatten().copied().collect();
    let centre = middle(&known);
    let reach =
        known.iter().map(|point| (point[0] - centre[0]).hypot(point[1] - centre[1])).fold(0.0, f64::max);
    let beside = |[x, y]: Point, node: usize| {
        let (sin, cos) = (GOLDEN_ANGLE * node as f64).sin_cos();
        let offset = GUESS_OFFSET * 2.0 * reach;
        [x + offset * cos, (y + offset * sin).clamp(-90.0, 90.0)]
    };
    let mut queue: VecDeque<usize> = (0..points.len()).filter(|&node| points[node].is_some()).collect();
    while let Some(node) = queue.pop_front() {
        for &(next, _) in &neighbours[node] {
            if points[next].is_none() {
                let around: Vec<Point> =
                    neighbours[next].iter().filter_map(|&(other, _)| points[other]).collect();
                points[next] = Some(beside(middle(&around), next));
                queue.push_back(next);
            }
        }
    }
    points.iter().enumerate().map(|(node, point)| point.unwrap_or_else(|| beside(centre, node))).collect()
}

fn middle(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unwrapped(longitudes: [f64; 3]) -> [f64; 3] {
        let west = west_edge(longitudes.into_iter());
        longitudes.map(|lon| east_of(west, lon))
    }

    #[test]
    fn a_network_across_the_date_line_stays_in_one_piece() {
        assert_eq!(unwrapped([175.0, -172.0, 202.0]), [175.0, 188.0, 202.0]);
    }

    #[test]
    fn a_network_round_the_globe_is_cut_in_the_pacific() {
        assert_eq!(unwrapped([-120.0, -5.0, 130.0]), [-120.0, -5.0, 130.0]);
    }

    #[test]
    fn a_node_without_a_position_goes_between_its_neighbours() {
        let neighbours = vec![vec![(1, 1.0)], vec![(0, 1.0), (2, 1.0)], vec![(1, 1.0)]];
        let [x, y] = fill_in(vec![Some([0.0, 10.0]), None, Some([20.0, 10.0])], &neighbours)[1];
        assert!((x - 10.0).hypot(y - 10.0) < 0.5, "{x} {y}");
    }
}
