//! How much of the offered traffic a flow carries.

use flowbound_model::{Demand, Objective, Problem, Routing, tolerance};

use crate::number::{counted, figure, strict_percent};

/// The Mbit/s that a demand would like to send, routed or not; `None` is unlimited.
pub fn offer(demand: &Demand, objective: Objective) -> Option<f64> {
    demand.rate.or((!objective.is_maximised()).then(|| demand.required_rate(objective)))
}

/// The sum of the offers; `None` where one is unlimited.
pub fn offered(problem: &Problem) -> Option<f64> {
    problem.demands().iter().try_fold(0.0, |sum, demand| Some(sum + offer(demand, problem.objective())?))
}

/// A flow's totals, in Mbit/s.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traffic {
    /// Over all demands.
    pub carried: f64,
    /// What is offered and not carried. An unlimited demand has no offer to fall short of.
    pub lost: f64,
    limited_offers: f64,
    unlimited_demands: usize,
}

impl Traffic {
    pub(super) fn of(problem: &Problem, flow: &[Routing]) -> Self {
        Self::among(problem, flow, |_| true)
    }

    pub(super) fn among(problem: &Problem, flow: &[Routing], is_counted: impl Fn(&Demand) -> bool) -> Self {
        let mut traffic = Self::default();
        for (demand, routing) in problem.demands().iter().zip(flow).filter(|pair| is_counted(pair.0)) {
            traffic.carried += routing.rate;
            let Some(offer) = offer(demand, problem.objective()) else {
                traffic.unlimited_demands += 1;
                continue;
            };
            traffic.limited_offers += offer;
            if !tolerance::fits(offer, routing.rate) {
                traffic.lost += offer - routing.rate;
            }
        }
        traffic
    }

    /// The share of the limited offers that is lost; `None` where there are none.
    pub fn lost_share(self) -> Option<f64> {
        (self.limited_offers > 0.0).then(|| self.lost / self.limited_offers)
    }

    /// What follows the carried rate, as in ` of 200 offered (75%)`.
    pub fn against_offer(self) -> String {
        let Some(lost) = self.lost_share() else { return String::new() };
        let (offers, share) = (figure(self.limited_offers), strict_percent(1.0 - lost));
        match self.unlimited_demands {
            0 => format!(" of {offers} offered ({share})"),
            unlimited => format!(
                ": {} of {offers} offered ({share}), and the rest for {} with no rate",
                figure(self.limited_offers - self.lost),
                counted(unlimited, "demand")
            ),
        }
    }
}
