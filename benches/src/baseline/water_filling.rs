//! The usual shortcut to max-min fairness: water-filling on each demand's four shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::Result;
use flowbound::{Demand, Path, Problem, Solution};

use super::DelayRule;
use super::flow::{rescaled, scaled_to_fit, solution};
use super::four_paths::shortest_columns;
use super::scaled::Scaled;

/// Raises every demand in proportion to its weight, evenly over those of its paths that have room, until
/// it has its rate or they are all full. Demands of weight 0 then share what is left. Paths are found on
/// `threads` threads; 0 is one per core.
///
/// # Errors
/// A `min_rate` is missed, since the method knows of none.
pub fn water_filling(problem: &Problem, threads: usize) -> Result<Solution> {
    let scaled = Scaled::linearised(problem, DelayRule::Hard);
    let mut paths = vec![Vec::new(); problem.demands().len()];
    for mut column in shortest_columns(&scaled, threads)? {
        column.links.reverse();
        paths[column.commodity].push(Path::new(0.0, scaled.delay(&column.links), column.links));
    }
    let mut filling = Filling::new(problem, paths);
    filling.fill(|demand| demand.weight);
    filling.fill(|demand| f64::from(demand.weight == 0.0));
    let flow: Vec<_> = filling.demands.iter().map(|demand| rescaled(&demand.paths, 1.0)).collect();
    // The running sums may leave a link over by their rounding.
    solution(problem, scaled_to_fit(problem, &flow))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    LinkFills(usize),
    DemandIsMet(usize),
}

#[derive(Default)]
struct LinkState {
    /// What was free at the level `since`.
    room: f64,
    since: f64,
    /// The load that a unit of level adds.
    inflow: f64,
    /// How many rising paths cross it. Unlike `inflow`, it comes back to exactly zero.
    rising_paths: usize,
    /// The demands with a path over it.
    users: Vec<usize>,
    is_full: bool,
    is_changed: bool,
}

impl LinkState {
    fn fills_at(&self) -> Option<f64> {
        (self.rising_paths > 0 && self.inflow > 0.0).then(|| self.since + self.room / self.inflow)
    }
}

#[derive(Default)]
struct DemandState {
    /// With their rates at the level `since`.
    paths: Vec<Path>,
    since: f64,
    /// The paths that share `weight` between them.
    rising: Vec<usize>,
    weight: f64,
}

/// The level is rate / weight. It jumps from event to event, and only what an event touches is updated.
struct Filling<'a> {
    problem: &'a Problem,
    links: Vec<LinkState>,
    demands: Vec<DemandState>,
    level: f64,
    /// By level: non-negative doubles sort as their bits do.
    events: BinaryHeap<Reverse<(u64, Event)>>,
    changed_links: Vec<usize>,
}

impl<'a> Filling<'a> {
    fn new(problem: &'a Problem, paths: Vec<Vec<Path>>) -> Self {
        let empty = |link| LinkState { room: problem.usable_capacity(link), ..LinkState::default() };
        let mut links: Vec<_> = problem.links().iter().map(empty).collect();
        for (demand, paths) in paths.iter().enumerate() {
            paths.iter().flat_map(|path| &path.links).for_each(|link| links[link.index()].users.push(demand));
        }
        links.iter_mut().for_each(|link| link.users.dedup());
        let demands =
            paths.into_iter().map(|paths| DemandState { paths, ..DemandState::default() }).collect();
        Self { problem, links, demands, level: 0.0, events: BinaryHeap::new(), changed_links: Vec::new() }
    }

    /// Raises the demands to which `weight_of` gives a weight, until none can rise.
    fn fill(&mut self, weight_of: impl Fn(&Demand) -> f64) {
        self.level = 0.0;
        for (index, demand) in self.problem.demands().iter().enumerate() {
            let weight = weight_of(demand);
            if weight > 0.0 {
                self.demands[index].weight = weight;
                self.rise_on(index, (0..self.demands[index].paths.len()).collect());
                let met =
                    demand.rate.map(|rate| Reverse(((rate / weight).to_bits(), Event::DemandIsMet(index))));
                self.events.extend(met);
            }
        }
        while let Some(event) = self.next_event() {
            match event {
                Event::DemandIsMet(demand) => self.rise_on(demand, Vec::new()),
                Event::LinkFills(link) => {
                    self.links[link].is_full = true;
                    for demand in std::mem::take(&mut self.links[link].users) {
                        self.rise_on(demand, self.demands[demand].rising.clone());
                    }
                }
            }
        }
    }

    /// Moves the level to the next event, passing over those that a change of inflow has put out of date.
    fn next_event(&mut self) -> Option<Event> {
        for index in self.changed_links.drain(..) {
            let link = &mut self.links[index];
            link.is_changed = false;
            self.events
                .extend(link.fills_at().map(|level| Reverse((level.to_bits(), Event::LinkFills(index)))));
        }
        loop {
            let Reverse((bits, event)) = self.events.pop()?;
            let level = f64::from_bits(bits);
            if !matches!(event, Event::LinkFills(link) if self.links[link].fills_at() != Some(level)) {
                self.level = level;
                return Some(event);
            }
        }
    }

    /// From this level on, a demand rises on those of `paths` that cross no full link.
    fn rise_on(&mut self, demand: usize, mut paths: Vec<usize>) {
        let state = &self.demands[demand];
        paths.retain(|&path| state.paths[path].links.iter().all(|link| !self.links[link.index()].is_full));
        if paths != state.rising {
            self.turn(demand, false);
            self.demands[demand].rising = paths;
            self.turn(demand, true);
        }
    }

    /// Turns a demand's inflow to its rising paths on or off.
    fn turn(&mut self, demand: usize, is_on: bool) {
        let DemandState { paths, since, rising, weight } = &mut self.demands[demand];
        for &path in rising.iter() {
            let inflow = *weight / rising.len() as f64;
            paths[path].rate += if is_on { 0.0 } else { inflow * (self.level - *since) };
            for id in &paths[path].links {
                let link = &mut self.links[id.index()];
                link.room = (link.room - link.inflow * (self.level - link.since)).max(0.0);
                link.since = self.level;
                link.rising_paths = if is_on { link.rising_paths + 1 } else { link.rising_paths - 1 };
                link.inflow += if is_on { inflow } else { -inflow };
                if link.rising_paths == 0 {
                    link.inflow = 0.0;
                }
                if !std::mem::replace(&mut link.is_changed, true) {
                    self.changed_links.push(id.index());
                }
            }
        }
        *since = self.level;
    }
}
