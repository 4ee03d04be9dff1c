//! Turns a plan that slightly overloads links into a feasible one by carrying a little less.

use flowbound_model::tolerance::SPECK;

use crate::flow::pool::Pool;

use crate::recovery::drop_tolerance::DropTolerance;
use crate::task::{Aim, Task};

/// A curved utility is cut by at most these shares in successive passes, so that the loss is spread
/// over many demands while it is still cheap for each.
const CURVED_CUTS: [f64; 6] = [0.003, 0.03, 0.3, 0.9, 0.999, 1.0];

/// Optional traffic gets none of the tolerance on a capacity but this, which is a load's own rounding:
/// behind a link that required rates fill, a demand could live on the rest.
const ROUNDING: f64 = 1e-14;
/// A flow below this share of every capacity on its way may owe its place to that rounding.
const DUST: f64 = 10.0 * ROUNDING;
/// A demand is starved below this share of its best rate,
const STARVED: f64 = 0.5;
/// which the LP may not see if it is below this share of the greatest.
const UNSEEN: f64 = 1e-6;

/// Cuts the traffic that is worth least from overloaded links, never below a demand's least rate, and
/// gives the room that this frees elsewhere to the traffic that is worth most. Links may stay overloaded
/// where nothing can be cut.
pub fn repair_by_cuts(
    task: &Task<'_>,
    pool: &Pool,
    flows: &mut [f64],
    prices: &[f64],
    drop_tolerance: DropTolerance,
) {
    if task.aim == Aim::Congestion || task.commodities.iter().all(|it| it.least == it.most) {
        return;
    }
    clear_dust(task, pool, flows);
    let loads = pool.loads(flows, task.capacities.len());
    if task.congestion(&loads) <= 1.0 + ROUNDING {
        return;
    }
    let room = task.capacities.iter().zip(loads).map(|(capacity, load)| capacity - load).collect();
    let mut repair = Repair { task, pool, flows, drop_tolerance, room, shares: vec![0.0; prices.len()] };
    for share in CURVED_CUTS {
        if !repair.cut(prices, share) {
            break;
        }
    }
    repair.refill(prices);
    clear_dust(task, pool, flows);
}

/// Drops optional flows that fit only inside the rounding of a load. To a demand whose first drop is
/// priceless they would look like real service.
fn clear_dust(task: &Task<'_>, pool: &Pool, flows: &mut [f64]) {
    for (demand, commodity) in task.commodities.iter().enumerate() {
        for at in
            pool.of(demand).filter(|_| commodity.least == 0.0 && commodity.gain.slope(0.0).is_infinite())
        {
            let mut is_dust = true;
            pool.arena
                .visit(&pool.columns[at], |link, _| is_dust &= flows[at] < DUST * task.capacities[link]);
            flows[at] = if is_dust { 0.0 } else { flows[at] };
        }
    }
}

/// Gives a demand whose first drop is priceless the rate that it should have at `prices`, if it has far
/// less. Such a rate can be too small for the LP to see, and without it the flow is worthless.
pub fn feed_starved(task: &Task<'_>, pool: &Pool, flows: &mut [f64], prices: &[f64]) {
    for (demand, commodity) in
        task.commodities.iter().enumerate().filter(|(_, it)| it.gain.slope(0.0).is_infinite())
    {
        let costs = pool.of(demand).map(|at| (pool.arena.unit_cost(&pool.columns[at], prices), at));
        let Some((cost, cheapest)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let (rate, wanted) = (flows[pool.of(demand)].iter().sum::<f64>(), commodity.best_rate(cost));
        if rate < STARVED * wanted && wanted < UNSEEN * commodity.most {
            flows[cheapest] += wanted - rate;
        }
    }
}

struct Repair<'a> {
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

    /// One pass; says whether there was anything to cut.
    fn cut(&mut self, prices: &[f64], curved_share: f64) -> bool {
        let is_over = |link: usize| self.room[link] < -ROUNDING * self.task.capacities[link];
        let relief: Vec<f64> = (0..prices.len())
            .map(|link| if is_over(link) { prices[link].max(f64::MIN_POSITIVE) } else { 0.0 })
            .collect();
        if relief.iter().all(|price| *price == 0.0) {
            return false;
        }
        let mut order = Vec::new();
        for (demand, commodity) in self.task.commodities.iter().enumerate() {
            let rate = self.rate(demand);
            for at in self.pool.of(demand).filter(|&at| rate > commodity.least && self.flows[at] > 0.0) {
                let column = &self.pool.columns[at];
                let relieved = self.pool.arena.unit_cost(column, &relief) - column.cost;
                if relieved > 0.0 {
                    let worth = commodity.gain.slope(rate * (1.0 - SPECK)) - column.cost;
                    order.push((worth - relieved, demand, at));
                }
            }
        }
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        for &(_, demand, at) in &order {
            let (commodity, rate) = (&self.task.commodities[demand], self.rate(demand));
            let allowed =
                if commodity.gain.is_straight() { self.flows[at] } else { curved_share * self.flows[at] };
            let cut = (-self.headroom(at)).min(allowed).min(rate - commodity.least);
            let leaves_sliver = cut > 0.0
                && self.drop_tolerance.covers(self.task, self.pool, demand, at, self.flows[at] - cut);
            self.add(at, -if leaves_sliver { allowed.min(rate - commodity.least) } else { cut.max(0.0) });
        }
        !order.is_empty()
    }

    fn refill(&mut self, prices: &[f64]) {
        let mut order = Vec::new();
        for (demand, commodity) in self.task.commodities.iter().enumerate() {
            let rate = self.rate(demand);
            for at in self.pool.of(demand).filter(|_| rate < commodity.most) {
                let surplus =
                    commodity.gain.slope(rate) - self.pool.arena.unit_cost(&self.pool.columns[at], prices);
                order.push((surplus, demand, at));
            }
        }
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.2.cmp(&b.2)));
        for (_, demand, at) in order {
            let (commodity, rate) = (&self.task.commodities[demand], self.rate(demand));
            let wanted = commodity.best_rate(self.pool.columns[at].cost) - rate;
            let added = self.headroom(at).min(wanted);
            if added > 0.0
                && !self.drop_tolerance.covers(self.task, self.pool, demand, at, self.flows[at] + added)
            {
                self.add(at, added);
            }
        }
    }

    /// How much more a column can carry; negative by how much it must shed to relieve all its links.
    fn headroom(&mut self, at: usize) -> f64 {
        let (column, mut least) = (&self.pool.columns[at], f64::INFINITY);
        self.pool.arena.visit(column, |link, share| self.shares[link] += share);
        self.pool.arena.visit(column, |link, _| {
            let share = std::mem::take(&mut self.shares[link]);
            least = if share > 0.0 { least.min(self.room[link] / share) } else { least };
        });
        least
    }

    fn add(&mut self, at: usize, rate: f64) {
        if rate != 0.0 {
            self.flows[at] += rate;
            self.pool.arena.visit(&self.pool.columns[at], |link, share| self.room[link] -= share * rate);
        }
    }
}
