//! One shard of the coordinate descent: some demands' shifts, and its own copy of the rows that they move.
//!
//! A shift moves traffic between a demand's basic column and one other, or between the basic column and
//! being unserved.

use std::ops::Range;

use flowbound_model::LinkId;

use super::difference::{Differences, find_rows};
use super::line_search::{curved_step, straight_step, tolled_step};
use super::quads::{QUAD, Quad, Quads, RowNumber};
use crate::flow::pool::Pool;
use crate::task::Commodity;

/// The position of a slot that holds unserved traffic.
const UNSERVED: u32 = u32::MAX;

/// What gives up the traffic that the basic column gains.
#[derive(Clone, Copy, Debug)]
enum Other {
    /// A slot, which holds at most this much.
    Slot(u32, f64),
    /// The demand at this position in [`Shard::curved`], whose rate changes.
    Curved(u32),
}

#[derive(Clone, Debug)]
struct Shift {
    basic: u32,
    other: Other,
    /// Its span of the differences, and later of the quads.
    span: Range<u32>,
    /// The change in the objective per unit shifted, but for a curved utility.
    cost: f64,
    /// The inverse of the greatest curvature that the penalties can give it.
    reach: f64,
}

/// What a shard's shifts could do to one link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exposure {
    /// How many cross it.
    pub shifts: f32,
    /// The most load that they could add.
    pub inflow: f32,
}

/// What it costs to take traffic from where it is in service.
#[derive(Clone, Copy, Debug, Default)]
pub struct Toll {
    /// The traffic that is in service on a slot.
    pub rate: f64,
    /// For each unit by which the slot falls short of that.
    pub per_unit: f64,
}

/// Shifts that one thread sweeps. It is aligned so that no two threads write to one cache line.
#[derive(Debug, Default)]
#[repr(align(128))]
pub struct Shard<'a> {
    /// The flows that the shifts move,
    slots: Vec<f64>,
    /// their means over the sweeps so far,
    means: Vec<f64>,
    /// and each one's position in the pool.
    positions: Vec<u32>,
    /// In a re-solve, one per slot. Otherwise none.
    tolls: Vec<Toll>,
    /// Demands with a curved utility, and their rates.
    curved: Vec<(Commodity<'a>, f64)>,
    shifts: Vec<Shift>,
    differences: Differences,
    quads: Quads,
    /// The shifts that moved in the last sweep of them all.
    moving: Vec<u32>,
    /// By link.
    pub exposure: Vec<Exposure>,
    /// By row: the share of it that is this shard's to move,
    pub weights: Vec<f64>,
    /// its shifted multiplier,
    pub shifted: Vec<f64>,
    /// and its penalty.
    penalties: Vec<f64>,
}

impl<'a> Shard<'a> {
    /// Drops every shift.
    pub fn clear(&mut self, links: usize) {
        self.slots.clear();
        self.means.clear();
        self.positions.clear();
        self.tolls.clear();
        self.curved.clear();
        self.shifts.clear();
        self.differences.clear(links);
        self.exposure.clear();
        self.exposure.resize(links, Exposure::default());
    }

    /// Takes in the `flow` of the column at position `at`. Returns its slot.
    pub fn add_slot(&mut self, at: usize, flow: f64, toll: Option<Toll>) -> u32 {
        self.tolls.extend(toll);
        self.slots.push(flow);
        self.positions.push(at as u32);
        self.slots.len() as u32 - 1
    }

    /// Adds the shift between the columns of two slots. The basic one is seen as `bias` cheaper than it is.
    pub fn add_reroute(&mut self, pool: &Pool, basic: u32, other: u32, bias: f64) {
        let [gainer, loser] =
            [basic, other].map(|slot| &pool.columns[self.positions[slot as usize] as usize]);
        let difference = self.differences.add(&pool.arena, gainer, Some(loser));
        let room = [other, basic].map(|slot| self.slots[slot as usize]);
        self.add(
            pool,
            basic,
            Other::Slot(other, f64::INFINITY),
            difference,
            gainer.cost - loser.cost - bias,
            room,
        );
    }

    /// Adds the shift that changes a demand's `rate`, by up to about `rise` upwards. Carrying
    /// is seen as `bias` cheaper than it is.
    pub fn add_service(
        &mut self,
        pool: &Pool,
        basic: u32,
        commodity: &Commodity<'a>,
        rate: f64,
        rise: f64,
        bias: f64,
    ) {
        let column = &pool.columns[self.positions[basic as usize] as usize];
        let difference = self.differences.add(&pool.arena, column, None);
        let (other, worth) = match commodity.gain.constant_slope() {
            Some(worth) => {
                let no_toll = self.tolls.last().map(|_| Toll::default());
                let unserved = self.add_slot(UNSERVED as usize, (commodity.most - rate).max(0.0), no_toll);
                (Other::Slot(unserved, commodity.most - commodity.least), worth)
            }
            None => {
                self.curved.push((*commodity, rate));
                (Other::Curved(self.curved.len() as u32 - 1), 0.0)
            }
        };
        self.add(pool, basic, other, difference, column.cost - worth - bias, [rise, 0.0]);
    }

    /// The shift has `room` to go forwards and backwards.
    fn add(&mut self, pool: &Pool, basic: u32, other: Other, span: Range<u32>, cost: f64, room: [f64; 2]) {
        let mut expose = |link: usize, inflow: f32| {
            let exposure = &mut self.exposure[link];
            *exposure = Exposure { shifts: exposure.shifts + 1.0, inflow: exposure.inflow + inflow };
        };
        if span.is_empty() {
            pool.visit(self.positions[basic as usize] as usize, |link, _| expose(link, room[0] as f32));
        }
        for (links, share) in self.differences.of(span.clone()) {
            let inflow = share.abs() * room[usize::from(share < 0.0)] as f32;
            links.iter().for_each(|&link| expose(link as usize, inflow));
        }
        self.shifts.push(Shift { basic, other, span, cost, reach: 0.0 });
    }

    /// Goes over from links to the rows that `row_of` gives them, which have these `penalties`.
    pub fn restrict_to(&mut self, pool: &Pool, row_of: &[u32], penalties: Vec<f64>) {
        self.penalties = penalties;
        self.penalties.extend([0.0; QUAD]);
        let mut quads = std::mem::take(&mut self.quads);
        quads.clear(self.penalties.len());
        match &mut quads {
            Quads::Narrow(quads) => self.pack(pool, row_of, quads),
            Quads::Wide(quads) => self.pack(pool, row_of, quads),
        }
        self.quads = quads;
    }

    fn pack<Row: RowNumber>(&mut self, pool: &Pool, row_of: &[u32], quads: &mut Vec<Quad<Row>>) {
        let (penalties, mut rows) = (&self.penalties, Vec::new());
        let first_idle = (penalties.len() - QUAD) as u32;
        for shift in &mut self.shifts {
            let start = quads.len();
            if shift.span.is_empty() {
                let path = pool.arena.links(pool.columns[self.positions[shift.basic as usize] as usize].fast);
                find_rows(&mut rows, path.iter().map(LinkId::index), row_of);
                Quad::pack(&rows, 1.0, first_idle, quads);
            }
            for (links, share) in self.differences.of(shift.span.clone()) {
                find_rows(&mut rows, links.iter().map(|&link| link as usize), row_of);
                Quad::pack(&rows, share, first_idle, quads);
            }
            let curvature = |it: &Quad<Row>| f64::from(it.share).powi(2) * it.sum(|row| penalties[row]);
            shift.reach = (1.0 / quads[start..].iter().map(curvature).fold(0.0, |a, b| a + b)).min(f64::MAX);
            shift.span = start as u32..quads.len() as u32;
        }
    }

    /// Frees the room that its lists grew and did not fill, for the next shard to use.
    pub fn shrink_to_fit(&mut self) {
        self.slots.shrink_to_fit();
        self.shifts.shrink_to_fit();
        self.differences.shrink_to_fit();
    }

    /// Frees the differences, which the sweeps do not need.
    pub fn free_differences(&mut self) {
        self.differences = Differences::default();
        self.quads.shrink_to_fit();
    }

    /// The terms of all its shifts.
    pub fn terms(&self) -> usize {
        self.quads.terms()
    }

    /// Takes each shift as far as it pays. Unless it sweeps `all`, it skips those that did not move when
    /// it last did, as LIBLINEAR's shrinking does.
    pub fn sweep(&mut self, all: bool) {
        let quads = std::mem::take(&mut self.quads);
        match &quads {
            Quads::Narrow(quads) => self.sweep_over(quads, all),
            Quads::Wide(quads) => self.sweep_over(quads, all),
        }
        self.quads = quads;
    }

    fn sweep_over<Row: RowNumber>(&mut self, quads: &[Quad<Row>], all: bool) {
        let Self { slots, tolls, curved, shifts, moving, shifted, penalties, .. } = self;
        shifted.resize(penalties.len(), 0.0);
        let (slots, shifted, penalties) = (&mut slots[..], &mut shifted[..penalties.len()], &penalties[..]);
        if all {
            moving.clear();
            moving.extend(0..shifts.len() as u32);
        }
        moving.retain(|&shift| {
            let Shift { basic, other, ref span, cost, reach } = shifts[shift as usize];
            let (quads, carried) = (&quads[span.start as usize..span.end as usize], slots[basic as usize]);
            let price = |row: usize| if shifted[row] > 0.0 { shifted[row] } else { 0.0 };
            let slope = quads.iter().fold(cost, |slope, it| slope + f64::from(it.share) * it.sum(price));
            let moved = match other {
                Other::Slot(slot, most) => {
                    let held = &mut slots[slot as usize];
                    let backwards = carried.min(most - *held);
                    let moved = match tolls.get(basic as usize) {
                        None => straight_step(slope, reach, *held, backwards),
                        Some(toll) => {
                            let free = [toll.rate - carried, *held - tolls[slot as usize].rate];
                            tolled_step(slope, reach, *held, backwards, toll.per_unit, free)
                        }
                    };
                    *held -= moved;
                    moved
                }
                Other::Curved(demand) => {
                    let (commodity, rate) = &mut curved[demand as usize];
                    let moved = curved_step(commodity, *rate, carried, slope, 1.0 / reach);
                    *rate += moved;
                    moved
                }
            };
            if moved != 0.0 {
                slots[basic as usize] = carried + moved;
                for quad in quads {
                    let load = f64::from(quad.share) * moved;
                    quad.rows.iter().for_each(|&row| shifted[row.index()] += penalties[row.index()] * load);
                }
            }
            moved != 0.0 || !all
        });
    }

    /// Counts the present flows towards their means, with this `weight`.
    pub fn add_to_means(&mut self, weight: f64) {
        self.means.resize(self.slots.len(), 0.0);
        self.means.iter_mut().zip(&self.slots).for_each(|(mean, flow)| *mean += weight * flow);
    }

    /// Replaces the flows by their means.
    pub fn restart(&mut self) {
        std::mem::swap(&mut self.slots, &mut self.means);
    }

    /// Each column's position in the pool, with the flow that it carries now.
    pub fn flows(&self) -> impl Iterator<Item = (usize, f64)> {
        let slots = self.positions.iter().zip(&self.slots).filter(|(at, _)| **at != UNSERVED);
        slots.map(|(at, flow)| (*at as usize, *flow))
    }
}
