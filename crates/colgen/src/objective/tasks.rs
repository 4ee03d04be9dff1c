//! The problem as a task.

use flowbound_model::measure::weighted;
use flowbound_model::{Objective, Problem};

use crate::paths::network::Network;
use crate::task::delay_cost::DelayCost;
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, DelayRule, PathRules, Task};

/// A bound needs every rate to be finite, so each is capped at this multiple of what its end nodes can
/// pass. A cap that could be reached would take the price that belongs to their links.
const UNLIMITED_RATE_FACTOR: f64 = 1.25;

/// The problem's constraints, with the sum of its utilities or penalties as the cost. For `throughput`,
/// `congestion`, `total-delay` and the relaxed `delay`, that is the whole problem.
///
/// Also says whether some demand's utility is minus infinity whatever is done. The task leaves it out.
pub fn root_task<'a>(problem: &'a Problem, network: &Network, rule: DelayRule) -> (Task<'a>, bool) {
    let (objective, nodes) = (problem.objective(), problem.nodes().len());
    let (mut leaving, mut entering) = (vec![0.0; nodes], vec![0.0; nodes]);
    for link in problem.links() {
        leaving[link.from.index()] += link.capacity;
        entering[link.to.index()] += link.capacity;
    }
    let (mut constant, mut is_hopeless) = (0.0, false);
    let mut commodities = Vec::with_capacity(problem.demands().len());
    for (index, demand) in problem.demands().iter().enumerate() {
        let mut commodity = Commodity::fixed(demand.required_rate(objective), PathRules::of(demand));
        if objective.is_maximised() {
            let gain = WeightedUtility::of(demand, objective).unwrap_or(WeightedUtility::NONE);
            let passable =
                UNLIMITED_RATE_FACTOR * f64::min(leaving[demand.from.index()], entering[demand.to.index()]);
            if commodity.rules.allow(network.fastest(index).delay) {
                commodity.most = demand.rate.unwrap_or(passable).min(passable).max(commodity.least);
            }
            if commodity.is_live() {
                commodity.gain = gain;
            } else if gain.value(0.0).is_finite() {
                constant -= gain.value(0.0);
            } else {
                is_hopeless = true;
            }
        } else if objective == Objective::TotalDelay {
            commodity.charge = DelayCost::linear(1.0);
        } else if objective != Objective::Congestion && commodity.least > 0.0 {
            commodity.charge =
                DelayCost { factor: demand.weight / commodity.least, penalty: &demand.penalty, floor: 0.0 };
        } else if objective != Objective::Congestion {
            constant += weighted(demand.weight, demand.penalty.value(0.0));
        }
        commodities.push(commodity);
    }
    let aim = if objective == Objective::Congestion { Aim::Congestion } else { Aim::Cost };
    let capacities = problem.links().iter().map(|link| problem.usable_capacity(link)).collect();
    let restrictions = network.topology.restrictions.clone();
    (Task { aim, rule, restrictions, commodities, capacities, constant }, is_hopeless)
}
