//! Further columns for a demand that its cheapest path cannot carry.
//!
//! One that spreads over a hundred paths would otherwise need a hundred rounds.

use flowbound_model::LinkId;

use super::demand::{DemandPricer, Subproblem};
use crate::paths::arena::{Arena, Route};
use crate::paths::batch::Visit;
use crate::paths::labels::Found;

impl<const K: usize> DemandPricer<'_, K> {
    /// Paths below the ceiling for the traffic that the `first` has no capacity for, found as augmenting paths are.
    pub(super) fn alternatives_to(
        &self,
        visit: &mut Visit<'_, K>,
        subproblem: &Subproblem<'_, K>,
        first: Route,
        found: &mut Arena,
    ) -> Vec<Route> {
        let Subproblem { commodity, bound, ceiling, .. } = subproblem;
        let bound = bound.with_epsilon_dominance(self.epsilon(bound, *ceiling));
        let (mut room, mut routes, mut last, mut carried) =
            (self.capacities.to_vec(), Vec::new(), first, 0.0);
        while routes.len() < self.alternatives {
            let links = found.links(last);
            let rate = links.iter().map(|link| room[link.index()]).fold(f64::INFINITY, f64::min);
            links.iter().for_each(|link| room[link.index()] -= rate);
            carried += rate;
            if carried >= commodity.best_rate(links.price(self.prices) + commodity.charge.value(last.delay)) {
                break;
            }
            let price = |link: LinkId| {
                if room[link.index()] > 0.0 { self.prices[link.index()] } else { f64::INFINITY }
            };
            let Found::Path(_) = visit.search(&bound, *ceiling, price) else { break };
            let (links, delay) = visit.path();
            last = found.store(links, delay);
            routes.push(last);
        }
        routes
    }
}
