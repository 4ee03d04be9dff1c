//! A linear problem as a minimisation over path flows, in units that keep its figures near 1.

use anyhow::Result;
use flowbound::{Demand, LinkId, NodeId, Objective, Problem};
use flowbound_model::tolerance::delay_allowance;

use super::DelayRule;

/// A demand. A unit of its flow on a path of delay d costs `delay_cost` × d − `worth`.
pub struct Commodity {
    pub from: NodeId,
    pub to: NodeId,
    pub least: f64,
    /// Finite, as the Lagrangian bound needs.
    pub most: f64,
    pub worth: f64,
    pub delay_cost: f64,
    /// The delay of the slowest path that it may use.
    pub allowance: f64,
    pub average_limit: Option<f64>,
}

/// A path that one commodity may use.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Column {
    pub commodity: usize,
    /// From the destination back to the source, or the other way: the LP does not care.
    pub links: Vec<LinkId>,
}

pub struct Scaled<'a> {
    pub problem: &'a Problem,
    pub commodities: Vec<Commodity>,
    /// The commodities that may carry traffic, grouped by source.
    pub by_source: Vec<Vec<usize>>,
    pub capacities: Vec<f64>,
    /// Under `congestion`: the cost of the greatest utilisation, which makes the mean link price 1.
    pub congestion_cost: Option<f64>,
    /// The ms in a unit of a delay row.
    pub delay_unit: f64,
    /// Turns a cost into a value of the problem's objective.
    pub value_per_cost: f64,
}

impl<'a> Scaled<'a> {
    pub fn new(problem: &'a Problem, rule: DelayRule) -> Result<Self> {
        super::ensure_linear(problem, rule)?;
        Ok(Self::linearised(problem, rule))
    }

    /// Takes every curve to be a line, which is harmless where only paths are wanted.
    pub fn linearised(problem: &'a Problem, rule: DelayRule) -> Self {
        let mut outflows = vec![0.0; problem.nodes().len()];
        problem.links().iter().for_each(|link| outflows[link.from.index()] += link.capacity);
        let describe =
            |demand: &Demand| commodity(demand, problem.objective(), rule, outflows[demand.from.index()]);
        let mut commodities: Vec<_> = problem.demands().iter().map(describe).collect();

        let rate_unit = typical(commodities.iter().map(|it| it.most));
        let delay_unit = typical(problem.links().iter().map(|link| link.delay));
        let cost_unit = typical(commodities.iter().map(|it| it.worth + it.delay_cost * delay_unit));
        for it in &mut commodities {
            (it.least, it.most) = (it.least / rate_unit, it.most / rate_unit);
            (it.worth, it.delay_cost) = (it.worth / cost_unit, it.delay_cost / cost_unit);
        }
        let capacities: Vec<_> = problem.links().iter().map(|link| link.capacity / rate_unit).collect();
        let congestion_cost =
            (problem.objective() == Objective::Congestion).then(|| capacities.iter().sum::<f64>().max(1.0));
        let sign = if problem.objective().is_maximised() { -1.0 } else { 1.0 };
        let value_per_cost = congestion_cost.map_or(sign * rate_unit * cost_unit, f64::recip);

        let mut by_source = vec![Vec::new(); problem.nodes().len()];
        for (index, it) in commodities.iter().enumerate().filter(|(_, it)| it.most > 0.0) {
            by_source[it.from.index()].push(index);
        }
        by_source.retain(|group| !group.is_empty());
        Self { problem, commodities, by_source, capacities, congestion_cost, delay_unit, value_per_cost }
    }

    pub fn delay(&self, links: &[LinkId]) -> f64 {
        links.iter().map(|link| self.problem.links()[link.index()].delay).sum()
    }
}

fn commodity(demand: &Demand, objective: Objective, rule: DelayRule, outflow: f64) -> Commodity {
    let least = demand.required_rate(objective);
    let limit_under = |wanted| demand.max_delay.filter(|_| rule == wanted);
    Commodity {
        from: demand.from,
        to: demand.to,
        least,
        most: if objective.is_maximised() { demand.rate.unwrap_or(outflow.max(least)) } else { least },
        worth: if objective.is_maximised() { demand.weight } else { 0.0 },
        delay_cost: match objective {
            Objective::Delay if least > 0.0 => demand.weight / least,
            Objective::TotalDelay => 1.0,
            _ => 0.0,
        },
        allowance: limit_under(DelayRule::Hard).map_or(f64::MAX, delay_allowance),
        average_limit: limit_under(DelayRule::Average),
    }
}

/// The geometric mean of the positive figures; 1 where there are none.
pub fn typical(figures: impl Iterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = figures.filter(|figure| *figure > 0.0).map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len().max(1) as f64).exp()
}
