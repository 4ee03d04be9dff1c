//! Local moves that no objective minds: traffic goes to faster paths with room, and room that is left
//! goes to traffic that is still on offer.

use flowbound_model::tolerance::delay_allowance;
use flowbound_model::{LinkId, Path, Problem, Routing, Stop, measure};

use crate::pricing::{Pricer, Racer};
use crate::task::Task;

/// Room below this share of a path's or demand's rate is not worth another path.
const LEAST_MOVE: f64 = 1e-3;
/// A path must be faster by this share to count as faster.
const LEAST_SAVING: f64 = 1e-9;
/// A move frees room for further moves, but far fewer each time.
const MAX_PASSES: usize = 8;

/// Improves `flow`, which is feasible for `task`, until no demand alone can be made faster or fuller.
pub fn tidy(
    problem: &Problem,
    task: &Task<'_>,
    pricer: &mut Pricer<'_>,
    flow: &mut [Routing],
) -> Result<(), Stop> {
    let loads = measure::loads(problem, flow);
    let room = task.capacities.iter().zip(loads).map(|(capacity, load)| capacity - load).collect();
    let fastest = pricer.fastest_delays().to_vec();
    let mut tidying = Tidying { problem, task, flow, room };
    for _ in 0..crate::knob("PASSES", MAX_PASSES as f64) as usize {
        let can_improve = |demand: usize| {
            tidying.shortfall(demand) > 0.0
                || tidying.flow[demand].max_delay * (1.0 - LEAST_SAVING) > fastest[demand]
        };
        let offers = pricer.by_delay(can_improve, |racer| tidying.find_move(racer))?;
        let mut moved = false;
        for (demand, column) in &offers.columns {
            moved |= tidying.use_path(*demand, offers.arena.links(column.fast), column.fast.delay);
        }
        if crate::knob("V", 0.0) > 0.0 {
            eprintln!("tidy {}", offers.columns.len());
        }
        if !moved {
            break;
        }
    }
    Ok(())
}

struct Tidying<'a> {
    problem: &'a Problem,
    task: &'a Task<'a>,
    flow: &'a mut [Routing],
    room: Vec<f64>,
}

impl Tidying<'_> {
    /// How much more the demand would like to carry. Worthless traffic is carried only if it is on offer.
    fn shortfall(&self, demand: usize) -> f64 {
        let (commodity, rate) = (&self.task.commodities[demand], self.flow[demand].rate);
        let wanted = if self.problem.demands()[demand].rate.is_some() {
            commodity.most
        } else {
            commodity.best_rate(0.0)
        };
        if wanted - rate > flowbound_model::tolerance::RATE * wanted { wanted - rate } else { 0.0 }
    }

    /// The least that is worth adding to a demand.
    fn least_addition(&self, demand: usize) -> f64 {
        let rate = self.flow[demand].rate;
        LEAST_MOVE * if rate > 0.0 { rate } else { self.task.commodities[demand].most }
    }

    fn find_move(&self, racer: &mut Racer<'_, '_>) -> bool {
        let demand = racer.demand();
        let (shortfall, least) = (self.shortfall(demand), self.least_addition(demand));
        let ceiling = delay_allowance(self.task.commodities[demand].limit).next_up();
        if shortfall > least && racer.fastest(ceiling, |link| self.room[link.index()] > least).is_some() {
            return true;
        }
        self.flow[demand].paths.iter().rev().any(|path| {
            let is_open =
                |link: LinkId| self.room[link.index()] > LEAST_MOVE * path.rate || path.links.contains(&link);
            racer.fastest(path.delay * (1.0 - LEAST_SAVING), is_open).is_some()
        })
    }

    /// Puts all that it can on `links`: first from slower paths, then new traffic. Says whether it did.
    fn use_path(&mut self, demand: usize, links: &[LinkId], delay: f64) -> bool {
        let (shortfall, least) = (self.shortfall(demand), self.least_addition(demand));
        let mut paths = std::mem::take(&mut self.flow[demand].paths);
        let mut rate = 0.0;
        for slower in paths.iter_mut().rev().filter(|path| delay < path.delay) {
            let moved =
                self.headroom(links.iter().filter(|link| !slower.links.contains(link))).min(slower.rate);
            if moved > LEAST_MOVE * slower.rate {
                // What stays behind must not be a speck.
                let moved =
                    if moved < slower.rate { moved.min((1.0 - LEAST_MOVE) * slower.rate) } else { moved };
                self.carry(&slower.links, -moved);
                self.carry(links, moved);
                slower.rate -= moved;
                rate += moved;
            }
        }
        let added = self.headroom(links.iter()).min(shortfall);
        if added > least && self.task.commodities[demand].allows(delay) {
            self.carry(links, added);
            rate += added;
        }
        match paths.iter_mut().find(|path| path.links == links) {
            Some(path) => path.rate += rate,
            None => paths.push(Path::new(rate, delay, links.to_vec())),
        }
        paths.retain(|path| path.rate > 0.0);
        self.flow[demand] = Routing::new(paths);
        rate > 0.0
    }

    fn headroom<'l>(&self, links: impl Iterator<Item = &'l LinkId>) -> f64 {
        links.map(|link| self.room[link.index()]).fold(f64::INFINITY, f64::min)
    }

    fn carry(&mut self, links: &[LinkId], rate: f64) {
        links.iter().for_each(|link| self.room[link.index()] -= rate);
    }
}
