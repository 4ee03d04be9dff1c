//! The multipliers on the capacities, and each link's penalty parameter.
//!
//! A link's price is max(0, multiplier + penalty × (load − level × capacity)).

use flowbound_model::tolerance::SPECK;

use crate::params::LagrangianParams;
use crate::task::Task;

/// One link's term of the augmented Lagrangian.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The multiplier, shifted by the penalty on the link's excess load. Where it is positive it is the
    /// link's price; where it is negative it measures the room left.
    pub shifted: f64,
    /// The penalty parameter: how much one more unit of load adds to that.
    pub penalty: f64,
}

/// How a link's imbalance has gone from round to round.
#[derive(Clone, Copy, Debug)]
struct Trend {
    /// Overload, or unused capacity on a priced link.
    excess: f64,
    /// The factor on its penalty.
    boost: f64,
    /// A further factor, below 1 where its price is below the typical one.
    softness: f64,
}

/// The dual side of the augmented Lagrangian.
#[derive(Clone, Debug)]
pub struct Multipliers {
    /// The current estimate of the dual prices.
    pub values: Vec<f64>,
    /// The share of its capacity at which a link is full.
    pub level: f64,
    /// Whether the level is a variable to minimise, as it is for congestion.
    pub level_floats: bool,
    /// Then it is proved to be at least this, and evening out the loads below that would be wasted work.
    pub least_level: f64,
    /// What an overload of 100% adds to a typical link's price.
    pub rho: f64,
    trends: Vec<Trend>,
    /// One per link, as last [tuned](Self::tune).
    pub penalties: Vec<f64>,
}

impl Multipliers {
    /// Starts from `prices`, at full capacity or at a `floating_level`.
    pub fn new(prices: &[f64], floating_level: Option<f64>, rho: f64) -> Self {
        Self {
            values: prices.to_vec(),
            level: floating_level.unwrap_or(1.0),
            level_floats: floating_level.is_some(),
            least_level: 0.0,
            rho,
            trends: vec![Trend { excess: 0.0, boost: 1.0, softness: 1.0 }; prices.len()],
            penalties: vec![0.0; prices.len()],
        }
    }

    /// A copy with a fixed level, and no soft links.
    pub fn held_at(&self, level: f64) -> Self {
        let trends = self.trends.iter().map(|trend| Trend { softness: 1.0, ..*trend }).collect();
        Self {
            values: self.values.clone(),
            level,
            level_floats: false,
            least_level: 0.0,
            rho: self.rho,
            trends,
            penalties: self.penalties.clone(),
        }
    }

    /// A link's multiplier, shifted by the penalty on its `excess` load.
    #[inline]
    pub fn shifted(&self, link: usize, excess: f64) -> f64 {
        self.values[link] + self.penalties[link] * excess
    }

    /// Sets the penalties from rho, for flows that cause about these `loads`.
    pub fn tune(&mut self, task: &Task<'_>, loads: &[f64]) {
        let typical = loads.iter().sum::<f64>() / loads.iter().filter(|load| **load > 0.0).count() as f64;
        for ((penalty, trend), capacity) in self.penalties.iter_mut().zip(&self.trends).zip(&task.capacities)
        {
            let full = self.level * capacity;
            // Halfway between pricing overload in relative and in absolute terms does better than either.
            let scale = if typical > 0.0 { (full * typical).sqrt() } else { full };
            *penalty = if full > 0.0 { trend.boost * trend.softness * self.rho / scale } else { 0.0 };
        }
    }

    /// Multiplies every multiplier, and rho with them.
    pub fn scale(&mut self, factor: f64) {
        self.values.iter_mut().chain([&mut self.rho]).for_each(|figure| *figure *= factor);
    }

    /// Makes rho follow the prices, and suits each link's penalty to it. One whose imbalance does not change
    /// has a price that only creeps towards the right one, so its penalty grows until something moves. One
    /// that is far cheaper than is typical gets less, or the demands worth little could only creep across it.
    /// Unless penalties `may_grow`, they only fall.
    pub fn adapt(&mut self, task: &Task<'_>, loads: &[f64], may_grow: bool, params: &LagrangianParams) {
        let wanted = task.typical_price(&self.values).map_or(self.rho, |price| params.rho_per_price * price);
        self.rho = wanted.max(self.rho / params.rho_step).min(if may_grow {
            self.rho * params.rho_step
        } else {
            self.rho
        });
        let typical_price = self.rho / params.rho_per_price;
        for (link, trend) in self.trends.iter_mut().enumerate() {
            let excess = loads[link] - self.level * task.capacities[link];
            if excess <= 0.0 && self.values[link] == 0.0 {
                *trend = Trend {
                    excess: 0.0,
                    boost: (trend.boost / params.boost_step).max(1.0),
                    softness: params.least_softness,
                };
                continue;
            }
            let counts = excess.abs() > SPECK * loads[link];
            let excess = if counts { excess } else { 0.0 };
            let is_stuck = may_grow && (params.stuck..1.0 / params.stuck).contains(&(excess / trend.excess));
            let boost =
                if is_stuck { trend.boost * params.boost_step } else { trend.boost / params.boost_step };
            let softness = (self.values[link] / typical_price).sqrt().clamp(params.least_softness, 1.0);
            *trend = Trend { excess, boost: boost.clamp(1.0, params.most_boost), softness };
        }
    }
}
