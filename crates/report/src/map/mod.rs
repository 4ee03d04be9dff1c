//! The nodes and links as a page holds them, placed for its map.

mod geography;
mod layout;
mod plane;
mod stress;

use flowbound_model::{Link, Objective, Problem, Solution};
use serde::Serialize;

use crate::brief::{FULL_MARGIN, LinkState, price_heading};
use crate::figure::short;
use crate::html::assets;

pub(crate) const STYLES: &str = assets!("styles/verdict.css", "styles/map.css", "styles/inspector.css");

/// The scripts of a page with a map. Its own first ones define the colours, and its last ones start it.
macro_rules! scripts {
    ([$($first:literal),+ $(,)?], [$($last:literal),+ $(,)?]) => {
        $crate::html::assets!(
            "scripts/map/network.js",
            $($first,)+
            "scripts/map/land.js",
            "scripts/map/viewport.js",
            "scripts/map/strokes.js",
            "scripts/map/canvas.js",
            "scripts/map/panel.js",
            "scripts/map/searchable.js",
            "scripts/map/explorer.js",
            $($last),+
        )
    };
}
pub(crate) use scripts;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Network<'a> {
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

/// Name, ends, capacity, delay, load, price, 1 for a bottleneck, and tags and risks if any.
#[derive(Serialize)]
struct LinkRow<'a>(
    &'a str,
    [usize; 2],
    f64,
    f64,
    f64,
    f64,
    u8,
    #[serde(skip_serializing_if = "Option::is_none")] Option<[&'a [String]; 2]>,
);

impl<'a> Network<'a> {
    /// The network with no traffic on it.
    pub fn idle(problem: &'a Problem) -> Self {
        let neighbours = layout::neighbours(problem);
        let (west, guessed, points) = match geography::chart(problem, &neighbours) {
            Some(chart) => (Some(chart.west), chart.guessed, chart.points),
            None => (None, 0, layout::arrange(&neighbours)),
        };
        let nodes =
            problem.nodes().iter().zip(points).map(|(node, point)| NodeRow(&node.name, point.map(short)));
        let link_row = |link: &'a Link| {
            let (name, ends) = (link.name.as_deref().unwrap_or(""), [link.from.index(), link.to.index()]);
            let words =
                Some([&link.tags[..], &link.risks]).filter(|it| it.iter().any(|list| !list.is_empty()));
            LinkRow(name, ends, short(link.capacity), short(link.delay), 0.0, 0.0, 0, words)
        };
        Self {
            west,
            guessed,
            price_heading: None,
            full_margin: FULL_MARGIN,
            max_utilisation: Some(problem.max_utilisation())
                .filter(|&share| share < 1.0 && problem.objective() != Objective::Congestion),
            nodes: nodes.collect(),
            links: problem.links().iter().map(link_row).collect(),
        }
    }

    /// The network with the loads and prices of `solution`.
    pub fn loaded(problem: &'a Problem, solution: &Solution, states: &[LinkState]) -> Self {
        let mut network = Self { price_heading: price_heading(problem, solution), ..Self::idle(problem) };
        for (index, LinkRow(.., load, price, is_bottleneck, _)) in network.links.iter_mut().enumerate() {
            *load = solution.links.get(index).map_or(0.0, |used| short(used.load));
            (*price, *is_bottleneck) = (short(states[index].price), states[index].is_bottleneck.into());
        }
        network
    }
}
