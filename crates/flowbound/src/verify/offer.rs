//! A demand's part in the bound on an objective that is maximised.

use std::collections::BTreeMap;

use flowbound_model::measure::weighted;

use super::flow::Flow;
use super::numeric::last_where;
use crate::{Demand, Objective, Utility};

/// The class that is being bounded, after the earlier ones have been served.
pub(super) struct Turn<'a> {
    pub(super) priority: u32,
    /// By priority.
    pub(super) earlier: BTreeMap<u32, Served>,
    pub(super) flow: &'a Flow,
}

/// An earlier class, which must keep its value.
#[derive(Clone, Copy)]
pub(super) struct Served {
    pub(super) value: f64,
    /// The Lagrange multiplier on that value, under throughput.
    pub(super) multiplier: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// It counts towards the value that is bounded.
    Counted,
    Earlier(Served),
    /// Only its required rate matters.
    Bystander,
}

impl Role {
    pub(super) fn of(demand: &Demand, objective: Objective, turn: Option<&Turn<'_>>) -> Self {
        match turn {
            _ if objective == Objective::MaxMin && demand.weight == 0.0 => Self::Bystander,
            Some(turn) if demand.priority != turn.priority => {
                turn.earlier.get(&demand.priority).copied().map_or(Self::Bystander, Self::Earlier)
            }
            _ => Self::Counted,
        }
    }

    /// The factor on its worth, in a sum of utilities.
    pub(super) fn multiplier(self) -> f64 {
        match self {
            Self::Counted => 1.0,
            Self::Earlier(class) => class.multiplier,
            Self::Bystander => 0.0,
        }
    }
}

/// What a demand may carry, and the least that each Mbit/s pays.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub(super) demand: &'a Demand,
    pub(super) objective: Objective,
    pub(super) role: Role,
    pub(super) least: f64,
    pub(super) most: f64,
    pub(super) price: f64,
    /// Its rate in the flow of a [`Turn`].
    pub(super) carried: f64,
}

impl Offer<'_> {
    pub(super) fn is_counted(&self) -> bool {
        matches!(self.role, Role::Counted)
    }

    pub(super) fn worth(&self, rate: f64) -> f64 {
        match self.objective {
            Objective::MaxMin => rate / self.demand.weight,
            _ => weighted(self.demand.weight, self.demand.utility.value(rate)),
        }
    }

    /// The same, with room for its rate in the flow, which the tolerance lets pass either end.
    pub(super) fn widened(&self) -> Self {
        Self { least: self.least.min(self.carried), most: self.most.max(self.carried), ..*self }
    }

    /// The rate at which `multiplier` × worth less payment is greatest.
    pub(super) fn best_rate(&self, multiplier: f64) -> f64 {
        let slope = |rate| weighted(self.demand.weight, self.demand.utility.slope(rate));
        let gains = |rate| weighted(multiplier, slope(rate)) > self.price;
        if gains(self.least) {
            last_where(self.least, self.most, gains).next_up().min(self.most)
        } else {
            self.least
        }
    }

    /// The least rate at which it is worth `level`, which it can reach.
    pub(super) fn rate_at(&self, level: f64) -> f64 {
        if self.worth(self.least) >= level {
            return self.least;
        }
        let utility = level / self.demand.weight;
        let rate = match self.demand.utility {
            _ if self.objective == Objective::MaxMin => level * self.demand.weight,
            Utility::Linear => utility,
            Utility::Log { scale } => scale * utility.exp_m1(),
            Utility::Alpha { alpha: 1.0 } => utility.exp(),
            Utility::Alpha { alpha } => ((1.0 - alpha) * utility).powf(1.0 / (1.0 - alpha)),
            _ => last_where(self.least, self.most, |rate| self.worth(rate) < level),
        };
        // The true rate is above `least`, even where it rounds to it.
        rate.max(self.least.next_up())
    }

    /// The least that it must carry, where an earlier class keeps its worst level, or under max-min its rates.
    pub(super) fn floor(&self) -> f64 {
        match self.role {
            Role::Earlier(_) if self.objective == Objective::MaxMin => self.carried.max(self.least),
            Role::Earlier(class) => self.rate_at(class.value).min(self.carried).max(self.least),
            _ => self.least,
        }
    }
}
