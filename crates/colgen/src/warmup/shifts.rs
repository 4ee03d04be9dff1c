//! Coordinate descent on the augmented Lagrangian: shifts of one demand's traffic at a time.
//!
//! Each demand's heaviest column is its key. A shift moves traffic between the key and one other column,
//! or between the key and being unserved. It is stored as the links on which the two differ, and only
//! for choices that are close to a tie, so a sweep touches a small part of the pool.

use std::ops::Range;

use super::tolls::Toll;
use crate::gain::Gain;
use crate::pool::Pool;
use crate::task::{Commodity, Task};

/// A step that overshoots is corrected until the slope left is this share of the slope that it began with.
const OVERSHOOT: f64 = 0.25;
/// Corrections to one step before it falls back on the last safe point.
const MAX_CORRECTIONS: usize = 30;

/// One link's part in a shift. Single precision halves the traffic to memory; loads are recomputed
/// exactly before anything is concluded from them.
#[derive(Clone, Copy, Debug)]
struct Term {
    link: u32,
    share: f32,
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
    /// The change in charges per unit moved on to the key.
    cost: f64,
    terms: Range<usize>,
}

/// The shifts worth trying.
#[derive(Debug, Default)]
pub struct Shifts {
    shifts: Vec<Shift>,
    terms: Vec<Term>,
    costs: Vec<f64>,
    /// Zero between uses.
    shares: Vec<f64>,
    random: u64,
}

impl Shifts {
    pub fn sizes(&self) -> (usize, usize) {
        (self.shifts.len(), self.terms.len())
    }

    /// Chooses the shifts that are in use, or within a share `margin` of paying at `prices`.
    pub fn select(&mut self, task: &Task<'_>, pool: &Pool, flows: &[f64], prices: &[f64], margin: f64) {
        self.shifts.clear();
        self.terms.clear();
        self.shares.resize(prices.len(), 0.0);
        for (demand, commodity) in task.commodities.iter().enumerate() {
            let columns = pool.of(demand);
            if columns.len() < if commodity.least < commodity.most { 1 } else { 2 } {
                continue;
            }
            self.costs.clear();
            self.costs
                .extend(pool.columns[columns.clone()].iter().map(|it| pool.arena.unit_cost(it, prices)));
            let first = columns.start;
            let heavier =
                |a: usize, b: usize| (flows[b], self.costs[a - first]) > (flows[a], self.costs[b - first]);
            let key = columns.clone().fold(first, |best, at| if heavier(best, at) { at } else { best });
            let key_cost = self.costs[key - first];
            let near = margin * key_cost.abs();
            let (mut cheapest, rate) = (key_cost, flows[columns.clone()].iter().sum::<f64>());
            let could_be_served = rate > 0.0 || commodity.gain.slope(0.0) >= key_cost - near;
            for at in columns.clone().filter(|&at| at != key) {
                cheapest = cheapest.min(self.costs[at - first]);
                if flows[at] > 0.0 || (could_be_served && self.costs[at - first] <= key_cost + near) {
                    self.add(pool, key, Other::Column(at));
                }
            }
            if commodity.best_rate(cheapest - near) > rate * (1.0 + 1e-12)
                || commodity.best_rate(key_cost + near) < rate * (1.0 - 1e-12)
            {
                self.add(pool, key, Other::Unserved(demand, columns));
            }
        }
    }

    fn add(&mut self, pool: &Pool, key: usize, other: Other) {
        let (gainer, start) = (&pool.columns[key], self.terms.len());
        let loser = if let Other::Column(at) = other { Some(&pool.columns[at]) } else { None };
        let signed = || std::iter::once((gainer, 1.0)).chain(loser.map(|column| (column, -1.0)));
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
        let cost = signed().map(|(column, sign)| sign * column.cost).sum();
        self.shifts.push(Shift { key, other, cost, terms: start..self.terms.len() });
    }

    pub fn shuffle(&mut self) {
        for at in (1..self.shifts.len()).rev() {
            self.random = self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            self.shifts.swap(at, (((self.random >> 32) * (at as u64 + 1)) >> 32) as usize);
        }
    }

    /// Takes each shift as far as it pays, updating `flows` and `tolls` as it goes.
    pub fn sweep(&self, task: &Task<'_>, flows: &mut [f64], tolls: &mut [Toll]) {
        let omega = crate::knob("SOR", 1.0);
        for shift in &self.shifts {
            let mut line = Line { terms: &self.terms[shift.terms.clone()], tolls, omega };
            let (price, bend) = line.probe();
            let slope = shift.cost + price;
            match &shift.other {
                &Other::Column(other) => {
                    let (sign, room) =
                        if slope < 0.0 { (1.0, flows[other]) } else { (-1.0, flows[shift.key]) };
                    if room > 0.0 && slope != 0.0 {
                        let moved = sign * line.descend(sign, room, (slope, bend), |_| (shift.cost, 0.0));
                        flows[shift.key] += moved;
                        flows[other] -= moved;
                    }
                }
                Other::Unserved(demand, columns) => {
                    let rate = flows[columns.clone()].iter().sum();
                    let commodity = &task.commodities[*demand];
                    flows[shift.key] +=
                        line.serve(commodity, rate, flows[shift.key], shift.cost, (price, bend));
                }
            }
        }
    }
}

/// The augmented Lagrangian along one shift.
struct Line<'a> {
    terms: &'a [Term],
    tolls: &'a mut [Toll],
    omega: f64,
}

impl Line<'_> {
    /// The first and second derivatives of what the links charge.
    #[inline]
    fn probe(&self) -> (f64, f64) {
        self.terms.iter().fold((0.0, 0.0), |sums, term| add_term(sums, self.tolls[term.link as usize], term))
    }

    /// Moves by `step`, and probes there.
    #[inline]
    fn advance(&mut self, step: f64) -> (f64, f64) {
        self.terms.iter().fold((0.0, 0.0), |sums, term| {
            let toll = &mut self.tolls[term.link as usize];
            toll.pressure += toll.stiffness * f64::from(term.share) * step;
            add_term(sums, *toll, term)
        })
    }

    /// Raises or lowers a demand's rate on a key that carries `on_key`. Returns the change.
    fn serve(
        &mut self,
        commodity: &Commodity<'_>,
        rate: f64,
        on_key: f64,
        cost: f64,
        links: (f64, f64),
    ) -> f64 {
        let gain: Gain<'_> = commodity.gain;
        for sign in [1.0, -1.0] {
            let (start, end) = gain.piece(rate, sign > 0.0);
            let room = match sign > 0.0 {
                true => end.min(commodity.most) - rate,
                false => (rate - start.max(commodity.least)).min(on_key),
            };
            let own = |moved: f64| match gain.is_straight() {
                true => (cost - gain.slope(start), 0.0),
                false => (cost - gain.slope((rate + moved).max(0.0)), gain.bend((rate + moved).max(0.0))),
            };
            if room > 0.0 {
                let (slope, bend) = own(0.0);
                if sign * (slope + links.0) < 0.0 {
                    return sign * self.descend(sign, room, (slope + links.0, bend + links.1), own);
                }
            }
        }
        0.0
    }

    /// Goes up to `room` in the direction `sign`, which is downhill: one Newton step, drawn back if it
    /// overshoots. `own` gives the derivatives that do not come from links. Returns the distance.
    #[inline]
    fn descend(&mut self, sign: f64, room: f64, start: (f64, f64), own: impl Fn(f64) -> (f64, f64)) -> f64 {
        let tolerated =
            if start.0.is_finite() { (OVERSHOOT + self.omega - 1.0) * start.0.abs() } else { 0.0 };
        let (mut at, mut next) = (0.0, (self.omega * start.0.abs() / start.1).min(room));
        for _ in 0..MAX_CORRECTIONS {
            let (links, own) = (self.advance(sign * (next - at)), own(sign * next));
            let slope = sign * (links.0 + own.0);
            at = next;
            if slope <= tolerated {
                return at;
            }
            let newton = at - slope / (links.1 + own.1);
            next = if newton > 0.0 && newton < at { newton } else { at / 2.0 };
        }
        self.advance(-sign * at);
        0.0
    }
}

#[inline(always)]
fn add_term((slope, bend): (f64, f64), toll: Toll, term: &Term) -> (f64, f64) {
    let share = f64::from(term.share);
    // A mask, because whether a link is priced is too erratic to branch on.
    let priced = u64::from(toll.pressure > 0.0).wrapping_neg();
    let masked = |value: f64| f64::from_bits(value.to_bits() & priced);
    (slope + share * masked(toll.pressure), bend + share * share * masked(toll.stiffness))
}
