//! One instant of a constellation in low orbit, and its ground stations.

use std::f64::consts::TAU;

use flowbound_model::earth::EARTH_RADIUS_KM;
use flowbound_model::{Node, Position};

use super::regions::REGIONS;
use super::sketch::{Sketch, wrapped_grid};
use crate::generate::dice::Dice;
use crate::generate::globe::{self, EQUIPMENT_MS, Point};

const ALTITUDE_KM: f64 = 550.0;
const INCLINATION_DEGREES: f64 = 53.0;
/// Light in a vacuum.
const KM_PER_MS: f64 = 299.8;
/// One node in so many is a ground station, as are those that whole orbits leave over.
const NODES_PER_STATION: usize = 15;
/// Orbits per satellite in one orbit: about 72 to 22.
const ASPECT: f64 = 3.25;
/// A shorter ring would join the same two satellites twice.
const MIN_RING: usize = 3;
const UPLINKS: usize = 4;
/// Of an uplink and of a link between satellites, in Mbit/s.
const CAPACITY: f64 = 1e5;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let most_satellites = nodes - (nodes / NODES_PER_STATION).max(2);
    let per_orbit = ((most_satellites as f64 / ASPECT).sqrt() as usize).max(MIN_RING);
    let orbits = most_satellites / per_orbit;

    let (mut sketch, mut points) = (Sketch::default(), Vec::new());
    for orbit in 0..orbits {
        for slot in 0..per_orbit {
            let position = beneath(orbit as f64 / orbits as f64, slot as f64 / per_orbit as f64);
            sketch.place(Node::new(format!("sat-{orbit}-{slot}")), position);
            points.push(Point::at(position));
        }
    }
    for (a, b) in wrapped_grid(orbits, per_orbit) {
        let km = points[a].kilometres_to(points[b]) * (1.0 + ALTITUDE_KM / EARTH_RADIUS_KM);
        sketch.join(a, b, CAPACITY, EQUIPMENT_MS + km / KM_PER_MS);
    }
    for (index, region) in REGIONS.iter().cycle().take(nodes - points.len()).enumerate() {
        let (name, position) =
            (format!("{}-{}", region.code, 1 + index / REGIONS.len()), region.scatter(dice));
        let (station, ground) =
            (sketch.place(Node::new(name).with_transit(false), position), Point::at(position));
        for satellite in globe::nearest(&points, ground, UPLINKS) {
            let km = libm::hypot(ground.kilometres_to(points[satellite]), ALTITUDE_KM);
            sketch.join(station, satellite, CAPACITY, EQUIPMENT_MS + km / KM_PER_MS);
        }
    }
    sketch.sites = Some(points.len()..nodes);
    sketch
}

/// The place under a satellite. Its orbit crosses the equator northwards at `ascension`, and it is `phase`
/// past that crossing, both in turns.
fn beneath(ascension: f64, phase: f64) -> Position {
    let (tilt, angle) = (INCLINATION_DEGREES.to_radians(), TAU * phase);
    let lat = libm::asin(libm::sin(tilt) * libm::sin(angle));
    let lon = TAU * ascension + libm::atan2(libm::cos(tilt) * libm::sin(angle), libm::cos(angle));
    Position { lat: lat.to_degrees(), lon: libm::remainder(lon, TAU).to_degrees() }
}
