//! Link prices that follow the load: an augmented Lagrangian on the capacities.
//!
//! A link's price is max(0, multiplier + stiffness × (load − level × capacity)).

use crate::task::{Aim, Task};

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

impl Toll {
    /// What a unit of traffic pays.
    #[inline(always)]
    pub fn price(self) -> f64 {
        if self.pressure > 0.0 { self.pressure } else { 0.0 }
    }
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
}

impl Tolls {
    /// Tolls that start from `prices`. They follow no load until [`tune`](Self::tune).
    pub fn new(prices: Vec<f64>, level: f64) -> Self {
        Self { links: vec![Toll::default(); prices.len()], multipliers: prices, level }
    }

    /// Sets the pressures from exact `loads`. An overload of 100% will add `rho` to a link's price.
    pub fn tune(&mut self, task: &Task<'_>, loads: &[f64], rho: f64) {
        let power = crate::knob("POW", 1.0);
        let own = crate::knob("OWN", 0.0);
        let mean = loads.iter().sum::<f64>() / loads.len() as f64;
        for (link, toll) in self.links.iter_mut().enumerate().filter(|(link, _)| task.capacities[*link] > 0.0)
        {
            let full = self.level * task.capacities[link];
            toll.stiffness = (rho + own * self.multipliers[link]) / full * (full / mean).powf(1.0 - power);
            toll.pressure = self.multipliers[link] + toll.stiffness * (loads[link] - full);
        }
        self.balance(task);
    }

    /// The multiplier step: what traffic pays now becomes the base for the next shifts.
    pub fn commit(&mut self, task: &Task<'_>) {
        self.balance(task);
        let step = crate::knob("STEP", 1.0);
        for (toll, multiplier) in self.links.iter_mut().zip(&mut self.multipliers) {
            let price = (*multiplier + step * (toll.price() - *multiplier)).max(0.0);
            toll.pressure += price - *multiplier;
            *multiplier = price;
        }
        self.balance(task);
    }

    /// What each link charges now.
    pub fn prices(&self) -> Vec<f64> {
        self.links.iter().map(|toll| toll.price()).collect()
    }

    /// Under [`Aim::Congestion`] the level is a variable too, and is best where the capacities are worth 1.
    pub fn balance(&mut self, task: &Task<'_>) {
        if task.aim != Aim::Congestion {
            return;
        }
        let links = || self.links.iter().zip(&task.capacities).filter(|(_, capacity)| **capacity > 0.0);
        // Starting where some link is priced, Newton's method cannot stall on the flat part.
        let mut rise = links()
            .map(|(toll, capacity)| (toll.pressure - 1.0 / capacity) / (toll.stiffness * capacity))
            .fold(f64::NEG_INFINITY, f64::max);
        let (mut guess, mut last_count) = (rise.max(0.0), usize::MAX);
        for _ in 0..MAX_LEVEL_STEPS {
            let (mut worth, mut fall, mut count) = (0.0, 0.0, 0);
            for (toll, capacity) in links() {
                let pressure = toll.pressure - guess * toll.stiffness * capacity;
                if pressure > 0.0 {
                    (worth, fall, count) =
                        (worth + pressure * capacity, fall + toll.stiffness * capacity * capacity, count + 1);
                }
            }
            if count == last_count {
                break;
            }
            last_count = count;
            guess = if count == 0 { rise } else { (guess + (worth - 1.0) / fall).max(rise) };
        }
        rise = guess;
        self.level += rise;
        for (toll, capacity) in self.links.iter_mut().zip(&task.capacities) {
            toll.pressure -= rise * toll.stiffness * capacity;
        }
    }
}
