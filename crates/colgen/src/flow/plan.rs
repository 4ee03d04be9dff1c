//! Columns with traffic on them.

use super::column::Column;
use super::pool::{NewColumns, Pool};
use crate::parallel::Threads;
use crate::paths::arena::Arena;
use crate::paths::network::Network;
use crate::task::{Aim, Task};

/// A pool and the rate on each of its columns. It may overload links.
#[derive(Clone, Debug)]
pub struct Plan {
    pub pool: Pool,
    /// One per column.
    pub flows: Vec<f64>,
}

impl Plan {
    /// Builds a plan demand by demand: `fill` adds each one's columns.
    pub fn build(arena: Arena, demands: usize, mut fill: impl FnMut(usize, &mut Self)) -> Self {
        let mut starts = Vec::with_capacity(demands + 1);
        starts.push(0);
        let mut plan = Self { pool: Pool { arena, columns: Vec::new(), starts }, flows: Vec::new() };
        for demand in 0..demands {
            fill(demand, &mut plan);
            plan.pool.starts.push(plan.flows.len());
        }
        plan
    }

    /// No columns.
    pub fn empty(network: &Network) -> Self {
        Self::build(network.arena.sibling(0), network.topology.demands(), |_, _| {})
    }

    /// Adds a column to the demand that is being built.
    pub fn push(&mut self, column: Column, flow: f64) {
        self.pool.columns.push(column);
        self.flows.push(flow);
    }

    /// A copy of just the columns of `pool` that carry some of `flows`.
    pub fn carrying(pool: &Pool, flows: &[f64]) -> Self {
        Self::build(pool.arena.sibling(0), pool.demands(), |demand, plan| {
            for at in pool.of(demand).filter(|&at| flows[at] > 0.0) {
                let column = pool.columns[at].copied(&pool.arena, &mut plan.pool.arena);
                plan.push(column, flows[at]);
            }
        })
    }

    /// A demand's rate.
    #[inline]
    pub fn rate(&self, demand: usize) -> f64 {
        self.flows[self.pool.of(demand)].iter().sum()
    }

    /// Each demand's rate.
    pub fn rates(&self) -> Vec<f64> {
        (0..self.pool.demands()).map(|demand| self.rate(demand)).collect()
    }

    /// Each link's load.
    pub fn loads(&self, task: &Task<'_>, threads: &Threads) -> Vec<f64> {
        self.pool.loads(&self.flows, task.capacities.len(), threads)
    }

    /// The plan as a starting point for `task`: the columns that it allows, charged as it charges them,
    /// at rates that it allows. A demand with no column left gets its fastest path, and a pinned one keeps its
    /// columns even while it carries nothing.
    pub fn adapted_to(mut self, task: &Task<'_>, network: &Network) -> Self {
        let arena = std::mem::take(&mut self.pool.arena);
        let mut plan = Self::build(arena, self.pool.demands(), |demand, plan| {
            let (commodity, before) = (&task.commodities[demand], plan.flows.len());
            for at in self.pool.of(demand).filter(|_| commodity.is_live() || commodity.rules.is_pinned) {
                if let Some(column) = self.pool.columns[at].within_rules_of(commodity) {
                    plan.push(column.charged_to(commodity), self.flows[at]);
                }
            }
            if plan.flows.len() == before && commodity.is_live() {
                let fastest = plan.pool.arena.import(&network.arena, network.fastest(demand));
                plan.push(Column::single(fastest).charged_to(commodity), 0.0);
            }
        });
        fit_rates(task, &plan.pool, &mut plan.flows);
        plan
    }

    /// Drops the columns that `keep` rejects, by their position and flow.
    pub fn retain(&mut self, keep: impl Fn(usize, f64) -> bool) {
        let (mut at, mut kept) = (0, 0);
        for end in &mut self.pool.starts[1..] {
            while at < *end {
                if keep(at, self.flows[at]) {
                    (self.pool.columns[kept], self.flows[kept]) = (self.pool.columns[at], self.flows[at]);
                    kept += 1;
                }
                at += 1;
            }
            *end = kept;
        }
        self.pool.columns.truncate(kept);
        self.flows.truncate(kept);
        self.pool.compact();
    }

    /// Adds idle columns, each after those that its demand has.
    pub fn insert<'n>(&mut self, batches: impl IntoIterator<Item = &'n NewColumns>) {
        self.insert_beside(batches, &mut []);
    }

    /// The same, keeping `other` flows on the pool in step.
    pub fn insert_beside<'n>(
        &mut self,
        batches: impl IntoIterator<Item = &'n NewColumns>,
        other: &mut [&mut Vec<f64>],
    ) {
        let Self { pool: Pool { arena, columns, starts }, flows } = self;
        let mut new = Vec::new();
        for batch in batches {
            new.extend(batch.columns.iter().map(|(demand, it)| (*demand, it.copied(&batch.arena, arena))));
        }
        new.sort_by_key(|(demand, _)| *demand);
        let places: Vec<usize> = new.iter().map(|(demand, _)| starts[demand + 1]).collect();
        insert_at(columns, &places, |number| new[number].1);
        insert_at(flows, &places, |_| 0.0);
        other.iter_mut().for_each(|flows| insert_at(flows, &places, |_| 0.0));
        let mut before = 0;
        for (demand, start) in starts.iter_mut().enumerate() {
            before += new[before..].iter().take_while(|(owner, _)| *owner < demand).count();
            *start += before;
        }
    }

    /// The same traffic, with the columns of `other` that this plan lacks as idle alternatives.
    pub fn with_columns_of(mut self, other: &Pool) -> Self {
        self.insert([&self.pool.lacking(other)]);
        self
    }
}

/// Inserts `new(n)` before the old position `places[n]`, which rise. Each old item moves once.
fn insert_at<T: Copy + Default>(items: &mut Vec<T>, places: &[usize], new: impl Fn(usize) -> T) {
    let mut unmoved = items.len();
    // Doubling would leave a large pool with as much again unused.
    items.reserve_exact(if items.capacity() < unmoved + places.len() {
        places.len() + unmoved / 8
    } else {
        0
    });
    items.resize(unmoved + places.len(), T::default());
    for (number, &place) in places.iter().enumerate().rev() {
        items.copy_within(place..unmoved, place + number + 1);
        (items[place + number], unmoved) = (new(number), place);
    }
}

/// Scales each demand's `flows` into the range of rates that `task` allows it.
pub fn fit_rates(task: &Task<'_>, pool: &Pool, flows: &mut [f64]) {
    for (demand, commodity) in task.commodities.iter().enumerate() {
        let flows = &mut flows[pool.of(demand)];
        let rate: f64 = flows.iter().sum();
        let wanted = rate.clamp(commodity.least, commodity.most);
        match flows {
            _ if wanted == rate => {}
            [only] => *only = wanted,
            _ if rate > 0.0 => flows.iter_mut().for_each(|flow| *flow *= wanted / rate),
            [first, ..] => *first = wanted,
            [] => {}
        }
    }
}

/// The objective of `task` for `flows` on `pool`, which cause `loads`.
pub fn value(task: &Task<'_>, pool: &Pool, flows: &[f64], loads: &[f64], threads: &Threads) -> f64 {
    let net_cost = |demand: usize| {
        let charges: f64 = pool.of(demand).map(|at| pool.columns[at].cost * flows[at]).sum();
        charges - task.commodities[demand].gain.value(flows[pool.of(demand)].iter().sum())
    };
    match task.aim {
        Aim::Cost => task.constant + threads.sum(pool.demands(), net_cost),
        Aim::Congestion => task.congestion(loads),
    }
}
