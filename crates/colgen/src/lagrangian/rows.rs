//! The links that the sweeps of one round keep track of, and the multiplier step on them.
//!
//! Most links of most networks have room to spare. As in row generation they are left out until they
//! could fill, which shortens every shift.

use super::difference::NO_ROW;
use super::multipliers::{Multipliers, Row};
use super::shard::Shard;
use crate::flow::pool::Pool;
use crate::task::Task;

/// Newton's method on a piecewise linear sum ends in a few steps; a late one changes little.
const MAX_LEVEL_STEPS: usize = 20;

/// The rows of one round, with their links' figures beside them.
#[derive(Debug)]
pub struct Rows {
    links: Vec<u32>,
    rows: Vec<Row>,
    multipliers: Vec<f64>,
    /// The means of the price and of the multiplier over the sweeps so far.
    means: Vec<[f64; 2]>,
    capacities: Vec<f64>,
    level: f64,
    level_floats: bool,
    /// Below this level, links that were left out would be overloaded.
    floor: f64,
}

impl Rows {
    /// The rows at `loads` of the links that are `tight`. A level that floats stays above `floor`, and its least.
    pub fn new(
        task: &Task<'_>,
        multipliers: &Multipliers,
        loads: &[f64],
        floor: f64,
        tight: impl Fn(usize) -> bool,
    ) -> Self {
        let is_kept = |&link: &usize| task.capacities[link] > 0.0 && tight(link);
        let links: Vec<u32> = (0..loads.len()).filter(is_kept).map(|link| link as u32).collect();
        let pick = |figures: &[f64]| links.iter().map(|&link| figures[link as usize]).collect();
        let row = |link: usize| Row {
            shifted: multipliers.shifted(link, loads[link] - multipliers.level * task.capacities[link]),
            penalty: multipliers.penalties[link],
        };
        let mut rows = Self {
            rows: links.iter().map(|&link| row(link as usize)).collect(),
            multipliers: pick(&multipliers.values),
            means: vec![[0.0; 2]; links.len()],
            capacities: pick(&task.capacities),
            level: multipliers.level,
            level_floats: multipliers.level_floats,
            floor: floor.max(multipliers.least_level),
            links,
        };
        rows.float_level();
        rows
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Each of `links` links' row, or [`NO_ROW`].
    pub fn by_link(&self, links: usize) -> Vec<u32> {
        let mut row_of = vec![NO_ROW; links];
        self.links.iter().zip(0..).for_each(|(&link, row)| row_of[link as usize] = row);
        row_of
    }

    /// Gives `shard` its share of each row, by its share of the `shifts` that cross the link. `row_of`
    /// is [`by_link`](Self::by_link).
    ///
    /// Shards sweep at the same time, so each sees a row's penalty divided by its share. By Jensen's
    /// inequality their moves then never do worse together than each expected alone, as in CoCoA+ (Ma and
    /// others, 2015).
    pub fn share_with(&self, shard: &mut Shard<'_>, pool: &Pool, shifts: &[f64], row_of: &[u32]) {
        let share =
            |&link: &u32| f64::from(shard.exposure[link as usize].shifts) / shifts[link as usize].max(1.0);
        shard.weights = self.links.iter().map(share).collect();
        let own = |(row, weight): (&Row, &f64)| row.penalty / weight.max(f64::EPSILON);
        shard.restrict_to(pool, row_of, self.rows.iter().zip(&shard.weights).map(own).collect());
    }

    /// Brings a shard's copy of the rows up to date.
    pub fn copy_to(&self, shard: &mut Shard<'_>) {
        shard.shifted.clear();
        shard.shifted.extend(self.rows.iter().map(|row| row.shifted));
    }

    /// Turns a shard's copy of the rows into what its sweep added to them.
    pub fn subtract_from(&self, shard: &mut Shard<'_>) {
        for ((own, row), weight) in shard.shifted.iter_mut().zip(&self.rows).zip(&shard.weights) {
            *own = weight * (*own - row.shifted);
        }
    }

    /// Adds up the shards' sweeps. Then takes a share `dual_step` of the multiplier step, by which what
    /// traffic pays now becomes the base for the next shifts. The result counts towards the means with
    /// this `weight`.
    pub fn step(&mut self, shards: &[Shard<'_>], dual_step: f64, weight: f64) {
        for shard in shards {
            self.rows.iter_mut().zip(&shard.shifted).for_each(|(row, added)| row.shifted += added);
        }
        self.float_level();
        for ((row, multiplier), mean) in self.rows.iter_mut().zip(&mut self.multipliers).zip(&mut self.means)
        {
            let price = if row.shifted > 0.0 { row.shifted } else { 0.0 };
            let next = (1.0 - dual_step) * *multiplier + dual_step * price;
            *mean = [mean[0] + weight * price, mean[1] + weight * next];
            row.shifted += next - std::mem::replace(multiplier, next);
        }
        self.float_level();
    }

    /// The mean price of each of `links` links.
    pub fn mean_prices(&self, links: usize) -> Vec<f64> {
        let mut prices = vec![0.0; links];
        self.links.iter().zip(&self.means).for_each(|(&link, mean)| prices[link as usize] = mean[0]);
        prices
    }

    /// Replaces the multipliers by their means.
    pub fn restart(&mut self) {
        self.multipliers.iter_mut().zip(&self.means).for_each(|(multiplier, mean)| *multiplier = mean[1]);
    }

    /// Writes the multipliers and the level back.
    pub fn store(&self, multipliers: &mut Multipliers) {
        multipliers.level = self.level;
        for (&link, value) in self.links.iter().zip(&self.multipliers) {
            multipliers.values[link as usize] = *value;
        }
    }

    /// Moves a floating level to its best value, which is where the capacities are worth 1.
    fn float_level(&mut self) {
        if !self.level_floats {
            return;
        }
        let links = || self.rows.iter().zip(&self.capacities);
        // Any lower, and one link alone would be worth more than 1.
        let alone = links().map(|(row, capacity)| (row.shifted - 1.0 / capacity) / (row.penalty * capacity));
        let least = alone.fold((-self.level / 2.0).max(self.floor - self.level), f64::max);
        let (mut rise, mut priced_before) = (least.max(0.0), usize::MAX);
        for _ in 0..MAX_LEVEL_STEPS {
            let (mut worth, mut fall, mut priced) = (0.0, 0.0, 0);
            for (row, capacity) in links() {
                let shifted = row.shifted - rise * row.penalty * capacity;
                if shifted > 0.0 {
                    worth += shifted * capacity;
                    fall += row.penalty * capacity * capacity;
                    priced += 1;
                }
            }
            if std::mem::replace(&mut priced_before, priced) == priced {
                break;
            }
            rise = (rise + (worth - 1.0) / fall).max(least);
        }
        self.level += rise;
        for (row, capacity) in self.rows.iter_mut().zip(&self.capacities) {
            row.shifted -= rise * row.penalty * capacity;
        }
    }
}
