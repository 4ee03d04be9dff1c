//! Distances on the globe, and places for nodes that have none.

use std::collections::VecDeque;

use flowbound_model::Position;
use flowbound_model::earth::EARTH_RADIUS_KM;

use super::{DraftLink, DraftNode};

/// Spreads a chain of ten unplaced nodes evenly. A fixed number keeps reading linear.
const SMOOTHING_SWEEPS: usize = 100;
/// Placed nodes are rounded to 1e-6 degrees, so that a leaf lies exactly on its neighbour.
const STEPS_PER_DEGREE: f64 = 1e6;

pub(super) fn great_circle_km(from: Position, to: Position) -> f64 {
    let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let across = from.lat.to_radians().cos() * to.lat.to_radians().cos() * haversine(to.lon - from.lon);
    2.0 * EARTH_RADIUS_KM * (haversine(to.lat - from.lat) + across).clamp(0.0, 1.0).sqrt().asin()
}

/// Puts each node without a position at the centre of its neighbours, and counts them. A part of the
/// network with no position at all stays as it is.
pub(super) fn place_among_neighbours(nodes: &mut [DraftNode], links: &[DraftLink]) -> usize {
    let mut neighbours = vec![Vec::new(); nodes.len()];
    for link in links {
        neighbours[link.from.index()].push(link.to.index());
        neighbours[link.to.index()].push(link.from.index());
    }
    // Parallel links are no reason to lie closer.
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    // Averaging vectors, not degrees, works across the date line.
    let mut places: Vec<Option<Vector>> = nodes.iter().map(|node| node.position.map(Vector::from)).collect();
    let mut queue: VecDeque<usize> = (0..nodes.len()).filter(|&node| places[node].is_some()).collect();
    let mut placed = Vec::new();
    while let Some(node) = queue.pop_front() {
        for &next in &neighbours[node] {
            if places[next].is_none() {
                places[next] = places[node];
                placed.push(next);
                queue.push_back(next);
            }
        }
    }
    for _ in 0..SMOOTHING_SWEEPS {
        for &node in &placed {
            places[node] =
                Vector::centre(neighbours[node].iter().filter_map(|&next| places[next])).or(places[node]);
        }
    }
    for &node in &placed {
        nodes[node].position = places[node].map(Position::from);
    }
    placed.len()
}

/// From the centre of the Earth, of length 1.
#[derive(Clone, Copy)]
struct Vector([f64; 3]);

impl Vector {
    /// `None` for places that cancel out, such as the two poles.
    fn centre(places: impl Iterator<Item = Self>) -> Option<Self> {
        let sum = places.fold([0.0; 3], |sum, place| std::array::from_fn(|axis| sum[axis] + place.0[axis]));
        let length = sum.iter().map(|part| part * part).sum::<f64>().sqrt();
        (length > f64::EPSILON).then(|| Self(sum.map(|part| part / length)))
    }
}

impl From<Position> for Vector {
    fn from(at: Position) -> Self {
        let (lat, lon) = (at.lat.to_radians(), at.lon.to_radians());
        Self([lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()])
    }
}

impl From<Vector> for Position {
    fn from(Vector([x, y, z]): Vector) -> Self {
        let degrees = |radians: f64| (radians.to_degrees() * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE;
        Self { lat: degrees(z.atan2(x.hypot(y))), lon: degrees(y.atan2(x)) }
    }
}
