//! Searches by delay alone, over links with room.

use flowbound_model::{LinkId, Stop};

use super::Pricer;
use super::batch::{Brief, DemandPrice, PricingResult, Visit};
use crate::flow::pool::Column;
use crate::paths::completion::CompletionBound;
use crate::paths::labels::Found;
use crate::paths::lanes::DelayMultipliers;

impl Pricer<'_> {
    /// Lets `race` look for a fast path for each demand wanted, in parallel. Where it returns true, the
    /// path that it found last is offered, with its delay as the unit cost. Races keep to `open` links.
    pub fn by_delay(
        &mut self,
        open: impl Fn(LinkId) -> bool,
        wanted: impl Fn(usize) -> bool + Sync,
        race: impl Fn(&mut FastestPathQuery<'_, '_>) -> bool + Sync,
    ) -> Result<PricingResult, Stop> {
        let tolls: Vec<f64> =
            (0..self.graph().delays.len()).map(|link| closure(open(LinkId::new(link)))).collect();
        let quote =
            |visit: &mut Visit<'_, 1>| match race(&mut FastestPathQuery(visit)).then(|| visit.keep_path()) {
                Some(route) => {
                    DemandPrice { column: Some(Column::single(route)), ..DemandPrice::at(route.delay) }
                }
                None => DemandPrice::at(f64::INFINITY),
            };
        self.batch.survey(
            Brief { multipliers: DelayMultipliers::DELAY, prices: &tolls, wanted },
            quote,
            || {},
        )
    }

    /// Lets `race` look for fast paths for one demand after another, in input order.
    pub fn by_delay_in_order(
        &mut self,
        mut race: impl FnMut(&mut FastestPathQuery<'_, '_>),
    ) -> Result<(), Stop> {
        self.batch.in_order(|visit| race(&mut FastestPathQuery(visit)))
    }
}

/// Finds one demand's fastest paths over chosen links.
#[derive(Debug)]
pub struct FastestPathQuery<'a, 'v>(&'a mut Visit<'v, 1>);

impl FastestPathQuery<'_, '_> {
    /// Whose turn it is.
    pub fn demand(&self) -> usize {
        self.0.demand
    }

    /// The fastest path over `open` links with its delay, if that is less than `ceiling`.
    pub fn fastest(&mut self, ceiling: f64, open: impl Fn(LinkId) -> bool) -> Option<(&[LinkId], f64)> {
        let price = |link| closure(open(link));
        let Found::Path(_) = self.0.search(&CompletionBound::fastest(), ceiling, price) else { return None };
        let path = self.0.workspace.search.path();
        Some((path, self.0.origin.graph.delay_of(path)))
    }
}

/// The price that closes a link unless it is open.
fn closure(is_open: bool) -> f64 {
    if is_open { 0.0 } else { f64::INFINITY }
}
