//! Columns with traffic on them.

use flowbound_model::tolerance::SPECK;
use flowbound_model::{Path, Routing};

use crate::flow::pool::{Arena, Column, Pool};
use crate::task::{Aim, Commodity, DelayRule, Task};

/// A figure of this many digits is a round one,
const ROUND_DIGITS: i32 = 9;
/// and an LP's arithmetic moves it by up to this share.
const DISTURBANCE: f64 = 1e-13;

/// A pool and the rate on each of its columns. It may overload links.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The columns.
    pub pool: Pool,
    /// One per column.
    pub flows: Vec<f64>,
}

impl Plan {
    /// Builds a plan demand by demand: `fill` adds each one's columns.
    pub fn build(arena: Arena, demands: usize, mut fill: impl FnMut(usize, &mut Self)) -> Self {
        let mut plan = Self { pool: Pool::new(arena), flows: Vec::new() };
        for demand in 0..demands {
            fill(demand, &mut plan);
            plan.pool.close_demand();
        }
        plan
    }

    /// No columns.
    pub fn empty(demands: usize) -> Self {
        Self::build(Arena::default(), demands, |_, _| {})
    }

    /// Adds a column to the demand that is being built.
    pub fn push(&mut self, column: Column, flow: f64) {
        self.pool.columns.push(column);
        self.flows.push(flow);
    }

    /// A copy of just the columns of `pool` that carry some of `flows`.
    pub fn carrying(pool: &Pool, flows: &[f64]) -> Self {
        Self::build(Arena::default(), pool.demands(), |demand, plan| {
            for at in pool.of(demand).filter(|&at| flows[at] > 0.0) {
                let column = plan.pool.arena.import(&pool.arena, &pool.columns[at]);
                plan.push(column, flows[at]);
            }
        })
    }

    /// The plan that carries `flow`, which lists each demand's paths fastest first. Traffic that the
    /// task's limits have no place for is left out.
    pub fn from_flow(flow: &[Routing], task: &Task<'_>) -> Self {
        Self::build(Arena::default(), flow.len(), |demand, plan| {
            let commodity = &task.commodities[demand];
            let store = |path: &Path| (plan.pool.arena.store(&path.links, path.delay), path.rate);
            let (mut fast, slow): (Vec<_>, Vec<_>) =
                flow[demand].paths.iter().map(store).partition(|(route, _)| commodity.allows(route.delay));
            for (slow_route, mut unpaired) in slow.into_iter().filter(|_| task.rule == DelayRule::Average) {
                for (route, spare) in fast.iter_mut().filter(|(route, _)| route.delay < commodity.limit) {
                    let blend = Column::blend(*route, slow_route, commodity.limit);
                    let paired = (unpaired / blend.slow_share).min(*spare / (1.0 - blend.slow_share));
                    if paired > SPECK * flow[demand].rate {
                        plan.push(blend, paired);
                        unpaired -= paired * blend.slow_share;
                        *spare -= paired * (1.0 - blend.slow_share);
                    }
                }
            }
            for (route, rate) in fast.into_iter().filter(|(_, rate)| *rate > SPECK * flow[demand].rate) {
                plan.push(Column::single(route), rate);
            }
        })
    }

    /// Each demand's paths, with blends taken apart and specks cleared.
    pub fn to_flow(&self) -> Vec<Routing> {
        (0..self.pool.demands()).map(|demand| self.routing(demand)).collect()
    }

    fn routing(&self, demand: usize) -> Routing {
        let mut paths: Vec<Path> = Vec::new();
        for at in self.pool.of(demand).filter(|&at| self.flows[at] > 0.0) {
            for (route, share) in self.pool.columns[at].parts() {
                let (links, rate) = (self.pool.arena.links(route), share * self.flows[at]);
                match paths.iter_mut().find(|path| path.links == links) {
                    Some(path) => path.rate += rate,
                    None => paths.push(Path::new(rate, route.delay, links.to_vec())),
                }
            }
        }
        let speck = SPECK * self.rate(demand);
        paths.retain(|path| path.rate > speck);
        paths.iter_mut().for_each(|path| path.rate = undisturbed(path.rate));
        Routing::new(paths)
    }

    /// A demand's rate.
    pub fn rate(&self, demand: usize) -> f64 {
        self.flows[self.pool.of(demand)].iter().sum()
    }

    /// Each link's load.
    pub fn loads(&self, task: &Task<'_>) -> Vec<f64> {
        self.pool.loads(&self.flows, task.capacities.len())
    }

    /// The same plan with just the columns that `task` allows, charged as it charges them.
    pub fn restricted_to(mut self, task: &Task<'_>) -> Self {
        Self::build(std::mem::take(&mut self.pool.arena), self.pool.demands(), |demand, plan| {
            let commodity = &task.commodities[demand];
            for at in self.pool.of(demand).filter(|_| commodity.most > 0.0) {
                if let Some(column) = within_limit(self.pool.columns[at], commodity) {
                    plan.push(
                        Column { cost: commodity.charge.value(column.delay()), ..column },
                        self.flows[at],
                    );
                }
            }
        })
    }

    /// The columns that `keep` accepts by position, then each demand's `new` ones with no traffic.
    /// `new` is in demand order, and `arena` holds its links.
    pub fn merged(mut self, arena: &Arena, new: &[(usize, Column)], keep: impl Fn(usize) -> bool) -> Self {
        let mut new = new.iter().peekable();
        let mut plan =
            Self::build(std::mem::take(&mut self.pool.arena), self.pool.demands(), |demand, plan| {
                for at in self.pool.of(demand).filter(|&at| keep(at)) {
                    plan.push(self.pool.columns[at], self.flows[at]);
                }
                while let Some((_, column)) = new.next_if(|(owner, _)| *owner == demand) {
                    let column = plan.pool.arena.import(arena, column);
                    plan.push(column, 0.0);
                }
            });
        plan.pool.compact();
        plan
    }

    /// The same traffic, with the columns of `other` that this plan lacks as idle alternatives.
    pub fn with_columns_of(self, other: &Pool) -> Self {
        let same = |ours: &Column, theirs: &Column| {
            ours.slow_share == theirs.slow_share
                && self.pool.arena.links(ours.fast) == other.arena.links(theirs.fast)
                && self.pool.arena.links(ours.slow) == other.arena.links(theirs.slow)
        };
        let lacking: Vec<_> = (0..other.demands())
            .flat_map(|demand| other.of(demand).map(move |at| (demand, other.columns[at])))
            .filter(|(demand, theirs)| !self.pool.of(*demand).any(|at| same(&self.pool.columns[at], theirs)))
            .collect();
        self.merged(&other.arena, &lacking, |_| true)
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
pub fn value(task: &Task<'_>, pool: &Pool, flows: &[f64], loads: &[f64]) -> f64 {
    let net_cost = |(demand, commodity): (usize, &Commodity<'_>)| {
        let charges: f64 = pool.of(demand).map(|at| pool.columns[at].cost * flows[at]).sum();
        charges - commodity.gain.value(flows[pool.of(demand)].iter().sum())
    };
    match task.aim {
        Aim::Cost => task.constant + task.commodities.iter().enumerate().map(net_cost).sum::<f64>(),
        Aim::Congestion => task.congestion(loads),
    }
}

/// A round figure that arithmetic has disturbed, such as 40.99999999999999, put back; any other as it is.
fn undisturbed(rate: f64) -> f64 {
    let scale = 10_f64.powi(ROUND_DIGITS - rate.log10().ceil() as i32);
    let round = (rate * scale).round() / scale;
    if (round - rate).abs() <= DISTURBANCE * rate { round } else { rate }
}

/// The column, with less on its slow path if the limit has tightened; `None` if that is not enough.
fn within_limit(column: Column, commodity: &Commodity<'_>) -> Option<Column> {
    if commodity.allows(column.delay()) {
        Some(column)
    } else if column.fast.delay < commodity.limit * (1.0 - SPECK) {
        Some(Column::blend(column.fast, column.slow, commodity.limit))
    } else {
        commodity.allows(column.fast.delay).then(|| Column::single(column.fast))
    }
}
