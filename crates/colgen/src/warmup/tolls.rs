//! Link prices that follow the load: an augmented Lagrangian on the capacities.
//!
//! A link's price is max(0, multiplier + stiffness × (load − level × capacity)).

use crate::task::Task;

/// Newton's method on a piecewise linear sum ends in a few steps; a late one changes little.
const MAX_LEVEL_STEPS: usize = 20;

/// What a shift of traffic reads and writes, side by side.
#[derive(Clone, Copy, Debug, Default)]
pub struct Toll {
    /// The price where it is positive. A negative pressure measures the room left.
    pub pressure: f64,
    /// How much one more unit of load raises the pressure.
    pub stiffness: f64,
}

/// Every link's toll.
#[derive(Clone, Debug)]
pub struct Tolls {
    /// One per link.
    pub links: Vec<Toll>,
    /// The current estimate of the dual prices.
    pub multipliers: Vec<f64>,
    /// The share of its capacity at which a link is full.
    pub level: f64,
    /// Whether the level is a variable to minimise, as it is for congestion.
    pub level_floats: bool,
 pub pace: f64, pub boosts: Vec<f64>, pub excesses: Vec<f64>,
}

impl Tolls {
    /// Sets the pressures from exact `loads`. An overload of 100% adds `rho` to a typical link's price.
    pub fn tune(&mut self, task: &Task<'_>, loads: &[f64], rho: f64) {
        let typical = loads.iter().sum::<f64>() / loads.iter().filter(|load| **load > 0.0).count() as f64;
        let typical = if typical > 0.0 { typical } else { 1.0 };
        let power = crate::knob("POW", 0.5);
        self.links.resize(loads.len(), Toll::default());
        for (link, toll) in self.links.iter_mut().enumerate().filter(|(link, _)| task.capacities[*link] > 0.0) {
            let full = self.level * task.capacities[link];
            // Halfway between pricing overload in relative and in absolute terms does better than either.
            toll.stiffness = self.boosts[link] * rho / full * (full / typical).powf(1.0 - power);
            toll.pressure = self.multipliers[link] + toll.stiffness * (loads[link] - full);
        }
        self.float_level(task);
    }

    pub fn boost(&mut self, task: &Task<'_>, loads: &[f64]) {
        let (up, down, cap, same) = (crate::knob("UP", 2.0), crate::knob("DOWN", 0.5), crate::knob("CAP", 1e3), crate::knob("SAME", 0.7));
        for link in 0..loads.len() {
            let excess = loads[link] - self.level * task.capacities[link];
            let excess = if (excess > 0.0 || self.multipliers[link] > 0.0) && excess.abs() > 1e-9 * loads[link] { excess } else { 0.0 };
            let before = std::mem::replace(&mut self.excesses[link], excess);
            let stuck = before != 0.0 && excess / before > same && excess / before < 1.0 / same;
            self.boosts[link] = (self.boosts[link] * if stuck { up } else { down }).clamp(1.0, cap);
        }
    }

    /// The multiplier step: what traffic pays now becomes the base for the next shifts.
    pub fn commit(&mut self, task: &Task<'_>) {
        for (toll, multiplier) in self.links.iter_mut().zip(&mut self.multipliers) {
            let price = (*multiplier + self.pace * (toll.pressure.max(0.0) - *multiplier)).max(0.0); let price = if toll.pressure <= 0.0 && price < 1e-3 * -toll.pressure { 0.0 } else { price }; toll.pressure += price - *multiplier;
            *multiplier = price;
        }
        self.float_level(task);
    }

    /// What each link charges now.
    pub fn prices(&self) -> Vec<f64> {
        self.links.iter().map(|toll| toll.pressure.max(0.0)).collect()
    }

    /// Moves a floating level to its best value, which is where the capacities are worth 1.
    pub fn float_level(&mut self, task: &Task<'_>) {
        if !self.level_floats {
            return;
        }
        let links = || self.links.iter().zip(&task.capacities).filter(|(_, capacity)| **capacity > 0.0);
        // Any lower, and one link alone would be worth more than 1.
        let alone = links().map(|(toll, capacity)| (toll.pressure - 1.0 / capacity) / (toll.stiffness * capacity));
        let least = alone.fold(-self.level / 2.0, f64::max);
        let (mut rise, mut priced_before) = (least.max(0.0), usize::MAX);
        for _ in 0..MAX_LEVEL_STEPS {
            let (mut worth, mut fall, mut priced) = (0.0, 0.0, 0);
            for (toll, capacity) in links() {
                let pressure = toll.pressure - rise * toll.stiffness * capacity;
                if pressure > 0.0 {
                    worth += pressure * capacity;
                    fall += toll.stiffness * capacity * capacity;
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
            toll.pressure -= rise * toll.stiffness * capacity;
        }
    }
}
