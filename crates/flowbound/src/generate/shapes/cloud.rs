//! A cloud's regions, each with a tunnel to every other.

use flowbound_model::Node;

use super::regions::REGIONS;
use super::sketch::Sketch;
use crate::generate::dice::Dice;
use crate::generate::globe::Point;

/// What the median tunnel adds to the delay of a straight fibre, as a share of it.
const EXTRA_DELAY: f64 = 0.2;
/// How much that share varies, as the deviation of a logarithm. The long tail is what detours beat.
const EXTRA_DELAY_SPREAD: f64 = 0.9;
/// The capacities of tunnels, in Mbit/s.
const CAPACITIES: [f64; 3] = [1e4, 4e4, 1e5];

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let (mut sketch, mut points) = (Sketch::default(), Vec::new());
    for (index, region) in REGIONS.iter().cycle().take(nodes).enumerate() {
        let position = region.scatter(dice);
        sketch.place(Node::new(format!("{}-{}", region.code, 1 + index / REGIONS.len())), position);
        points.push(Point::at(position));
    }
    for a in 0..nodes {
        for b in a + 1..nodes {
            let inflation = 1.0 + EXTRA_DELAY * dice.log_normal(EXTRA_DELAY_SPREAD);
            let capacity = CAPACITIES[dice.below(CAPACITIES.len())];
            sketch.join(a, b, capacity, inflation * points[a].fibre_delay_to(points[b]));
        }
    }
    sketch
}
