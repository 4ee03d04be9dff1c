//! Coordinate descent on the augmented Lagrangian: shifts of one demand's traffic at a time.
//!
//! Each demand's heaviest column is its key. A shift moves traffic between the key and one other column,
//! or between the key and being unserved. It is stored as the links on which the two differ, and only
//! for choices that are close to a tie, so a sweep touches a small part of the pool.

use std::ops::Range;

use flowbound_model::tolerance::SPECK;

use super::line_search::{Line, Term};
use super::multipliers::LinkPenalty;
use crate::flow::pool::Pool;
use crate::task::Task;

/// A column that is too dear for a shift stays in the pool while it is within this many margins.
const KEPT_MARGINS: f64 = 3.0;
/// The smallest demands are this many times as loyal as the average one, and no more.
const MAX_LOYALTY_FACTOR: f64 = 30.0;

/// In a re-solve, loyalty is to the columns that were in service, and this many times as strong.
const IN_SERVICE_LOYALTY: f64 = 2.0;

/// How choosy a selection is. Both figures are shares of the key's unit cost.
#[derive(Clone, Copy, Debug)]
pub struct ActiveSetTolerances {
    /// An idle choice gets a shift if it is at most this much worse than the key.
    pub margin: f64,
    /// A demand of average size sees its key as this much cheaper than it is, and a smaller one more so.
    /// Near an optimum many columns tie; this purifies the flow as it goes, by leaving the splitting to
    /// the few large demands.
    pub bias: f64,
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
    basic: usize,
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
        tolerances: ActiveSetTolerances,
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
                ActiveSetTolerances { bias: factor * tolerances.bias, ..tolerances },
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
        tolerances: ActiveSetTolerances,
    ) {
        let (commodity, columns) = (&task.commodities[demand], pool.of(demand));
        let is_heavier =
            |at: usize, best: usize| (flows[at], self.costs[best]) > (flows[best], self.costs[at]);
        let Some(basic) = columns.clone().reduce(|best, at| if is_heavier(at, best) { at } else { best })
        else {
            return;
        };
        let (basic_cost, rate) = (self.costs[basic], flows[columns.clone()].iter().sum::<f64>());
        let (near, bias) = (tolerances.margin * basic_cost.abs(), tolerances.bias * basic_cost.abs());
        // The bound loses the bias on all that the demand could carry at that price, not just on its rate.
        let bias = bias * (rate / commodity.best_rate(basic_cost - bias)).min(1.0);
        let could_be_served = rate > 0.0 || commodity.gain.slope(0.0) >= basic_cost - near;
        let mut cheapest = basic_cost;
        for at in columns.clone().filter(|&at| at != basic) {
            cheapest = cheapest.min(self.costs[at]);
            let (bias, goes_home) = match (pool.columns[basic].in_service, pool.columns[at].in_service) {
                (true, false) => (IN_SERVICE_LOYALTY * bias, false),
                (false, true) => (-IN_SERVICE_LOYALTY * bias, true),
                _ => (bias, false),
            };
            if flows[at] > 0.0 || (could_be_served && self.costs[at] + bias <= basic_cost + near) {
                self.add(pool, basic, Other::Column(at), bias);
            } else {
                self.hopeless[at] = !goes_home && self.costs[at] > basic_cost + KEPT_MARGINS * near;
            }
        }
        let could_rise = commodity.best_rate(cheapest - near) > rate * (1.0 + SPECK);
        if could_rise || commodity.best_rate(basic_cost + near) < rate * (1.0 - SPECK) {
            self.add(pool, basic, Other::Unserved(demand, columns), 0.0);
        }
    }

    fn add(&mut self, pool: &Pool, basic: usize, other: Other, bias: f64) {
        let start = self.terms.len();
        let loser = if let Other::Column(at) = other { Some(&pool.columns[at]) } else { None };
        let mut columns = [Some((pool.columns[basic], 1.0)), loser.map(|column| (*column, -1.0))];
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
        let cost = signed().map(|(column, sign)| sign * column.cost).sum::<f64>() - bias;
        self.shifts.push(Shift { basic, other, cost, terms: start..self.terms.len() });
    }

    /// Takes each shift as far as it pays, updating `flows` and `tolls` as it goes.
    pub fn sweep(&self, task: &Task<'_>, flows: &mut [f64], tolls: &mut [LinkPenalty]) {
        for shift in &self.shifts {
            let mut line = Line { terms: &self.terms[shift.terms.clone()], cost: shift.cost, tolls };
            flows[shift.basic] += match &shift.other {
                &Other::Column(other) => {
                    let moved = line.reroute(flows[other], flows[shift.basic]);
                    flows[other] -= moved;
                    moved
                }
                Other::Unserved(demand, columns) => line.serve(
                    &task.commodities[*demand],
                    flows[columns.clone()].iter().sum(),
                    flows[shift.basic],
                ),
            };
        }
    }
}
