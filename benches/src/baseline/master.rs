//! The path LP with all its rows: one per link, one per demand and one per average-delay limit.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use anyhow::{Result, ensure};

use super::NO_FLOW;
use super::highs::{Lp, Variables};
use super::scaled::{Column, Scaled};

/// The first cost of a unit of required traffic that is not carried: that of a long path. A low one
/// keeps the early prices small, which saves many pivots.
const FIRST_PENALTY: f64 = 20.0;
/// A penalty that is still paid grows by this factor: gently, for the same reason.
const PENALTY_GROWTH: f64 = 2.0;
/// Beside a greater penalty, the real costs would be lost in HiGHS's tolerances.
const MAX_PENALTY: f64 = 1e8;
/// HiGHS's default tolerance on rows and reduced costs: less than this is noise.
pub const LP_TOLERANCE: f64 = 1e-7;

/// The duals of the three kinds of row.
pub struct Prices {
    /// Per link; not negative.
    pub links: Vec<f64>,
    /// Per commodity: a path that costs less than this improves the master.
    pub demands: Vec<f64>,
    /// Per commodity and ms over its average limit; not negative.
    pub delays: Vec<f64>,
}

/// The optimum over the columns so far.
pub struct Optimum {
    /// Penalties included.
    pub cost: f64,
    /// Whether every required rate is carried.
    pub is_feasible: bool,
    pub prices: Prices,
}

pub struct Master<'a> {
    scaled: &'a Scaled<'a>,
    lp: Lp,
    delay_rows: Vec<Option<usize>>,
    /// The LP's first variables stand in for required traffic, at the cost `penalty`.
    shortfalls: usize,
    penalty: f64,
    /// Hashes of the columns, so that rounding cannot offer one for ever.
    known: HashSet<u64>,
}

impl<'a> Master<'a> {
    pub fn new(scaled: &'a Scaled<'a>) -> Result<Self> {
        let Scaled { commodities, capacities, congestion_cost, .. } = scaled;
        let at_most = |ceiling: f64| f64::NEG_INFINITY..=ceiling;
        let ceiling = |capacity: &f64| if congestion_cost.is_some() { 0.0 } else { *capacity };
        let mut rows: Vec<_> = capacities.iter().map(ceiling).map(at_most).collect();
        rows.extend(
            commodities.iter().map(|it| if it.least > 0.0 { it.least..=it.most } else { at_most(it.most) }),
        );
        let mut add_delay_row = |_| {
            rows.push(at_most(0.0));
            rows.len() - 1
        };
        let delay_rows = commodities.iter().map(|it| it.average_limit.map(&mut add_delay_row)).collect();

        let (mut variables, mut shortfalls) = (Variables::default(), 0);
        if let Some(cost) = congestion_cost {
            // Capacity is no limit here, so any one path carries a whole demand.
            variables.push(*cost, capacities.iter().map(|capacity| -capacity).enumerate());
        } else {
            for (index, _) in commodities.iter().enumerate().filter(|(_, it)| it.least > 0.0) {
                variables.push(FIRST_PENALTY, [(capacities.len() + index, 1.0)]);
                shortfalls += 1;
            }
        }
        let mut lp = Lp::new(rows.into_iter())?;
        lp.add(&variables)?;
        Ok(Self { scaled, lp, delay_rows, shortfalls, penalty: FIRST_PENALTY, known: HashSet::new() })
    }

    /// Adds the columns that are new, and says whether any was.
    pub fn add(&mut self, columns: &[Column]) -> Result<bool> {
        let (mut variables, known_before) = (Variables::default(), self.known.len());
        for column in columns {
            if !self.known.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(column)) {
                continue;
            }
            let (commodity, delay) =
                (&self.scaled.commodities[column.commodity], self.scaled.delay(&column.links));
            let excess = commodity.average_limit.map(|limit| (delay - limit) / self.scaled.delay_unit);
            let entries = (column.links.iter().map(|link| (link.index(), 1.0)))
                .chain([(self.scaled.capacities.len() + column.commodity, 1.0)])
                .chain(self.delay_rows[column.commodity].zip(excess));
            variables.push(commodity.delay_cost * delay - commodity.worth, entries);
        }
        self.lp.add(&variables)?;
        Ok(self.known.len() > known_before)
    }

    pub fn solve(&mut self) -> Result<Optimum> {
        let vertex = self.lp.solve()?;
        let (links, rest) = vertex.duals.split_at(self.scaled.capacities.len());
        let price = |dual: f64| if dual < 0.0 { -dual } else { 0.0 };
        let delay_price = |row: usize| price(vertex.duals[row]) / self.scaled.delay_unit;
        let prices = Prices {
            links: links.iter().copied().map(price).collect(),
            demands: rest[..self.delay_rows.len()].to_vec(),
            delays: self.delay_rows.iter().map(|row| row.map_or(0.0, delay_price)).collect(),
        };
        let is_feasible = vertex.values[..self.shortfalls].iter().all(|unserved| *unserved <= LP_TOLERANCE);
        Ok(Optimum { cost: vertex.cost, is_feasible, prices })
    }

    /// Makes it dearer to leave required traffic uncarried.
    pub fn raise_penalty(&mut self) -> Result<()> {
        self.penalty *= PENALTY_GROWTH;
        ensure!(self.penalty <= MAX_PENALTY, NO_FLOW);
        self.lp.set_leading_costs(self.shortfalls, self.penalty)
    }
}
