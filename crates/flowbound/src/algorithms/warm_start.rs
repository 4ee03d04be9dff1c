//! What of an earlier solution still fits a problem.

use super::check::is_route;
use crate::{Path, Problem, Routing, Solution};

/// Paths and prices that are sound for the problem, though they may break its limits.
pub(super) struct WarmStart {
    pub(super) flow: Vec<Routing>,
    pub(super) prices: Vec<f64>,
}

impl WarmStart {
    pub(super) fn new(problem: &Problem, previous: &Solution) -> Self {
        let links = problem.links();
        let is_sound = |figure: f64| figure > 0.0 && figure <= flowbound_model::limits::MAX_FIGURE.powi(3);
        let routing = |(index, demand)| {
            let paths = previous.demands.get(index).into_iter().flat_map(|routing: &Routing| &routing.paths);
            let usable = paths.filter(|path| is_sound(path.rate) && is_route(problem, demand, &path.links));
            let delay =
                |path: &Path| path.links.iter().fold(0.0, |sum, link| sum + links[link.index()].delay);
            Routing::new(usable.map(|path| Path::new(path.rate, delay(path), path.links.clone())).collect())
        };
        // Another objective's prices are in other units.
        let price = |index: usize| match previous.links.get(index) {
            Some(link) if previous.objective == problem.objective() && is_sound(link.price) => link.price,
            _ => 0.0,
        };
        Self {
            flow: problem.demands().iter().enumerate().map(routing).collect(),
            prices: (0..links.len())
                .map(|index| if links[index].capacity > 0.0 { price(index) } else { 0.0 })
                .collect(),
        }
    }
}
