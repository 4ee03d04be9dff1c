//! The problem as a task.

use flowbound_model::Objective;
use flowbound_model::measure::weighted;
use flowbound_model::tolerance::meets_delay;

use crate::engine::Engine;
use crate::task::delay_cost::DelayCost;
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, Task};

/// A bound needs every rate to be finite, so each is capped at this multiple of what its end nodes can
/// pass. A cap that could be reached would take the price that belongs to their links.
const UNLIMITED_RATE_FACTOR: f64 = 1.25;

impl<'a> Engine<'a> {
    /// The problem's constraints, with the sum of its utilities or penalties as the cost. For
    /// `throughput`, `congestion` and the relaxed `delay`, that is the whole problem.
    pub fn task(&self) -> Task<'a> {
        let (problem, objective) = (self.problem, self.problem.objective());
        let (mut leaving, mut entering) =
            (vec![0.0; problem.nodes().len()], vec![0.0; problem.nodes().len()]);
        for link in problem.links() {
            leaving[link.from.index()] += link.capacity;
            entering[link.to.index()] += link.capacity;
        }
        let mut constant = 0.0;
        let mut commodities = Vec::with_capacity(problem.demands().len());
        for (demand, &fastest) in problem.demands().iter().zip(self.pricer.fastest_delays()) {
            let limit = demand.max_delay.unwrap_or(f64::INFINITY);
            let mut commodity = Commodity::fixed(demand.required_rate(objective), limit);
            if objective.is_maximised() {
                let gain = WeightedUtility { weight: demand.weight, utility: &demand.utility };
                let passable = UNLIMITED_RATE_FACTOR
                    * f64::min(leaving[demand.from.index()], entering[demand.to.index()]);
                if fastest.is_finite() && meets_delay(fastest, limit) {
                    commodity.most = demand.rate.unwrap_or(passable).min(passable).max(commodity.least);
                }
                if commodity.most > 0.0 {
                    commodity.gain = gain;
                } else if gain.value(0.0).is_finite() {
                    constant -= gain.value(0.0);
                }
            } else if objective != Objective::Congestion && commodity.least > 0.0 {
                commodity.charge = DelayCost {
                    factor: demand.weight / commodity.least,
                    penalty: &demand.penalty,
                    floor: 0.0,
                };
            } else if objective != Objective::Congestion {
                constant += weighted(demand.weight, demand.penalty.value(0.0));
            }
            commodities.push(commodity);
        }
        Task {
            aim: if objective == Objective::Congestion { Aim::Congestion } else { Aim::Cost },
            rule: self.settings.rule,
            commodities,
            capacities: problem.links().iter().map(|link| link.capacity).collect(),
            constant,
        }
    }
}
