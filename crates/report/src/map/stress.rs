//! Places a connected graph's nodes so that distances on the page follow distances in the graph.
//!
//! This is stress minimisation by stochastic gradient descent. A node is held only against its
//! neighbours and a few pivots, so the work is linear in the size of the graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::plane::{GOLDEN_ANGLE, Neighbours, Point};

/// Up to this many nodes every one is a pivot, and the stress is exact.
const MAX_PIVOTS: usize = 150;
/// Larger graphs get fewer pivots, to stay within this many springs.
const PIVOT_SPRINGS: usize = 400_000;
/// Fewer pivots than this let a graph fold over itself.
const MIN_PIVOTS: usize = 8;
/// More sweeps than this make no difference that shows.
const SWEEPS: i32 = 30;
/// The last sweep moves a link of length 1 by this share of its error.
const LAST_STEP: f64 = 0.05;

/// Moves `node` towards its due distance from `anchor`.
struct Spring {
    node: usize,
    anchor: usize,
    length: f64,
    stiffness: f64,
}

pub(super) fn minimise(neighbours: &Neighbours) -> Vec<Point> {
    let spiral = |node: usize| {
        let (sin, cos) = (GOLDEN_ANGLE * node as f64).sin_cos();
        [cos, sin].map(|direction| direction * (node as f64).sqrt())
    };
    let mut points: Vec<Point> = (0..neighbours.len()).map(spiral).collect();
    let mut springs = pivot_springs(neighbours);
    if neighbours.len() > MAX_PIVOTS {
        springs.extend(local_springs(neighbours));
    }
    springs.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    let first_step = springs.iter().map(|spring| 1.0 / spring.stiffness).fold(1.0, f64::max);
    for sweep in 0..SWEEPS {
        let step = first_step * (LAST_STEP / first_step).powf(f64::from(sweep) / f64::from(SWEEPS - 1));
        for spring in &springs {
            let [dx, dy] = [0, 1].map(|axis| points[spring.node][axis] - points[spring.anchor][axis]);
            let distance = (dx * dx + dy * dy).sqrt().max(f64::EPSILON);
            let pull = (step * spring.stiffness).min(1.0) / 2.0 * (spring.length - distance) / distance;
            points[spring.node][0] += pull * dx;
            points[spring.node][1] += pull * dy;
        }
    }
    points
}

/// Ties every node to each pivot. Each pivot is the node farthest from those before it.
fn pivot_springs(neighbours: &Neighbours) -> Vec<Spring> {
    let nodes = neighbours.len();
    let pivots = (PIVOT_SPRINGS / nodes).clamp(MIN_PIVOTS, MAX_PIVOTS).min(nodes);
    // A pivot pulls for all the nodes round it, but no harder than a link does.
    let stands_for = nodes as f64 / pivots as f64;
    let mut to_nearest_pivot = vec![f64::INFINITY; nodes];
    let mut springs = Vec::new();
    for _ in 0..pivots {
        let farthest = (0..nodes).max_by(|&a, &b| to_nearest_pivot[a].total_cmp(&to_nearest_pivot[b]));
        let Some(anchor) = farthest else { break };
        for (node, length) in distances(neighbours, anchor).into_iter().enumerate() {
            to_nearest_pivot[node] = to_nearest_pivot[node].min(length);
            if node != anchor {
                let stiffness = stands_for.min(length.max(1.0)) / (length * length);
                springs.push(Spring { node, anchor, length, stiffness });
            }
        }
    }
    springs
}

/// Ties each node to its neighbours, and holds those apart, as the pivots cannot tell twins apart.
fn local_springs(neighbours: &Neighbours) -> Vec<Spring> {
    let spring = |node, anchor, length: f64| Spring { node, anchor, length, stiffness: length.powi(-2) };
    let mut springs = Vec::new();
    for (node, list) in neighbours.iter().enumerate() {
        springs.extend(list.iter().map(|&(anchor, length)| spring(node, anchor, length)));
        for pair in list.windows(2) {
            let [(a, first), (b, second)] = [pair[0], pair[1]];
            springs.extend([spring(a, b, first.hypot(second)), spring(b, a, first.hypot(second))]);
        }
    }
    springs
}

fn distances(neighbours: &Neighbours, source: usize) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; neighbours.len()];
    // Non-negative doubles sort as their bits do.
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((bits, node))) = queue.pop() {
        if distances[node].is_infinite() {
            distances[node] = f64::from_bits(bits);
            let unreached = neighbours[node].iter().filter(|(next, _)| distances[*next].is_infinite());
            queue.extend(
                unreached.map(|&(next, length)| Reverse(((distances[node] + length).to_bits(), next))),
            );
        }
    }
    distances
}
