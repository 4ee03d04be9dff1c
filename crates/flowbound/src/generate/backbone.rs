//! The map of a synthetic WAN: regional meshes, joined by long-haul and express links.

use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::ops::Range;

use flowbound_model::{Link, Node, NodeId, Position, Problem, ProblemError};

use super::dice::Dice;
use super::globe::{self, Point};
use super::regions::{REGIONS, Region};

/// Even a handful of nodes spans this many regions.
const MIN_REGIONS: usize = 6;
/// The share of a region's optional links that is built. It sets the mean degree, to about 3.4.
const SPARE_LINK_SHARE: f64 = 0.75;
/// A region has one express link from its hub for so many nodes.
const NODES_PER_EXPRESS_LINK: usize = 20;
/// One express link joins two far hubs for so many regions.
const REGIONS_PER_EXPRESS_LINK: usize = 3;
/// Light covers 200 km of fibre in a millisecond, and fibre runs a quarter further than the crow flies.
const MS_PER_KM: f64 = 1.25 / 200.0;
/// The delay of the equipment at a link's ends.
const EQUIPMENT_MS: f64 = 0.05;

/// A connected network of `nodes` nodes. Each link is followed by its reverse and has a capacity of 1.
pub(super) fn build(nodes: usize, dice: &mut Dice) -> Result<Problem, ProblemError> {
    let regions = &REGIONS[..nodes.isqrt().clamp(MIN_REGIONS, REGIONS.len()).min(nodes)];
    let mut map = Map::default();
    for (region, count) in regions.iter().zip(share_out(nodes, regions, dice)) {
        map.add_region(region, count, dice);
    }
    map.join_regions(dice);
    map.into_problem()
}

/// How many nodes each region gets: its hub, and a share of the rest.
fn share_out(nodes: usize, regions: &[Region], dice: &mut Dice) -> Vec<usize> {
    let indices: Vec<usize> = (0..regions.len()).collect();
    let mut counts = vec![1; regions.len()];
    for _ in regions.len()..nodes {
        counts[*dice.pick(&indices, |&index| regions[index].size)] += 1;
    }
    counts
}

#[derive(Default)]
struct Map {
    nodes: Vec<Node>,
    points: Vec<Point>,
    /// Each region's nodes. The first is its hub.
    regions: Vec<Range<usize>>,
    pairs: BTreeSet<(usize, usize)>,
}

impl Map {
    fn add_region(&mut self, region: &Region, count: usize, dice: &mut Dice) {
        let hub = self.nodes.len();
        self.add_node(region.code.to_uppercase(), region.centre);
        for number in 1..count {
            let (reach, bearing) = (region.radius_km * dice.unit().sqrt(), TAU * dice.unit());
            let position =
                globe::offset(region.centre, reach * libm::cos(bearing), reach * libm::sin(bearing));
            self.add_node(format!("{}-{number}", region.code), position);
        }
        for (a, b) in globe::mesh(&self.points[hub..], || dice.unit() < SPARE_LINK_SHARE) {
            self.join(hub + a, hub + b);
        }
        for _ in 0..count / NODES_PER_EXPRESS_LINK {
            self.join(hub, hub + dice.below(count));
        }
        self.regions.push(hub..hub + count);
    }

    fn add_node(&mut self, name: String, position: Position) {
        self.points.push(Point::at(position));
        self.nodes.push(Node::new(name).with_position(thousandths(position.lat), thousandths(position.lon)));
    }

    /// Neighbouring regions are joined twice, hub to hub and border to border.
    fn join_regions(&mut self, dice: &mut Dice) {
        let hubs: Vec<usize> = self.regions.iter().map(|nodes| nodes.start).collect();
        let centres: Vec<Point> = hubs.iter().map(|&hub| self.points[hub]).collect();
        for (a, b) in globe::mesh(&centres, || true) {
            self.join(hubs[a], hubs[b]);
            self.join(self.nearest(a, centres[b]), self.nearest(b, centres[a]));
        }
        for first in 0..hubs.len() / REGIONS_PER_EXPRESS_LINK {
            let strangers =
                (0..hubs.len()).filter(|&other| other != first && !self.joins(hubs[first], hubs[other]));
            let strangers: Vec<usize> = strangers.collect();
            if !strangers.is_empty() {
                let appeal = |&other: &usize| REGIONS[other].size / centres[first].separation(centres[other]);
                self.join(hubs[first], hubs[*dice.pick(&strangers, appeal)]);
            }
        }
    }

    fn nearest(&self, region: usize, target: Point) -> usize {
        let nodes = &self.regions[region];
        let separation = |node: usize| self.points[node].separation(target);
        nodes.clone().min_by(|&a, &b| separation(a).total_cmp(&separation(b))).unwrap_or(nodes.start)
    }

    fn joins(&self, a: usize, b: usize) -> bool {
        self.pairs.contains(&(a.min(b), a.max(b)))
    }

    fn join(&mut self, a: usize, b: usize) {
        if a != b {
            self.pairs.insert((a.min(b), a.max(b)));
        }
    }

    fn into_problem(self) -> Result<Problem, ProblemError> {
        let mut builder = Problem::builder();
        for node in self.nodes {
            builder.add_node(node);
        }
        for (a, b) in self.pairs {
            let delay = EQUIPMENT_MS + MS_PER_KM * self.points[a].kilometres_to(self.points[b]);
            builder.add_duplex_link(Link::new(NodeId::new(a), NodeId::new(b), 1.0, thousandths(delay)));
        }
        builder.build()
    }
}

/// Keeps files short: a microsecond, or about a hundred metres, is fine enough.
fn thousandths(figure: f64) -> f64 {
    (figure * 1e3).round() / 1e3
}
