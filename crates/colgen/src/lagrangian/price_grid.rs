//! Rounds the prices that pricing sees. Prices that differ by mere noise multiply the labels of a
//! delay-bounded search.

use crate::params::LagrangianParams;
use crate::task::{DelayRule, Task};

/// The steps that one task's prices are rounded to.
#[derive(Debug)]
pub struct PriceGrid<'a> {
    params: &'a LagrangianParams,
    /// Whether some demand's rate follows its price, however low that is.
    is_curved: bool,
}

impl<'a> PriceGrid<'a> {
    /// `None` where no search is bounded by delay.
    pub fn new(task: &Task<'_>, params: &'a LagrangianParams) -> Option<Self> {
        let commodities = || task.commodities.iter();
        (task.rule == DelayRule::Hard && commodities().any(|it| it.rules.are_binding()))
            .then(|| Self { params, is_curved: commodities().any(|it| it.gain.constant_slope().is_none()) })
    }

    /// Rounds the `prices` of a `round` in which pricing may overlook a share `tolerance` of a path's cost.
    pub fn snap(&self, task: &Task<'_>, prices: &mut [f64], tolerance: f64, round: usize) {
        let params = self.params;
        let Some(typical) = task.typical_price(prices).filter(|_| tolerance < params.rounding_tolerance)
        else {
            return;
        };
        let step = params.price_step * tolerance * typical;
        let is_fine = self.is_curved && round > params.coarse_rounds;
        // Halved steps keep equal prices equal.
        let halved = |price: f64| (price / typical).log2().ceil().exp2().clamp(params.finest_price_step, 1.0);
        for price in prices.iter_mut().filter(|price| step > 0.0 && **price > 0.0) {
            let step = if is_fine { step * halved(*price) } else { step };
            *price = (*price / step).round() * step;
        }
    }
}
