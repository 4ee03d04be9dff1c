//! The problem as a mixed-integer program over listed paths.
//!
//! A demand's variables are shares of its greatest rate. A curved utility enters as tangents, which never
//! underrate it, so the program's bound holds after any number of them.

use flowbound_model::splits::SplitLimit;
use flowbound_model::{Objective, Problem, Routing};

use super::goal::{Goal, term};
use crate::flow::column::Column;
use crate::flow::plan::Plan;
use crate::highs::{Index, Mip, Sum};
use crate::paths::arena::{Arena, Route};
use crate::task::{Commodity, Task};
use crate::tolerance::OVERFULL;

/// A curve's first tangents are at its greatest rate, and at this many halvings of it.
const FIRST_TANGENTS: i32 = 8;
/// A tangent is drawn at no less than this share of the greatest rate, nor this close to another.
const TANGENT_SPACING: f64 = 1e-7;
/// HiGHS's bounds are trusted only on coefficients from the inverse of this up to this. Smaller ones are
/// rounded in the direction that keeps the bound true.
const SPREAD: f64 = 1e6;

/// A listed path's variables.
#[derive(Clone, Copy, Debug)]
struct Way {
    route: Route,
    share: Index,
    /// Its steps, or whether it is used. `None` where the demand may be split in any way.
    count: Option<Index>,
}

/// One demand's variables.
#[derive(Debug)]
struct Member {
    ways: Vec<Way>,
    rate: Index,
    /// Its term of the objective, in the program's unit.
    term: Index,
    /// The shares at which its utility has a tangent.
    tangents: Vec<f64>,
}

/// The program of one task.
#[derive(Debug)]
pub struct Program<'a> {
    pub mip: Mip,
    /// The objective's units to one of the program's.
    pub unit: f64,
    problem: &'a Problem,
    task: &'a Task<'a>,
    limits: &'a [Option<SplitLimit>],
    arena: Arena,
    members: Vec<Member>,
    /// The share of its capacity that a link may carry: in the program's unit, under `congestion`.
    usage: Index,
}

impl<'a> Program<'a> {
    /// `routes` has each demand's paths, which `arena` holds. `None` where the figures are too far apart.
    pub fn new(
        problem: &'a Problem,
        task: &'a Task<'a>,
        limits: &'a [Option<SplitLimit>],
        (arena, routes): (Arena, &[Vec<Route>]),
        unit: f64,
    ) -> Option<Self> {
        let (mut mip, is_congestion) = (Mip::default(), problem.objective() == Objective::Congestion);
        let usage =
            if is_congestion { mip.variable(0.0, f64::INFINITY) } else { mip.variable(OVERFULL, OVERFULL) };
        let mut program = Self { mip, unit, problem, task, limits, arena, members: Vec::new(), usage };
        let mut loads = vec![Sum::new(); task.capacities.len()];
        for (demand, routes) in routes.iter().enumerate() {
            let member = program.member(demand, routes);
            let most = task.commodities[demand].most / if is_congestion { unit } else { 1.0 };
            for way in &member.ways {
                let links = program.arena.links(way.route).iter().map(|link| link.index());
                links.for_each(|link| loads[link].push((way.share, most / task.capacities[link])));
            }
            program.members.push(member);
            program.limit_term(demand);
        }
        for load in loads.into_iter().filter(|load| !load.is_empty()) {
            program.mip.at_most(load.into_iter().filter(is_seen).chain([(usage, -1.0)]), 0.0);
        }
        (program.mip.largest_coefficient() <= SPREAD).then_some(program)
    }

    fn member(&mut self, demand: usize, routes: &[Route]) -> Member {
        let (Commodity { least, most, .. }, mip) = (self.task.commodities[demand], &mut self.mip);
        let rate = if most > 0.0 { mip.variable(least / most, 1.0) } else { mip.variable(0.0, 0.0) };
        let objective = self.problem.objective();
        let needs_use = matches!(objective, Objective::Delay | Objective::WorstDelay);
        let limit =
            self.limits[demand].or(needs_use.then_some(SplitLimit { paths: routes.len(), steps: None }));
        let (mut ways, mut used) = (Vec::new(), Sum::new());
        for &route in routes {
            let room = self
                .arena
                .links(route)
                .iter()
                .map(|link| OVERFULL * self.task.capacities[link.index()] / most);
            let widest = room.filter(|_| objective != Objective::Congestion).fold(1.0, f64::min);
            let share = mip.variable(0.0, widest);
            let count = limit.map(|limit| mip.whole_variable(limit.steps.unwrap_or(1)));
            match count.zip(limit) {
                None => {}
                Some((count, SplitLimit { steps: None, .. })) => {
                    mip.at_most([(share, 1.0), (count, -widest)], 0.0);
                    used.push((count, 1.0));
                }
                Some((count, SplitLimit { steps: Some(steps), paths })) => {
                    tie_to_steps(mip, [share, count, rate], steps, least == most);
                    if needs_use || paths < steps as usize {
                        used.push((mip.whole_variable(1), 1.0));
                        mip.at_most([(count, 1.0), (used[ways.len()].0, -f64::from(steps))], 0.0);
                    }
                }
            }
            ways.push(Way { route, share, count });
        }
        mip.equal(ways.iter().map(|way| (way.share, 1.0)).chain([(rate, -1.0)]), 0.0);
        if let Some(SplitLimit { paths, steps }) = limit.filter(|_| !routes.is_empty()) {
            mip.at_most(used.clone(), paths as f64);
            steps.inspect(|&steps| {
                mip.equal(ways.iter().filter_map(|way| Some((way.count?, 1.0))), steps.into())
            });
        }
        let term = mip.variable(f64::NEG_INFINITY, f64::INFINITY);
        let charge =
            |route: Route| most * self.task.commodities[demand].charge.value(route.delay) / self.unit;
        let least_charge = routes.iter().map(|route| charge(*route)).fold(f64::INFINITY, f64::min);
        for (route, (used, _)) in routes.iter().zip(used).filter(|_| needs_use) {
            mip.at_most(
                [(term, 1.0), (used, charge(*route) - least_charge)].into_iter().filter(is_seen),
                -least_charge,
            );
        }
        if !objective.is_maximised() && most > 0.0 {
            // A penalty may be negative. The shares add up to 1, so that part can go to the other side.
            let rebate = least_charge.min(0.0);
            let charges = ways.iter().map(|way| (way.share, charge(way.route) - rebate));
            mip.at_most(charges.filter(is_seen).chain([(term, 1.0)]), -rebate);
        }
        Member { ways, rate, term, tangents: Vec::new() }
    }

    /// Holds down the term of a demand that carries nothing, or that has a utility.
    fn limit_term(&mut self, demand: usize) {
        if !self.task.commodities[demand].is_live() {
            let idle = term(self.problem, demand, &Routing::default()).filter(|it| it.is_finite());
            self.mip.at_most([(self.members[demand].term, 1.0)], idle.unwrap_or(0.0) / self.unit);
        } else if self.problem.objective().is_maximised() {
            (0..=FIRST_TANGENTS).for_each(|halvings| _ = self.draw_tangent(demand, 0.5_f64.powi(halvings)));
        }
    }

    /// Says whether that is a new one.
    fn draw_tangent(&mut self, demand: usize, share: f64) -> bool {
        let (Commodity { most, gain, .. }, member) =
            (self.task.commodities[demand], &mut self.members[demand]);
        let share = share.max(TANGENT_SPACING);
        let slope = |share: f64| gain.slope(share * most) * most / self.unit;
        let is_known =
            |drawn: &f64| (drawn - share).abs() <= TANGENT_SPACING * share || slope(*drawn) == slope(share);
        if member.tangents.iter().any(is_known) || (slope(share) > SPREAD && share < 1.0) {
            return false;
        }
        member.tangents.push(share);
        let height = gain.value(share * most) / self.unit - slope(share) * share;
        match slope(share) * SPREAD < 1.0 {
            true => self.mip.at_most([(member.term, 1.0)], height + slope(share)),
            false => self.mip.at_most([(member.term, 1.0), (member.rate, -slope(share))], height),
        }
        true
    }

    /// Draws each utility's tangent at these `rates`. Says whether any is new.
    pub fn refine(&mut self, rates: &[f64]) -> bool {
        let task = self.task;
        let elastic = task.commodities.iter().enumerate().filter(|(_, it)| it.gain.weight > 0.0);
        elastic.filter(|(demand, it)| self.draw_tangent(*demand, rates[*demand] / it.most)).count() > 0
    }

    /// The figure of `goal`. The sum of the least k terms is the greatest k × level less what falls short of it.
    pub fn figure(&mut self, goal: &Goal) -> Sum {
        let terms = goal.members.iter().map(|&demand| self.members[demand].term);
        if self.problem.objective() == Objective::Congestion {
            return vec![(self.usage, -1.0)];
        } else if goal.count == goal.members.len() {
            return terms.map(|term| (term, 1.0)).collect();
        }
        let level = self.mip.variable(f64::NEG_INFINITY, f64::INFINITY);
        let shortfall = |term: Index| {
            let shortfall = self.mip.variable(0.0, if goal.count == 1 { 0.0 } else { f64::INFINITY });
            self.mip.at_most([(level, 1.0), (term, -1.0), (shortfall, -1.0)], 0.0);
            (shortfall, -1.0)
        };
        terms.map(shortfall).chain([(level, goal.count as f64)]).collect()
    }

    /// The columns that the point `values` chooses, with its flows.
    pub fn plan(&self, values: &[f64]) -> Plan {
        Plan::build(self.arena.clone(), self.members.len(), |demand, plan| {
            let (member, most) = (&self.members[demand], self.task.commodities[demand].most);
            let flow = |variable: Index| most * values[variable as usize].max(0.0);
            let count = |way: &Way| {
                way.count.map_or(u32::from(flow(way.share) > 0.0), |it| values[it as usize].round() as u32)
            };
            let chosen = member.ways.iter().filter(|way| count(way) > 0);
            if self.limits[demand].is_some_and(|limit| limit.steps.is_some()) && most > 0.0 {
                let pattern = Column::pattern(
                    &mut plan.pool.arena,
                    &Vec::from_iter(chosen.map(|way| (way.route, count(way)))),
                );
                plan.push(pattern, flow(member.rate));
            } else {
                chosen.for_each(|way| plan.push(Column::single(way.route), flow(way.share)));
            }
        })
    }
}

/// Whether to keep an entry of a row that only gets looser without it.
fn is_seen(&(_, coefficient): &(Index, f64)) -> bool {
    debug_assert!(coefficient >= 0.0 || coefficient.is_nan(), "the row would get tighter");
    coefficient * SPREAD >= 1.0
}

/// Makes `share` at most `count` / `steps` of `rate`; that they all add up makes it exactly that. Unless the
/// rate `is_fixed` that is a product, which is linear in each binary digit of the count.
fn tie_to_steps(mip: &mut Mip, [share, count, rate]: [Index; 3], steps: u32, is_fixed: bool) {
    let mut row = vec![(share, f64::from(steps))];
    if is_fixed {
        return mip.at_most([row[0], (count, -1.0)], 0.0);
    }
    let mut digits = vec![(count, -1.0)];
    for place in (0..=steps.ilog2()).map(|power| f64::from(1 << power)) {
        let (digit, product) = (mip.whole_variable(1), mip.variable(0.0, 1.0));
        mip.at_most([(product, 1.0), (digit, -1.0)], 0.0);
        mip.at_most([(product, 1.0), (rate, -1.0)], 0.0);
        digits.push((digit, place));
        row.push((product, -place));
    }
    mip.equal(digits, 0.0);
    mip.at_most(row, 0.0);
}
