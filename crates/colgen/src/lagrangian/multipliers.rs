//! Link prices that follow the load: an augmented Lagrangian on the capacities.
//!
//! A link's price is max(0, multiplier + stiffness × (load − level × capacity)).

use flowbound_model::tolerance::SPECK;

use crate::task::Task;

/// Newton's method on a piecewise linear sum ends in a few steps; a late one changes little.
const MAX_LEVEL_STEPS: usize = 20;

/// An imbalance that changes by less than this factor in a round is stuck.
const STUCK: f64 = 0.7;
/// The factor by which a stuck link stiffens in a round, and by which it relaxes again.
const BOOST_STEP: f64 = 2.0;
/// Enough to bridge weights that are far apart, without stalling the shifts across the link.
const MAX_BOOST: f64 = 1e3;

/// An unpriced link is this soft. Any softer, and traffic piles on to it before it reacts.
const MIN_SOFTNESS: f64 = 0.02;

/// What a shift of traffic reads and writes, side by side.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinkPenalty {
    /// The price where it is positive. A negative pressure measures the room left.
    pub shifted: f64,
    /// How much one more unit of load raises the pressure.
    pub penalty: f64,
}

/// Every link's toll.
#[derive(Clone, Debug)]
pub struct Multipliers {
    /// One per link.
    pub links: Vec<LinkPenalty>,
    /// The current estimate of the dual prices.
    pub multipliers: Vec<f64>,
    /// The share of its capacity at which a link is full.
    pub level: f64,
    /// Whether the level is a variable to minimise, as it is for congestion.
    level_floats: bool,
    trends: Vec<Trend>,
}

/// How a link's imbalance has gone from round to round.
#[derive(Clone, Copy, Debug)]
struct Trend {
    /// Overload, or unused capacity on a priced link.
    excess: f64,
    /// The factor on its stiffness.
    boost: f64,
    /// A further factor, below 1 where its price is below the typical one.
    softness: f64,
}

impl Multipliers {
    /// Starts from `prices`, at full capacity or at a `floating_level`. Call [`tune`](Self::tune) next.
    pub fn new(prices: &[f64], floating_level: Option<f64>) -> Self {
        Self {
            links: vec![LinkPenalty::default(); prices.len()],
            multipliers: prices.to_vec(),
            level: floating_level.unwrap_or(1.0),
            level_floats: floating_level.is_some(),
            trends: vec![Trend { excess: 0.0, boost: 1.0, softness: 1.0 }; prices.len()],
        }
    }

    /// A copy with a fixed level, and no soft links.
    pub fn held_at(&self, level: f64) -> Self {
        let trends = self.trends.iter().map(|trend| Trend { softness: 1.0, ..*trend }).collect();
        Self { level, level_floats: false, trends, ..self.clone() }
    }

    /// What each link charges now.
    pub fn prices(&self) -> impl Iterator<Item = f64> {
        self.links.iter().map(|toll| toll.shifted.max(0.0))
    }

    /// Sets the pressures from exact `loads`. An overload of 100% adds `rho` to a typical link's price.
    pub fn tune(&mut self, task: &Task<'_>, loads: &[f64], rho: f64) {
        let typical = loads.iter().sum::<f64>() / loads.iter().filter(|load| **load > 0.0).count() as f64;
        for (link, toll) in self.links.iter_mut().enumerate().filter(|(link, _)| task.capacities[*link] > 0.0)
        {
            let full = self.level * task.capacities[link];
            // Halfway between pricing overload in relative and in absolute terms does better than either.
            let scale = if typical > 0.0 { full.sqrt() * typical.sqrt() } else { full };
            toll.penalty = self.trends[link].boost * self.trends[link].softness * rho / scale;
            toll.shifted = self.multipliers[link] + toll.penalty * (loads[link] - full);
        }
        self.float_level(task);
    }

    /// Suits each link's stiffness to it. One whose imbalance does not change has a price that only creeps
    /// towards the right one, so it gets stiffer until something moves. One that is far cheaper than the
    /// `typical_price` gets softer, or the demands that are worth little could only creep across it.
    pub fn adapt(&mut self, task: &Task<'_>, loads: &[f64], typical_price: f64) {
        for (link, trend) in self.trends.iter_mut().enumerate() {
            let excess = loads[link] - self.level * task.capacities[link];
            let counts = (excess > 0.0 || self.multipliers[link] > 0.0) && excess.abs() > SPECK * loads[link];
            let excess = if counts { excess } else { 0.0 };
            let is_stuck = (STUCK..1.0 / STUCK).contains(&(excess / trend.excess));
            let boost = if is_stuck { trend.boost * BOOST_STEP } else { trend.boost / BOOST_STEP };
            let softness = (self.multipliers[link] / typical_price).sqrt().clamp(MIN_SOFTNESS, 1.0);
            *trend = Trend { excess, boost: boost.clamp(1.0, MAX_BOOST), softness };
        }
    }

    /// A share `dual_step` of the multiplier step, by which what traffic pays now becomes the base for the
    /// next shifts.
    pub fn commit(&mut self, task: &Task<'_>, dual_step: f64) {
        self.float_level(task);
        for (toll, multiplier) in self.links.iter_mut().zip(&mut self.multipliers) {
            let next = (1.0 - dual_step) * *multiplier + dual_step * toll.shifted.max(0.0);
            toll.shifted += next - std::mem::replace(multiplier, next);
        }
        self.float_level(task);
    }

    /// Moves a floating level to its best value, which is where the capacities are worth 1.
    fn float_level(&mut self, task: &Task<'_>) {
        if !self.level_floats {
            return;
        }
        let links = || self.links.iter().zip(&task.capacities).filter(|(_, capacity)| **capacity > 0.0);
        // Any lower, and one link alone would be worth more than 1.
        let alone =
            links().map(|(toll, capacity)| (toll.shifted - 1.0 / capacity) / (toll.penalty * capacity));
        let least = alone.fold(-self.level / 2.0, f64::max);
        let (mut rise, mut priced_before) = (least.max(0.0), usize::MAX);
        for _ in 0..MAX_LEVEL_STEPS {
            let (mut worth, mut fall, mut priced) = (0.0, 0.0, 0);
            for (toll, capacity) in links() {
                let shifted = toll.shifted - rise * toll.penalty * capacity;
                if shifted > 0.0 {
                    worth += shifted * capacity;
                    fall += toll.penalty * capacity * capacity;
                    priced += 1;
                }
            }
            if std::mem::replace(&mut priced_before, priced) == priced {
                break;
            }
            rise = (rise + (worth - 1.0) / fall).max(least);
        }
        self.level += rise;
        for (toll, capacity) in self.links.iter_mut().zip(&task.capacities) {
            toll.shifted -= rise * toll.penalty * capacity;
        }
    }
}
