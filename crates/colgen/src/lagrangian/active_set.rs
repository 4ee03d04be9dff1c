//! Chooses the shifts worth sweeping: those that are in use or close to a tie.

use flowbound_model::tolerance::SPECK;

use super::shard::{Shard, Toll};
use crate::flow::pool::Pool;
use crate::flow::service::Service;
use crate::params::LagrangianParams;
use crate::task::Task;

/// How close to a tie a choice must be. The figures are shares of the basic column's unit cost.
#[derive(Clone, Copy, Debug)]
pub struct ActiveSetTolerances {
    /// An idle choice gets a shift if it is at most this much worse than the basic column.
    pub margin: f64,
    /// It stays in the pool if it is at most this much worse.
    pub keep: f64,
    /// A demand of average size sees its basic column as this much cheaper than it is, and a smaller one
    /// more so. Near an optimum many columns tie; this purifies the flow as it goes, by leaving the
    /// splitting to the few large demands.
    pub bias: f64,
    /// In a re-solve, what a unit pays for leaving a column in service. This one is a cost, and no share:
    /// many paths are free, and their traffic has most ties to drift between.
    pub toll: f64,
    /// It pays this multiple of its bias besides.
    pub toll_per_bias: f64,
    /// Whether a demand may carry more than it does.
    pub may_rise: bool,
}

/// The state that shifts are chosen from.
#[derive(Clone, Copy, Debug)]
pub struct Selection<'s, 'a> {
    pub task: &'s Task<'a>,
    pub pool: &'s Pool,
    pub flows: &'s [f64],
    pub prices: &'s [f64],
    pub service: Option<&'s Service>,
    pub tolerances: ActiveSetTolerances,
    /// The mean of the demands' greatest rates.
    pub mean_rate: f64,
    pub params: &'s LagrangianParams,
}

impl<'a> Selection<'_, 'a> {
    /// Adds the shifts of `demands` to `shard`. Returns the positions of the columns that are idle and far
    /// from a tie.
    pub fn add_shifts(&self, demands: impl Iterator<Item = usize>, shard: &mut Shard<'a>) -> Vec<usize> {
        let (mut costs, mut stale) = (Vec::new(), Vec::new());
        for demand in demands {
            let (commodity, columns) = (&self.task.commodities[demand], self.pool.of(demand));
            if (columns.len() > 1 && commodity.is_live())
                || (columns.len() == 1 && commodity.least < commodity.most)
            {
                costs.clear();
                costs.extend(columns.map(|at| self.pool.unit_cost(at, self.prices)));
                self.add_demand(demand, &costs, shard, &mut stale);
            }
        }
        stale
    }

    /// `costs` has the unit cost of each of the demand's columns. The heaviest of them is its basic one.
    fn add_demand(&self, demand: usize, costs: &[f64], shard: &mut Shard<'a>, stale: &mut Vec<usize>) {
        let Self { pool, flows, params, tolerances, .. } = *self;
        let (commodity, columns) = (&self.task.commodities[demand], pool.of(demand));
        let cost = |at: usize| costs[at - columns.start];
        let is_heavier = |at: usize, best: usize| (flows[at], cost(best)) > (flows[best], cost(at));
        let basic =
            columns.clone().fold(columns.start, |best, at| if is_heavier(at, best) { at } else { best });
        let (basic_cost, rate) = (cost(basic), flows[columns.clone()].iter().sum::<f64>());
        let near = tolerances.margin * basic_cost.abs();
        let factor = (self.mean_rate / commodity.most).sqrt().min(params.most_bias_factor);
        let bias = factor * tolerances.bias * basic_cost.abs();
        let per_unit = self.service.map_or(0.0, |_| tolerances.toll + tolerances.toll_per_bias * bias);
        let toll = |at: usize| self.service.map(|it| Toll { rate: it.rate_on(&pool.columns[at]), per_unit });
        // What a unit saves by coming to a column, and pays for leaving it.
        let refund = |at: usize| toll(at).filter(|it| flows[at] < it.rate).map_or(0.0, |_| per_unit);
        let fee = toll(basic).filter(|it| flows[basic] <= it.rate).map_or(0.0, |_| per_unit);
        let (mut basic_slot, mut cheapest) = (None, basic_cost - refund(basic));
        let mut basic_slot = |shard: &mut Shard<'a>| {
            *basic_slot.get_or_insert_with(|| shard.add_slot(basic, flows[basic], toll(basic)))
        };

        if columns.len() > 1 {
            // The bound loses the bias on all that the demand could carry at that price, not just on its rate.
            let bias = bias * (rate / commodity.best_rate(basic_cost - bias)).min(1.0);
            let could_be_served = rate > 0.0 || commodity.gain.slope(0.0) >= basic_cost - near;
            for at in columns.clone().filter(|&at| at != basic) {
                let cost = cost(at) - refund(at);
                cheapest = cheapest.min(cost);
                if flows[at] > 0.0 || (could_be_served && cost + bias + fee <= basic_cost + near) {
                    let slots = (basic_slot(shard), shard.add_slot(at, flows[at], toll(at)));
                    shard.add_reroute(pool, slots.0, slots.1, bias);
                } else if pool.columns[at].service_number == 0
                    && !commodity.rules.is_pinned
                    && cost > basic_cost + tolerances.keep * basic_cost.abs()
                {
                    stale.push(at);
                }
            }
        }
        // A linear utility ties with the price of its bottleneck, and is biased to all or nothing.
        let is_linear = commodity.gain.constant_slope().is_some();
        let bias =
            if is_linear { bias.copysign(rate - commodity.least.midpoint(commodity.most)) } else { 0.0 };
        let rise = if tolerances.may_rise { commodity.best_rate(cheapest - bias - near) - rate } else { 0.0 };
        if rise > rate * SPECK || commodity.best_rate(basic_cost - bias + near) < rate * (1.0 - SPECK) {
            let slot = basic_slot(shard);
            shard.add_service(pool, slot, commodity, rate, rise.max(0.0), bias);
        }
    }
}
