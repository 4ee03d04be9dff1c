//! A mesh of junctions, along whose spans chains of nodes are laid.

use std::f64::consts::PI;

use flowbound_model::{Node, Position};

use super::regions::HEARTLAND;
use super::sketch::Sketch;
use crate::generate::dice::Dice;
use crate::generate::globe::{self, Point};

/// Two neighbouring junctions.
pub(super) type Span = (usize, usize);

pub(super) struct Trunk {
    /// The junctions are its first nodes. It has no links until chains are laid.
    pub sketch: Sketch,
    /// They connect all the junctions, at a mean degree of about 3.8.
    pub spans: Vec<Span>,
    junctions: Vec<Position>,
}

impl Trunk {
    pub fn new(junctions: usize, name: &str, dice: &mut Dice) -> Self {
        let junctions: Vec<_> = (0..junctions).map(|_| HEARTLAND.scatter(dice)).collect();
        let mut sketch = Sketch::default();
        for (index, &position) in junctions.iter().enumerate() {
            sketch.place(Node::new(format!("{name}-{index}")), position);
        }
        let points: Vec<_> = junctions.iter().copied().map(Point::at).collect();
        Self { sketch, spans: globe::mesh(&points, || true), junctions }
    }

    pub fn kilometres(&self, (a, b): Span) -> f64 {
        Point::at(self.junctions[a]).kilometres_to(Point::at(self.junctions[b]))
    }

    /// Joins a span's ends through new nodes of these `names`. The chain swings to one side by `bow` times
    /// the span's length.
    pub fn lay(&mut self, (a, b): Span, names: Vec<String>, bow: f64, capacity: f64) {
        let (start, end, hops) = (self.junctions[a], self.junctions[b], names.len() + 1);
        let (north, east) = (end.lat - start.lat, end.lon - start.lon);
        let mut stops = vec![(a, start)];
        for (index, name) in names.into_iter().enumerate() {
            let along = (index + 1) as f64 / hops as f64;
            let aside = bow * libm::sin(PI * along);
            let position = Position {
                lat: start.lat + along * north + aside * east,
                lon: start.lon + along * east - aside * north,
            };
            stops.push((self.sketch.place(Node::new(name), position), position));
        }
        stops.push((b, end));
        for (&(from, here), &(to, there)) in stops.iter().zip(&stops[1..]) {
            self.sketch.join(from, to, capacity, Point::at(here).fibre_delay_to(Point::at(there)));
        }
    }
}
