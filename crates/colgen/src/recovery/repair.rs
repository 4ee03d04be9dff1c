//! Feasibility repair: turns a flow that slightly overloads links into one that carries a little less.

use flowbound_model::tolerance::SPECK;

use super::drop_tolerance::DropTolerance;
use crate::context::Context;
use crate::flow::pool::Pool;
use crate::task::{Aim, Task};
use crate::tolerance::SUM_ROUNDING;

/// A curved utility is cut by at most these shares in successive passes, so that the loss is spread
/// over many demands while it is still cheap for each.
const CURVED_CUTS: [f64; 6] = [0.003, 0.03, 0.3, 0.9, 0.999, 1.0];

/// Cuts the traffic that is worth least from overloaded links, never below a demand's least rate, and
/// gives the room that this frees elsewhere to the traffic that is worth most. Links may stay overloaded
/// where nothing can be cut.
///
/// Optional traffic gets none of the tolerance on a capacity but a load's own rounding: behind a link that
/// required rates fill, a demand could live on the rest.
pub fn cut_overloads(
    context: &Context<'_>,
    task: &Task<'_>,
    pool: &Pool,
    flows: &mut [f64],
    prices: &[f64],
    drop_tolerance: DropTolerance,
) {
    if task.aim == Aim::Congestion || task.commodities.iter().all(|it| it.least == it.most) {
        return;
    }
    DropTolerance::NONE.clear(task, pool, flows);
    let loads = pool.loads(flows, task.capacities.len(), &context.threads);
    if task.congestion(&loads) <= 1.0 + SUM_ROUNDING {
        return;
    }
    let room = task.capacities.iter().zip(loads).map(|(capacity, load)| capacity - load).collect();
    let mut repair =
        Repair { context, task, pool, flows, drop_tolerance, room, shares: vec![0.0; prices.len()] };
    for share in CURVED_CUTS {
        if !repair.cut(prices, share) {
            break;
        }
    }
    repair.refill(prices);
    DropTolerance::NONE.clear(task, pool, flows);
}

struct Repair<'a> {
    context: &'a Context<'a>,
    task: &'a Task<'a>,
    pool: &'a Pool,
    flows: &'a mut [f64],
    drop_tolerance: DropTolerance,
    /// Negative on an overloaded link.
    room: Vec<f64>,
    /// Zero between uses.
    shares: Vec<f64>,
}

impl Repair<'_> {
    fn rate(&self, demand: usize) -> f64 {
        self.flows[self.pool.of(demand)].iter().sum()
    }

    /// The columns that `rank` ranks, each with its demand, lowest first. It is given the demand, its rate
    /// and the column's position.
    fn ranked(&self, rank: impl Fn(usize, f64, usize) -> Option<f64> + Sync) -> Vec<(f64, u32, u32)> {
        let runs = self.context.threads.map_runs(self.pool.demands(), |demands| {
            let mut ranked = Vec::new();
            for demand in demands {
                let rate = self.rate(demand);
                let entry = |at: usize| Some((rank(demand, rate, at)?, demand as u32, at as u32));
                ranked.extend(self.pool.of(demand).filter_map(entry));
            }
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            ranked
        });
        let mut ranked = runs.concat();
        // This only merges the sorted runs.
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    }

    /// One pass; says whether there was anything to cut.
    fn cut(&mut self, prices: &[f64], curved_share: f64) -> bool {
        let is_over = |link: usize| self.room[link] < -SUM_ROUNDING * self.task.capacities[link];
        let relief: Vec<f64> = (0..prices.len())
            .map(|link| if is_over(link) { prices[link].max(f64::MIN_POSITIVE.sqrt()) } else { 0.0 })
            .collect();
        if relief.iter().all(|price| *price == 0.0) {
            return false;
        }
        let order = self.ranked(|demand, rate, at| {
            let (commodity, column) = (&self.task.commodities[demand], &self.pool.columns[at]);
            let can_shed = rate > commodity.least && self.flows[at] > 0.0;
            let relieved =
                can_shed.then(|| column.price(&self.pool.arena, &relief)).filter(|it| *it > 0.0)?;
            Some(commodity.gain.slope(rate * (1.0 - SPECK)) - column.cost - relieved)
        });
        for (demand, at) in order.iter().map(|it| (it.1 as usize, it.2 as usize)) {
            let excess = -self.headroom(at);
            if excess > 0.0 {
                let (commodity, flow) = (&self.task.commodities[demand], self.flows[at]);
                let allowed = if commodity.gain.is_straight() { flow } else { curved_share * flow };
                let allowed = allowed.min(self.rate(demand) - commodity.least).max(0.0);
                let cut = excess.min(allowed);
                let leaves_too_little =
                    self.drop_tolerance.covers(self.task, commodity, 0.0, self.pool, at, flow - cut);
                self.add(at, -if leaves_too_little { allowed } else { cut });
            }
        }
        !order.is_empty()
    }

    fn refill(&mut self, prices: &[f64]) {
        let order = self.ranked(|demand, rate, at| {
            let commodity = &self.task.commodities[demand];
            let has_room =
                |route| self.pool.arena.links(route).iter().all(|link| self.room[link.index()] > 0.0);
            let could_rise = rate < commodity.most && has_room(self.pool.columns[at].fast);
            could_rise.then(|| self.pool.unit_cost(at, prices) - commodity.gain.slope(rate))
        });
        for (demand, at) in order.iter().map(|it| (it.1 as usize, it.2 as usize)) {
            let commodity = &self.task.commodities[demand];
            let wanted = commodity.best_rate(self.pool.columns[at].cost) - self.rate(demand);
            let added = self.headroom(at).min(wanted);
            if added > 0.0
                && !self.drop_tolerance.covers(
                    self.task,
                    commodity,
                    0.0,
                    self.pool,
                    at,
                    self.flows[at] + added,
                )
            {
                self.add(at, added);
            }
        }
    }

    /// How much more a column can carry; negative by how much it must shed to relieve all its links.
    fn headroom(&mut self, at: usize) -> f64 {
        let (column, mut least) = (&self.pool.columns[at], f64::INFINITY);
        if column.slow_share == 0.0 {
            return self
                .pool
                .arena
                .links(column.fast)
                .iter()
                .map(|link| self.room[link.index()])
                .fold(least, f64::min);
        }
        self.pool.visit(at, |link, share| self.shares[link] += share);
        self.pool.visit(at, |link, _| {
            let share = std::mem::take(&mut self.shares[link]);
            least = if share > 0.0 { least.min(self.room[link] / share) } else { least };
        });
        least
    }

    fn add(&mut self, at: usize, rate: f64) {
        self.flows[at] += rate;
        self.pool.visit(at, |link, share| self.room[link] -= share * rate);
    }
}
