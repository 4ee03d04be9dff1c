//! Several link lengths at once: price + slope × delay, at a few slopes.
//!
//! Distances under them bound what any path within any delay limit can cost, so one table per source
//! guides the searches of all its demands.

use super::graph::Hop;

/// One figure per lane.
pub type Lanes<const K: usize> = [f64; K];

/// Lanes for tasks with delay limits or unequal charges: one cache line a vertex.
pub const WIDE: usize = 8;

/// Lanes where paths are too short for trade-offs to matter: the least slope, and delay.
pub const NARROW: usize = 2;

/// Lowers `best` to `a + b` in each lane where that is less.
#[inline(always)]
pub fn relax<const K: usize>(best: &mut Lanes<K>, a: &Lanes<K>, b: &Lanes<K>) {
    *best = std::array::from_fn(|lane| {
        let sum = a[lane] + b[lane];
        // Unlike `f64::min`, this is one vector instruction.
        if sum < best[lane] { sum } else { best[lane] }
    });
}

/// What each lane measures: Lagrange multipliers on delay. With more than one lane, the last is pure delay.
#[derive(Clone, Copy, Debug)]
pub struct DelayMultipliers<const K: usize> {
    /// The price of a millisecond in each lane, rising; the delay lane's entry is 1.
    pub slopes: Lanes<K>,
}

impl<const K: usize> DelayMultipliers<K> {
    /// The lanes that include link prices.
    pub const PRICED: usize = if K == 1 { 1 } else { K - 1 };

    /// Lane 0 at `base`, and the other priced lanes above it by geometric steps from `low` to `high`.
    pub fn new(base: f64, low: f64, high: f64) -> Self {
        let ratio = if low > 0.0 { high / low } else { 1.0 };
        Self {
            slopes: std::array::from_fn(|lane| match lane {
                0 => base,
                _ if lane == Self::PRICED => 1.0,
                _ => base + low * ratio.powf((lane - 1) as f64 / (Self::PRICED - 2) as f64),
            }),
        }
    }

    /// A link's length in each lane.
    #[inline]
    pub fn length(&self, hop: &Hop, prices: &[f64]) -> Lanes<K> {
        let price = prices[hop.link.index()];
        std::array::from_fn(|lane| {
            self.slopes[lane] * hop.delay + if lane < Self::PRICED { price } else { 0.0 }
        })
    }

    /// The same for one lane.
    #[inline]
    pub fn length_in(&self, lane: usize, hop: &Hop, prices: &[f64]) -> f64 {
        self.slopes[lane] * hop.delay + if lane < Self::PRICED { prices[hop.link.index()] } else { 0.0 }
    }

    /// The least delay that `distances` shows; 0 without a delay lane.
    #[inline]
    pub fn least_delay(distances: &Lanes<K>) -> f64 {
        distances.get(Self::PRICED).copied().unwrap_or(0.0)
    }

    /// Two lanes, and weights on them, that bound the distance at `slope` from below. It holds because a
    /// distance is concave in the slope.
    pub fn between(&self, slope: f64) -> [(usize, f64); 2] {
        let above = self.slopes[..Self::PRICED].partition_point(|&lane| lane <= slope);
        let below = above.saturating_sub(1);
        let excess = slope - self.slopes[below];
        if above == 0 {
            [(0, slope / self.slopes[0]), (0, 0.0)]
        } else if above < Self::PRICED {
            let share = excess / (self.slopes[above] - self.slopes[below]);
            [(below, 1.0 - share), (above, share)]
        } else if K > 1 {
            [(below, 1.0), (Self::PRICED, excess)]
        } else {
            [(0, 1.0), (0, 0.0)]
        }
    }
}

impl DelayMultipliers<1> {
    /// With no link prices, this measures delay.
    pub const DELAY: Self = Self { slopes: [1.0] };
}
