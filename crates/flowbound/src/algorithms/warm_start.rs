//! What of an earlier solution still fits a problem.

use super::check::is_route;
use crate::{Algorithm, Path, Problem, Routing, Solution};

/// Paths and prices that are sound for the problem, though they may break its limits.
pub(super) struct WarmStart {
    pub(super) flow: Vec<Routing>,
    pub(super) prices: Vec<f64>,
    /// If they are a plan in service, and no mere guess, the demands that have lost a path of it.
    pub(super) displaced: Option<Vec<usize>>,
}

impl WarmStart {
    pub(super) fn new(problem: &Problem, previous: &Solution, algorithm: Algorithm) -> Self {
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
        let flow: Vec<Routing> = problem.demands().iter().enumerate().map(routing).collect();
        let is_displaced = |&demand: &usize| {
            previous.demands.get(demand).is_none_or(|it| it.paths.len() > flow[demand].paths.len())
        };
        // Whoever asks another question wants its answer, not the nearest to the last one.
        let is_in_service = (previous.objective, previous.algorithm) == (problem.objective(), algorithm)
            && flow.iter().any(|routing| routing.rate > 0.0);
        Self {
            displaced: is_in_service.then(|| (0..flow.len()).filter(is_displaced).collect()),
            flow,
            prices: (0..links.len())
                .map(|index| if links[index].capacity > 0.0 { price(index) } else { 0.0 })
                .collect(),
        }
    }
}
