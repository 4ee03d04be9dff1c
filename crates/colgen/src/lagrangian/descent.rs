//! Solves the restricted master approximately: a sweep of coordinate descent, then a multiplier step, and
//! again.
//!
//! Flows and prices circle the optimum as they approach it. So a long descent ends by restarting from
//! their means, as PDLP does (Applegate and others, 2021).

use super::active_set::{ActiveSetTolerances, Selection};
use super::multipliers::Multipliers;
use super::rows::Rows;
use super::shard::Shard;
use crate::context::Context;
use crate::control::interrupt::Interrupt;
use crate::flow::pool::Pool;
use crate::task::Task;

/// How one descent goes.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub sweeps: usize,
    /// One sweep in this many takes every shift.
    pub shrinking_period: usize,
    /// The share of a full multiplier step that follows each.
    pub dual_step: f64,
    pub tolerances: ActiveSetTolerances,
}

/// Flows on a pool, with their loads, and the multipliers that price them.
#[derive(Debug)]
pub struct Iterate<'i> {
    pub pool: &'i Pool,
    pub flows: &'i mut [f64],
    pub loads: &'i mut [f64],
    pub multipliers: &'i mut Multipliers,
}

/// What a descent leaves besides a better iterate.
#[derive(Debug)]
pub struct Descended {
    /// The link prices, averaged over the sweeps.
    pub prices: Vec<f64>,
    /// The positions of the columns that were idle and far from a tie.
    pub stale: Vec<usize>,
}

/// Descends on one task's augmented Lagrangian.
#[derive(Debug)]
pub struct Descent<'a> {
    context: &'a Context<'a>,
    task: &'a Task<'a>,
    shards: Vec<Shard<'a>>,
    /// The terms of the last descent for each row, which sets how many shards the next one is worth.
    terms_per_row: f64,
    mean_rate: f64,
    /// Terms visited so far.
    pub work: u64,
}

impl<'a> Descent<'a> {
    pub fn new(context: &'a Context<'a>, task: &'a Task<'a>) -> Self {
        let live = || task.commodities.iter().filter(|it| it.is_live());
        let mean_rate = live().map(|it| it.most).sum::<f64>() / live().count() as f64;
        let terms_per_row = live().count() as f64 * context.network.mean_hops / task.capacities.len() as f64;
        Self { context, task, shards: Vec::new(), terms_per_row, mean_rate, work: 0 }
    }

    /// Improves `iterate`, until the sweeps are done or the solve is interrupted.
    pub fn run(&mut self, iterate: Iterate<'_>, pace: Pace, interrupt: Interrupt<'_>) -> Descended {
        let Context { threads, params, .. } = self.context;
        iterate.multipliers.tune(self.task, iterate.loads);
        if iterate.multipliers.level_floats {
            // The level settles first, because it decides which links are tight.
            Rows::new(self.task, iterate.multipliers, iterate.loads, 0.0, |_| true)
                .store(iterate.multipliers);
        }
        let (mut rows, stale) = self.select(&iterate, pace.tolerances);
        let (restarts, weight) = (pace.sweeps >= params.lagrangian.restart_sweeps, 1.0 / pace.sweeps as f64);
        let mut swept = 0;
        while swept < pace.sweeps && interrupt.requested().is_none() {
            threads.map(&mut self.shards, |shard| {
                rows.copy_to(shard);
                shard.sweep(swept % pace.shrinking_period == 0);
                rows.subtract_from(shard);
                if restarts {
                    shard.add_to_means(weight);
                }
            });
            rows.step(&self.shards, pace.dual_step, weight);
            swept += 1;
        }
        if restarts && swept == pace.sweeps {
            self.shards.iter_mut().for_each(Shard::restart);
            rows.restart();
        }
        let terms: usize = self.shards.iter().map(Shard::terms).sum();
        self.terms_per_row = terms as f64 / rows.len() as f64;
        self.work += (pace.sweeps * (terms + rows.len())) as u64;
        rows.store(iterate.multipliers);
        let prices = rows.mean_prices(iterate.loads.len());
        self.store_flows(iterate);
        if self.is_huge() {
            self.shards.clear();
        }
        Descended { prices, stale }
    }

    /// Fills the shards with the active set, and finds the rows that it needs.
    fn select(&mut self, iterate: &Iterate<'_>, tolerances: ActiveSetTolerances) -> (Rows, Vec<usize>) {
        let (Self { context, task, mean_rate, .. }, Iterate { pool, flows, loads, multipliers }) =
            (&*self, iterate);
        let (task, threads, params, links) =
            (*task, &context.threads, &context.params.lagrangian, loads.len());
        let price = |link: usize| {
            multipliers.shifted(link, loads[link] - multipliers.level * task.capacities[link]).max(0.0)
        };
        let prices: Vec<f64> = (0..links).map(price).collect();
        let (service, mean_rate) = (context.service.get(), *mean_rate);
        let selection =
            Selection { task, pool, flows, prices: &prices, service, tolerances, mean_rate, params };

        let worth = (self.terms_per_row / params.terms_per_row_and_shard) as usize;
        let least = if pool.demands() < params.least_demands_to_shard { 1 } else { params.least_shards };
        let count = 1 << worth.clamp(least, params.most_shards.max(least)).ilog2();
        let is_huge = self.is_huge();
        self.shards.resize_with(count, Shard::default);
        let (demands, stripe) = (pool.demands(), pool.demands().div_ceil(count * params.stripes).max(1));
        let stale = threads.map(self.shards.iter_mut().enumerate(), |(number, shard)| {
            shard.clear(links);
            let starts = (number * stripe..demands).step_by(count * stripe);
            let stale =
                selection.add_shifts(starts.flat_map(|start| start..demands.min(start + stripe)), shard);
            if is_huge {
                shard.shrink_to_fit();
            }
            stale
        });

        let (mut shifts, mut inflow) = (vec![0.0; links], vec![0.0; links]);
        for (link, exposure) in self.shards.iter().flat_map(|shard| shard.exposure.iter().enumerate()) {
            shifts[link] += f64::from(exposure.shifts);
            inflow[link] += f64::from(exposure.inflow);
        }
        let fall = if multipliers.level_floats { params.level_fall } else { 1.0 };
        let lowest_level = (fall * multipliers.level).max(multipliers.least_level);
        let could_fill = |link: usize| {
            let likely = loads[link] + params.likely_inflow * inflow[link];
            multipliers.values[link] > 0.0
                || likely > params.nearly_full * lowest_level * task.capacities[link]
        };
        let rows = Rows::new(task, multipliers, loads, lowest_level, could_fill);
        let row_of = rows.by_link(links);
        threads.map(&mut self.shards, |shard| {
            rows.share_with(shard, pool, &shifts, &row_of);
            if is_huge {
                shard.free_differences();
            }
        });
        (rows, stale.concat())
    }

    fn is_huge(&self) -> bool {
        self.task.commodities.len() > self.context.params.lagrangian.most_demands_to_keep_memory
    }

    fn store_flows(&self, Iterate { pool, flows, loads, .. }: Iterate<'_>) {
        let changes = self.context.threads.map(&self.shards, |shard| {
            let mut change = vec![0.0; loads.len()];
            for (at, flow) in shard.flows().filter(|&(at, flow)| flow != flows[at]) {
                pool.visit(at, |link, share| change[link] += share * (flow - flows[at]));
            }
            change
        });
        for (shard, change) in self.shards.iter().zip(changes) {
            shard.flows().for_each(|(at, flow)| flows[at] = flow);
            loads.iter_mut().zip(change).for_each(|(load, change)| *load += change);
        }
    }
}
