//! The nodes and links as a page holds them.

use flowbound_model::{Link, Problem, Solution};
use serde::Serialize;

use super::{geography, layout};
use crate::figure::short;

#[derive(Serialize)]
pub(super) struct Network<'a> {
    /// The longitude of the map's left edge; `None` for a computed layout.
    west: Option<f64>,
    /// How many nodes on a map of the world are drawn near their neighbours, for want of a position.
    guessed: usize,
    nodes: Vec<NodeRow<'a>>,
    links: Vec<LinkRow<'a>>,
}

/// Name, and longitude and latitude or else x and y.
#[derive(Serialize)]
struct NodeRow<'a>(&'a str, [f64; 2]);

/// Name, ends, capacity, delay, load and price.
#[derive(Serialize)]
struct LinkRow<'a>(&'a str, [usize; 2], f64, f64, f64, f64);

impl<'a> Network<'a> {
    pub fn new(problem: &'a Problem, solution: &Solution) -> Self {
        let neighbours = layout::neighbours(problem);
        let (west, guessed, points) = match geography::chart(problem, &neighbours) {
            Some(chart) => (Some(chart.west), chart.guessed, chart.points),
            None => (None, 0, layout::arrange(&neighbours)),
        };
        let nodes =
            problem.nodes().iter().zip(points).map(|(node, point)| NodeRow(&node.name, point.map(short)));
        let link_row = |(index, link): (usize, &'a Link)| {
            let used = solution.links.get(index).copied().unwrap_or_default();
            let [capacity, delay, load, price] =
                [link.capacity, link.delay, used.load, used.price].map(short);
            let ends = [link.from.index(), link.to.index()];
            LinkRow(link.name.as_deref().unwrap_or(""), ends, capacity, delay, load, price)
        };
        Self {
            west,
            guessed,
            nodes: nodes.collect(),
            links: problem.links().iter().enumerate().map(link_row).collect(),
        }
    }
}
