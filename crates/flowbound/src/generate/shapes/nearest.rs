//! Random points, each joined to its nearest.

use std::collections::BTreeSet;

use flowbound_model::Node;

use super::regions::HEARTLAND;
use super::sketch::Sketch;
use crate::generate::dice::Dice;
use crate::generate::globe::{self, Point};

const NEIGHBOURS: usize = 10;
/// The capacities of links, in Mbit/s.
const CAPACITIES: [f64; 3] = [4e4, 1e5, 2e5];

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    Sketch::first_connected(|| {
        let (mut sketch, mut points) = (Sketch::default(), Vec::new());
        for node in 0..nodes {
            let position = HEARTLAND.scatter(dice);
            sketch.place(Node::new(format!("n{node}")), position);
            points.push(Point::at(position));
        }
        let mut pairs = BTreeSet::new();
        for (a, &here) in points.iter().enumerate() {
            // The nearest of all is the point itself.
            let others = globe::nearest(&points, here, NEIGHBOURS + 1).into_iter().filter(|&b| b != a);
            pairs.extend(others.map(|b| (a.min(b), a.max(b))));
        }
        for (a, b) in pairs {
            sketch.join(a, b, CAPACITIES[dice.below(CAPACITIES.len())], points[a].fibre_delay_to(points[b]));
        }
        sketch
    })
}
