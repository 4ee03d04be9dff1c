//! Coordinate descent on the augmented Lagrangian: shifts of one demand's traffic at a time.
//!
//! Each demand's heaviest column is its key. A shift moves traffic between the key and one other column,
//! or between the key and being unserved. It is stored as the links on which the two differ, and only
//! for choices that are close to a tie, so a sweep touches a small part of the pool.

use std::ops::Range;

use flowbound_model::tolerance::SPECK;

use super::line::{Line, Term};
use super::tolls::Toll;
use crate::pool::Pool;
use crate::task::Task;

/// A column that is too dear for a shift stays in the pool while it is within this many margins.
const KEPT_MARGINS: f64 = 3.0;
/// The smallest demands are this many times as loyal as the average one, and no more.
const MAX_LOYALTY_FACTOR: f64 = 30.0;

/// In a re-solve, loyalty is to the columns that were in service, and this many times as strong.
const IN_SERVICE_LOYALTY: f64 = 2.0;

/// How choosy a selection is. Both figures are shares of the key's unit cost.
#[derive(Clone, Copy, Debug)]
pub struct Choosiness {
    /// An idle choice gets a shift if it is at most this much worse than the key.
    pub margin: f64,
    /// A demand of average size sees its key as this much cheaper than it is, and a smaller one more so.
    /// Near an optimum many columns tie; this purifies the flow as it goes, by leaving the splitting to
    /// the few large demands.
    pub loyalty: f64,
}

#[derive(Clone, Debug)]
enum Other {
    /// The column at this position gives up what the key gains.
    Column(usize),
    /// The rate of this demand, whose columns these are, changes.
    Unserved(usize, Range<usize>),
}

#[derive(Clone, Debug)]
struct Shift {
    key: usize,
    other: Other,
    cost: f64,
    terms: Range<usize>,
}

/// The shifts worth trying.
#[derive(Debug)]
pub struct Shifts {
    /// Each demand with its factor on loyalty. Small demands come first and move whole; large ones then
    /// take up what is left.
    turns: Vec<(usize, f64)>,
    shifts: Vec<Shift>,
    terms: Vec<Term>,
    hopeless: Vec<bool>,
    costs: Vec<f64>,
    /// Zero between uses.
    shares: Vec<f64>,
}

impl Shifts {
    pub fn new(task: &Task<'_>) -> Self {
        let rate = |demand: usize| task.commodities[demand].most;
        let mut order: Vec<usize> =
            (0..task.commodities.len()).filter(|&demand| rate(demand) > 0.0).collect();
        order.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
        let mean = order.iter().map(|&demand| rate(demand)).sum::<f64>() / order.len() as f64;
        Self {
            turns: order
                .iter()
                .map(|&demand| (demand, (mean / rate(demand)).sqrt().min(MAX_LOYALTY_FACTOR)))
                .collect(),
            shifts: Vec::new(),
            terms: Vec::new(),

            hopeless: Vec::new(),
            costs: Vec::new(),
            shares: vec![0.0; task.capacities.len()],
        }
    }

    /// Chooses the shifts that are in use, or close to paying at `prices`. Returns, by position in the pool,
    /// which columns are idle and far from a tie.
    pub fn select(
        &mut self,
        task: &Task<'_>,
        pool: &Pool,
        flows: &[f64],
        prices: &[f64],
        choosiness: Choosiness,
    ) -> Vec<bool> {
        self.shifts.clear();
        self.terms.clear();
        self.hopeless = vec![false; flows.len()];
        // In pool order, which is kinder to the cache than the order of turns.
        self.costs.resize(flows.len(), 0.0);
        for (demand, commodity) in task.commodities.iter().enumerate() {
            for at in
                pool.of(demand).filter(|_| pool.of(demand).len() > 1 || commodity.least < commodity.most)
            {
                self.costs[at] = pool.arena.unit_cost(&pool.columns[at], prices);
            }
        }
        for turn in 0..self.turns.len() {
            let (demand, factor) = self.turns[turn];
            self.select_for(
                demand,
                task,
                pool,
                flows,
                Choosiness { loyalty: factor * choosiness.loyalty, ..choosiness },
            );
        }
        std::mem::take(&mut self.hopeless)
    }

    fn select_for(
        &mut self,
        demand: usize,
        task: &Task<'_>,
        pool: &Pool,
        flows: &[f64],
        choosiness: Choosiness,
    ) {
        let (commodity, columns) = (&task.commodities[demand], pool.of(demand));
        let is_heavier =
            |at: usize, best: usize| (flows[at], self.costs[best]) > (flows[best], self.costs[at]);
        let Some(key) = columns.clone().reduce(|best, at| if is_heavier(at, best) { at } else { best })
        else {
            return;
        };
        let (key_cost, rate) = (self.costs[key], flows[columns.clone()].iter().sum::<f64>());
        let (near, loyalty) = (choosiness.margin * key_cost.abs(), choosiness.loyalty * key_cost.abs());
        // The bound loses the bias on all that the demand could carry at that price, not just on its rate.
        let loyalty = loyalty * (rate / commodity.best_rate(key_cost - loyalty)).min(1.0);
        let could_be_served = rate > 0.0 || commodity.gain.slope(0.0) >= key_cost - near;
        let mut cheapest = key_cost;
        for at in columns.clone().filter(|&at| at != key) {
            cheapest = cheapest.min(self.costs[at]);
            let (loyalty, goes_home) = match (pool.columns[key].in_service, pool.columns[at].in_service) {
                (true, false) => (IN_SERVICE_LOYALTY * loyalty, false),
                (false, true) => (-IN_SERVICE_LOYALTY * loyalty, true),
                _ => (loyalty, false),
            };
            if flows[at] > 0.0 || (could_be_served && self.costs[at] + loyalty <= key_cost + near) {
                self.add(pool, key, Other::Column(at), loyalty);
            } else {
                self.hopeless[at] = !goes_home && self.costs[at] > key_cost + KEPT_MARGINS * near;
            }
        }
        let could_rise = commodity.best_rate(cheapest - near) > rate * (1.0 + SPECK);
        if could_rise || commodity.best_rate(key_cost + near) < rate * (1.0 - SPECK) {
            self.add(pool, key, Other::Unserved(demand, columns), 0.0);
        }
    }

    fn add(&mut self, pool: &Pool, key: usize, other: Other, loyalty: f64) {
        let start = self.terms.len();
        let loser = if let Other::Column(at) = other { Some(&pool.columns[at]) } else { None };
        let mut columns = [Some((pool.columns[key], 1.0)), loser.map(|column| (*column, -1.0))];
        if let [Some((gainer, _)), Some((loser, _))] = &mut columns {
            pool.arena.strip_common_ends(gainer, loser);
        }
        let signed = || columns.iter().flatten();
        for (column, sign) in signed() {
            pool.arena.visit(column, |link, share| self.shares[link] += sign * share);
        }
        for (column, _) in signed() {
            pool.arena.visit(column, |link, _| {
                let share = std::mem::take(&mut self.shares[link]);
                if share.abs() > f64::EPSILON {
                    self.terms.push(Term { link: link as u32, share: share as f32 });
                }
            });
        }
        let cost = signed().map(|(column, sign)| sign * column.cost).sum::<f64>() - loyalty;
        self.shifts.push(Shift { key, other, cost, terms: start..self.terms.len() });
    }

    /// Takes each shift as far as it pays, updating `flows` and `tolls` as it goes.
    pub fn sweep(&self, task: &Task<'_>, flows: &mut [f64], tolls: &mut [Toll]) {
        for shift in &self.shifts {
            let mut line = Line { terms: &self.terms[shift.terms.clone()], cost: shift.cost, tolls };
            flows[shift.key] += match &shift.other {
                &Other::Column(other) => {
                    let moved = line.reroute(flows[other], flows[shift.key]);
                    flows[other] -= moved;
                    moved
                }
                Other::Unserved(demand, columns) => line.serve(
                    &task.commodities[*demand],
                    flows[columns.clone()].iter().sum(),
                    flows[shift.key],
                ),
            };
        }
    }
}
