//! The map of a synthetic WAN: regional meshes, joined by long-haul and express links.

use std::collections::BTreeSet;
use std::ops::Range;

use flowbound_model::{Node, Position};

use super::regions::{REGIONS, Region};
use super::sketch::{Sketch, UNSIZED};
use crate::generate::dice::Dice;
use crate::generate::globe::{self, Point};

/// Even a handful of nodes spans this many regions.
const MIN_REGIONS: usize = 6;
/// The share of a region's optional links that is built. It sets the mean degree, to about 3.4.
const SPARE_LINK_SHARE: f64 = 0.75;
/// A region has one express link from its hub for so many nodes.
const NODES_PER_EXPRESS_LINK: usize = 20;
/// One express link joins two far hubs for so many regions.
const REGIONS_PER_EXPRESS_LINK: usize = 3;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let regions = &REGIONS[..nodes.isqrt().clamp(MIN_REGIONS, REGIONS.len()).min(nodes)];
    let mut map = Map::default();
    for (region, count) in regions.iter().zip(share_out(nodes, regions, dice)) {
        map.add_region(region, count, dice);
    }
    map.join_regions(dice);
    map.into_sketch()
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
    sketch: Sketch,
    points: Vec<Point>,
    /// Each region's nodes. The first is its hub.
    regions: Vec<Range<usize>>,
    pairs: BTreeSet<(usize, usize)>,
}

impl Map {
    fn add_region(&mut self, region: &Region, count: usize, dice: &mut Dice) {
        let hub = self.points.len();
        self.add_node(region.code.to_uppercase(), region.centre);
        for number in 1..count {
            self.add_node(format!("{}-{number}", region.code), region.scatter(dice));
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
        self.sketch.place(Node::new(name), position);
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

    fn into_sketch(mut self) -> Sketch {
        for (a, b) in self.pairs {
            self.sketch.join(a, b, UNSIZED, self.points[a].fibre_delay_to(self.points[b]));
        }
        self.sketch
    }
}
