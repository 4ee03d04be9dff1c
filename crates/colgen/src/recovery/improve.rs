//! Local moves that no objective minds: traffic goes to faster paths with room, and room that is left
//! goes to traffic that is still on offer.

use flowbound_model::tolerance::{RATE, delay_allowance};
use flowbound_model::{LinkId, Path, Problem, Routing, Stop, measure};

use crate::pricing::{FastestPathQuery, Pricer, PricingResult};
use crate::task::Task;

/// Room below this share of a demand's rate is not worth another path.
const LEAST_MOVE: f64 = 1e-3;
/// A path must be faster by this share to count as faster.
const LEAST_SAVING: f64 = 1e-9;
/// A move frees room for further moves, but fewer each time.
const MAX_PASSES: usize = 40;
/// With more demands than this, moves would pass the last scraps of room around for ever,
const LARGE: usize = 2000;
/// so a link then counts as full within this share of its capacity,
const LARGE_FULL_WITHIN: f64 = 1e-3;
/// and the dear kind of pass is made this many times, each for the demands that had a move in the last.
const LARGE_CLOSE_PASSES: usize = 3;
/// Cheap passes follow. After this many, a handful of demands at most still have a move.
const LARGE_BROAD_PASSES: usize = 15;

/// Improves `flow`, which is feasible for `task`. In a large problem only the `unsettled` demands get
/// the closer of the two looks.
pub fn improve_locally(
    problem: &Problem,
    task: &Task<'_>,
    pricer: &mut Pricer<'_>,
    flow: &mut [Routing],
    mut unsettled: Vec<bool>,
) -> Result<(), Stop> {
    let is_large = flow.len() > LARGE;
    let mut search = LocalSearch {
        room: task
            .capacities
            .iter()
            .zip(measure::loads(problem, flow))
            .map(|(capacity, load)| capacity - load)
            .collect(),
        fastest: pricer.fastest_delays().to_vec(),
        full_within: if is_large { LARGE_FULL_WITHIN } else { 0.0 },
        problem,
        task,
        flow,
    };

    // A close pass lets each path keep the full links that it already uses, which takes a search per path.
    for _ in 0..if is_large { LARGE_CLOSE_PASSES } else { MAX_PASSES } {
        let wanted = |demand: usize| (unsettled[demand] || !is_large) && search.could_improve(demand);
        let offers = pricer.by_delay(|_| true, wanted, |query| search.find_close_move(query))?;
        unsettled.fill(false);
        offers.columns.iter().for_each(|(demand, _)| unsettled[*demand] = true);
        if !search.take(&offers) {
            break;
        }
    }
    // A broad pass uses links with room only, so one tree per source shows every move at a glance.
    for _ in 0..if is_large { LARGE_BROAD_PASSES } else { 0 } {
        let is_open = |link| search.is_open(link, 0.0);
        let race = |query: &mut FastestPathQuery<'_, '_>| {
            query.fastest(search.slowest_of_use(query.demand()), is_open).is_some()
        };
        let offers = pricer.by_delay(is_open, |demand| search.could_improve(demand), race)?;
        if !search.take(&offers) {
            break;
        }
    }
    Ok(())
}

struct LocalSearch<'a> {
    problem: &'a Problem,
    task: &'a Task<'a>,
    flow: &'a mut [Routing],
    room: Vec<f64>,
    fastest: Vec<f64>,
    full_within: f64,
}

impl LocalSearch<'_> {
    /// How much more the demand would like to carry. Worthless traffic is carried only if it is on offer.
    fn shortfall(&self, demand: usize) -> f64 {
        let (commodity, rate) = (&self.task.commodities[demand], self.flow[demand].rate);
        let is_offered = self.problem.demands()[demand].rate.is_some();
        let wanted = if is_offered { commodity.most } else { commodity.best_rate(0.0) };
        if wanted - rate > RATE * wanted { wanted - rate } else { 0.0 }
    }

    /// The least that is worth another path for the demand.
    fn least_addition(&self, demand: usize) -> f64 {
        let (rate, most) = (self.flow[demand].rate, self.task.commodities[demand].most);
        let is_offered = self.problem.demands()[demand].rate.is_some();
        LEAST_MOVE * if is_offered || rate == 0.0 { most } else { rate }
    }

    /// A path must be faster than this to be of use to the demand.
    fn slowest_of_use(&self, demand: usize) -> f64 {
        let for_more = delay_allowance(self.task.commodities[demand].limit).next_up();
        let for_speed = self.flow[demand].max_delay * (1.0 - LEAST_SAVING);
        if self.shortfall(demand) > 0.0 { for_more.max(for_speed) } else { for_speed }
    }

    fn could_improve(&self, demand: usize) -> bool {
        self.fastest[demand] < self.slowest_of_use(demand)
    }

    /// Whether a link has room for more than `rate`.
    #[inline]
    fn is_open(&self, link: LinkId, rate: f64) -> bool {
        self.room[link.index()] > rate.max(self.full_within * self.task.capacities[link.index()])
    }

    fn find_close_move(&self, query: &mut FastestPathQuery<'_, '_>) -> bool {
        let (demand, least) = (query.demand(), self.least_addition(query.demand()));
        let ceiling = delay_allowance(self.task.commodities[demand].limit).next_up();
        if self.shortfall(demand) > least
            && query.fastest(ceiling, |link| self.is_open(link, least)).is_some()
        {
            return true;
        }
        self.flow[demand].paths.iter().rev().any(|path| {
            let is_open =
                |link| self.is_open(link, least.min(path.rate.next_down())) || path.links.contains(&link);
            query.fastest(path.delay * (1.0 - LEAST_SAVING), is_open).is_some()
        })
    }

    /// Takes the offers for which there is still room. Says whether there were any.
    fn take(&mut self, offers: &PricingResult) -> bool {
        let mut moved = 0;
        for (demand, column) in &offers.columns {
            moved += usize::from(self.use_path(*demand, offers.arena.links(column.fast), column.fast.delay));
        }
        moved > 0
    }

    /// Puts all that it can on `links`: first from slower paths, then new traffic. Says whether it did.
    fn use_path(&mut self, demand: usize, links: &[LinkId], delay: f64) -> bool {
        let (shortfall, least) = (self.shortfall(demand), self.least_addition(demand));
        let mut paths = std::mem::take(&mut self.flow[demand].paths);
        let mut rate = 0.0;
        for slower in paths.iter_mut().rev().filter(|path| delay < path.delay) {
            let is_in_the_way =
                |link: &&LinkId| self.room[link.index()] < slower.rate && !slower.links.contains(link);
            let moved = self.headroom(links.iter().filter(is_in_the_way)).min(slower.rate);
            // Neither what moves nor what stays behind may be a sliver.
            let moved = if moved < slower.rate { moved.min(slower.rate - least) } else { moved };
            if moved > least || moved == slower.rate {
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
            None if rate > 0.0 => paths.push(Path::new(rate, delay, links.to_vec())),
            None => {}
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
