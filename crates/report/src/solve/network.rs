//! The nodes and links as a page holds them.

use flowbound_model::{Link, Objective, Problem, Solution};
use serde::Serialize;

use super::{geography, layout};
use crate::brief::{FULL_MARGIN, LinkState, price_heading};
use crate::figure::short;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Network<'a> {
    /// The longitude of the map's left edge; `None` for a computed layout.
    west: Option<f64>,
    /// How many nodes on a map of the world are drawn near their neighbours, for want of a position.
    guessed: usize,
    /// `None` where no price is shown.
    price_heading: Option<&'static str>,
    full_margin: f64,
    /// `None` where it does not apply, or is 1.
    max_utilisation: Option<f64>,
    nodes: Vec<NodeRow<'a>>,
    links: Vec<LinkRow<'a>>,
}

/// Name, and longitude and latitude or else x and y.
#[derive(Serialize)]
struct NodeRow<'a>(&'a str, [f64; 2]);

/// Name, ends, capacity, delay, load, price, 1 for a bottleneck, and tags if any.
#[derive(Serialize)]
struct LinkRow<'a>(
    &'a str,
    [usize; 2],
    f64,
    f64,
    f64,
    f64,
    u8,
    #[serde(skip_serializing_if = "<[_]>::is_empty")] &'a [String],
);

impl<'a> Network<'a> {
    pub fn new(problem: &'a Problem, solution: &Solution, states: &[LinkState]) -> Self {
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
                [link.capacity, link.delay, used.load, states[index].price].map(short);
            let ends = [link.from.index(), link.to.index()];
            LinkRow(
                link.name.as_deref().unwrap_or(""),
                ends,
                capacity,
                delay,
                load,
                price,
                states[index].is_bottleneck.into(),
                &link.tags,
            )
        };
        Self {
            west,
            guessed,
            price_heading: price_heading(problem, solution),
            full_margin: FULL_MARGIN,
            max_utilisation: Some(problem.max_utilisation())
                .filter(|&share| share < 1.0 && problem.objective() != Objective::Congestion),
            nodes: nodes.collect(),
            links: problem.links().iter().enumerate().map(link_row).collect(),
        }
    }
}
