//! Pricing: given link prices, what each demand must pay at the least, and the columns that pay it.

mod alternatives;
mod blend;
mod cut;
mod demand;
mod hull;
mod multipliers;
mod request;
#[cfg(test)]
mod tests;

use flowbound_model::Stop;

pub use self::cut::{Side, cleared_cuts, tightest_cut};
use self::demand::{DemandPricer, Held};
use self::multipliers::{Choice, Profile};
pub use self::request::{Request, Tolerance};
use crate::context::Context;
use crate::control::interrupt::Interrupt;
use crate::flow::plan::Plan;
use crate::flow::pool::NewColumns;
use crate::paths::batch::{Batch, Visit};
use crate::paths::lanes::DelayMultipliers;
use crate::task::{Commodity, Task};

/// Link prices, with the least that a unit of each demand can cost at them. Only pricing makes these,
/// and never from a search that was a heuristic or that gave up.
#[derive(Clone, Debug)]
pub struct UnitCosts {
    prices: Vec<f64>,
    costs: Vec<f64>,
}

impl UnitCosts {
    /// The prices and the costs.
    pub fn into_parts(self) -> (Vec<f64>, Vec<f64>) {
        (self.prices, self.costs)
    }
}

/// What pricing found out about one demand.
#[derive(Clone, Copy, Debug)]
pub struct DemandPrice {
    pub demand: usize,
    /// What a unit probably costs at the least, which may be more than is proved.
    pub likely_cost: f64,
    /// What it costs on the best column, old or new.
    pub found_cost: f64,
    pub held: Held,
    proved_cost: f64,
}

/// The results for the demands of one source.
#[derive(Debug, Default)]
struct SourceResult {
    prices: Vec<DemandPrice>,
    /// The demands that had no search, each with the least that a unit can cost.
    glanced: Vec<(usize, f64)>,
    new: NewColumns,
    gave_up: bool,
}

/// The results of a round.
#[derive(Debug)]
pub struct PricingResult {
    sources: Vec<SourceResult>,
    /// If a bound was asked for.
    pub unit_costs: Option<UnitCosts>,
}

impl PricingResult {
    /// Each demand that was priced, by more than a glance.
    pub fn demands(&self) -> impl Iterator<Item = &DemandPrice> {
        self.sources.iter().flat_map(|source| &source.prices)
    }

    /// The columns that beat the pool's.
    pub fn columns(&self) -> impl Iterator<Item = &NewColumns> {
        self.sources.iter().map(|source| &source.new)
    }

    /// Whether a search ran out of work, so that its demand's unit cost may be well below the truth.
    pub fn gave_up(&self) -> bool {
        self.sources.iter().any(|source| source.gave_up)
    }
}

/// Prices the demands of one task.
#[derive(Debug)]
pub struct Pricer<'a> {
    context: &'a Context<'a>,
    task: &'a Task<'a>,
    profile: Profile,
    interrupt: Interrupt<'a>,
}

impl<'a> Pricer<'a> {
    pub fn new(context: &'a Context<'a>, task: &'a Task<'a>) -> Self {
        Self { context, task, profile: Profile::of(task, &context.network), interrupt: context.interrupt }
    }

    /// The same, but heeding `interrupt` in place of the solve's own.
    pub fn until(self, interrupt: Interrupt<'a>) -> Self {
        Self { interrupt, ..self }
    }

    /// Looks for columns that beat those of `plan` at `prices`. Every live demand has one there.
    pub fn price(&self, plan: &Plan, prices: &[f64], request: &Request) -> Result<PricingResult, Stop> {
        let worth = self.task.capacity_value(prices);
        let carried =
            self.context.threads.sum(plan.flows.len(), |at| plan.flows[at] * plan.pool.columns[at].delay());
        let (choice, tie_break) = self.profile.choose(self.context, worth, carried, request.tolerance);
        let sources = match choice {
            Choice::One(multipliers) => self.price_with(multipliers, tie_break, plan, prices, request),
            Choice::Narrow(multipliers) => self.price_with(multipliers, tie_break, plan, prices, request),
            Choice::Wide(multipliers) => self.price_with(multipliers, tie_break, plan, prices, request),
        }?;
        let mut result = PricingResult { sources, unit_costs: None };
        if request.proves() {
            let mut costs = vec![f64::INFINITY; self.task.commodities.len()];
            result.demands().for_each(|it| costs[it.demand] = it.proved_cost);
            result.sources.iter().flat_map(|it| &it.glanced).for_each(|&(demand, cost)| costs[demand] = cost);
            result.unit_costs = Some(UnitCosts { prices: prices.to_vec(), costs });
        }
        Ok(result)
    }

    /// What a unit of each demand costs at `prices`, with nothing overlooked.
    pub fn unit_costs(&self, plan: &Plan, prices: &[f64]) -> Result<UnitCosts, Stop> {
        let result = self.price(plan, prices, &Request::default())?;
        Ok(result.unit_costs.expect("full pricing proves its costs"))
    }

    fn price_with<const K: usize>(
        &self,
        multipliers: DelayMultipliers<K>,
        tie_break: f64,
        plan: &Plan,
        prices: &[f64],
        request: &Request,
    ) -> Result<Vec<SourceResult>, Stop> {
        let (Self { context, task, .. }, tolerance) = (self, request.tolerance);
        let pricer = DemandPricer {
            network: &context.network,
            params: context.params,
            rule: task.rule,
            plan,
            prices,
            multipliers,
            tie_break,
            loss: tolerance.amount / task.commodities.len() as f64,
            typical_tolerance: tolerance.share,
            proves: request.proves(),
            capacities: &task.capacities,
            alternatives: request.alternatives,
        };
        let wanted = |demand: usize| {
            (request.glances || request.count(demand) > 0.0) && task.commodities[demand].is_live()
        };
        let price = |visit: &mut Visit<'_, K>, result: &mut SourceResult| {
            let (demand, commodity) = (visit.demand, &task.commodities[visit.demand]);
            if request.count(demand) == 0.0
                && let Some(cost) = pricer.glance(visit, commodity)
            {
                return result.glanced.push((demand, cost));
            }
            let (found, held) = pricer.price(visit, commodity, &mut result.new);
            let found_cost =
                found.column.map_or(held.unit_cost, |it| it.cost + it.price(&result.new.arena, prices));
            result.prices.push(DemandPrice {
                demand,
                likely_cost: found.likely,
                found_cost,
                held,
                proved_cost: found.proved,
            });
            result.gave_up |= found.gave_up;
        };
        Batch { interrupt: self.interrupt, ..context.batch() }.visit(multipliers, prices, wanted, price)
    }
}

/// What a unit of each demand costs when every link is free.
pub fn free_unit_costs(context: &Context<'_>, task: &Task<'_>) -> UnitCosts {
    let cost = |(demand, it): (usize, &Commodity<'_>)| match it.is_live() {
        true => it.charge.value(context.network.fastest(demand).delay),
        false => f64::INFINITY,
    };
    let costs = task.commodities.iter().enumerate().map(cost).collect();
    UnitCosts { prices: vec![0.0; task.capacities.len()], costs }
}
