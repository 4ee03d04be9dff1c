//! Local improvement that no objective minds: traffic goes to faster paths with room, and room that is
//! left goes to traffic that is still on offer.

use flowbound_model::splits::SplitLimit;
use flowbound_model::tolerance::RATE;
use flowbound_model::{LinkId, Path, Problem, Routing, Stop, measure};

use crate::context::Context;
use crate::flow::column::Column;
use crate::flow::pool::NewColumns;
use crate::paths::batch::Visit;
use crate::paths::lanes::DelayMultipliers;
use crate::task::Task;
use crate::tolerance::DISTINCT_DELAY;

/// Which traffic to look at, and how closely.
#[derive(Debug)]
pub struct Scope<'a> {
    /// Whether even small moves are made.
    pub is_small: bool,
    /// In a large problem: the demands to look at,
    pub wanted: Vec<bool>,
    /// and those that get the closer of the two looks.
    pub unsettled: Vec<bool>,
    /// Traffic stays on these paths, however slow they are. There may be none.
    pub in_service: &'a [Routing],
}

/// Improves `flow`, which is feasible for `task`.
pub fn improve_locally(
    context: &Context<'_>,
    problem: &Problem,
    task: &Task<'_>,
    flow: &mut [Routing],
    Scope { is_small, wanted, mut unsettled, in_service }: Scope<'_>,
) -> Result<(), Stop> {
    let params = &context.params.recovery;
    let is_large = flow.len() > params.large;
    let loads = measure::loads(problem, flow);
    let room = task.capacities.iter().zip(loads).map(|(capacity, load)| capacity - load).collect();
    let full_within = if is_large { params.large_full_within } else { 0.0 };
    let least_move = if is_small { params.small_least_move } else { params.least_move };
    let mut search = LocalSearch {
        context,
        problem,
        task,
        flow,
        in_service,
        room,
        ceilings: Vec::new(),
        full_within,
        least_move,
    };
    search.ceilings = (0..search.flow.len()).map(|demand| search.slowest_of_use(demand)).collect();

    if is_large {
        search.keep_most_promising(&mut unsettled, params.close_share);
    }
    // A close pass lets each path keep the full links that it already uses, which takes a search per path.
    for _ in 0..if is_large { params.large_close_passes } else { params.passes } {
        let wanted = |demand: usize| unsettled[demand] || !is_large;
        let moves = search.find_moves(|_| true, wanted, |visit| search.find_close_move(visit))?;
        unsettled.fill(false);
        moves.iter().flat_map(|new| &new.columns).for_each(|(demand, _)| unsettled[*demand] = true);
        if !search.take(&moves) {
            break;
        }
    }
    // A broad pass uses links with room only, so one tree per source shows every move at a glance.
    for _ in 0..if is_large { params.large_broad_passes } else { 0 } {
        let is_open = |link| search.is_open(link, 0.0);
        let find = |visit: &mut Visit<'_, 1>| visit.fastest(search.ceilings[visit.demand], is_open).is_some();
        let moves = search.find_moves(is_open, |demand| wanted[demand], find)?;
        if !search.take(&moves) {
            break;
        }
    }
    Ok(())
}

/// What may go on to a path.
#[derive(Clone, Copy, PartialEq)]
enum Fill {
    Anything,
    /// Only all of a slower path's traffic, which keeps the split as it is.
    WholePaths,
}

struct LocalSearch<'a> {
    context: &'a Context<'a>,
    problem: &'a Problem,
    task: &'a Task<'a>,
    flow: &'a mut [Routing],
    in_service: &'a [Routing],
    room: Vec<f64>,
    /// Each demand's [`slowest_of_use`](Self::slowest_of_use), which every pass asks of every demand.
    ceilings: Vec<f64>,
    full_within: f64,
    least_move: f64,
}

impl LocalSearch<'_> {
    /// Of the `chosen` demands, keeps those that have most delay to save, up to a `share` of all demands.
    fn keep_most_promising(&self, chosen: &mut [bool], share: f64) {
        let saving = |demand: usize| {
            let Routing { rate, mean_delay, .. } = self.flow[demand];
            if chosen[demand] && rate > 0.0 {
                rate * (mean_delay - self.context.network.fastest(demand).delay)
            } else {
                0.0
            }
        };
        let savings: Vec<f64> = (0..chosen.len()).map(saving).collect();
        let place = ((share * chosen.len() as f64) as usize).min(chosen.len() - 1);
        let least = *savings.clone().select_nth_unstable_by(place, |a, b| b.total_cmp(a)).1;
        chosen.iter_mut().zip(savings).for_each(|(chosen, saving)| *chosen = saving > least.max(0.0));
    }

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
        self.least_move * if is_offered || rate == 0.0 { most } else { rate }
    }

    /// A path must be faster than this to be of use to the demand.
    fn slowest_of_use(&self, demand: usize) -> f64 {
        let for_more = self.task.commodities[demand].rules.allowance().next_up();
        let slowest = self.flow[demand].paths.iter().rfind(|path| may_move(self.in_service, demand, path));
        let for_speed = slowest.map_or(0.0, |path| path.delay) * (1.0 - DISTINCT_DELAY);
        if self.shortfall(demand) > 0.0 { for_more.max(for_speed) } else { for_speed }
    }

    /// The path that `find` found last for each demand `wanted` that could improve, where it says that it
    /// found one. It keeps to `open` links.
    fn find_moves(
        &self,
        open: impl Fn(LinkId) -> bool,
        wanted: impl Fn(usize) -> bool + Sync,
        find: impl Fn(&mut Visit<'_, 1>) -> bool + Sync,
    ) -> Result<Vec<NewColumns>, Stop> {
        let closure = |link: usize| if open(LinkId::new(link)) { 0.0 } else { f64::INFINITY };
        let prices: Vec<f64> = (0..self.room.len()).map(closure).collect();
        let could_improve = |demand| self.context.network.fastest(demand).delay < self.ceilings[demand];
        let keep = |visit: &mut Visit<'_, 1>, moves: &mut NewColumns| {
            if find(visit) {
                let (links, delay) = visit.path();
                moves.columns.push((visit.demand, Column::single(moves.arena.store(links, delay))));
            }
        };
        self.context.batch().visit(
            DelayMultipliers::DELAY,
            &prices,
            |it| wanted(it) && could_improve(it),
            keep,
        )
    }

    /// Whether a link has room for more than `rate`.
    #[inline]
    fn is_open(&self, link: LinkId, rate: f64) -> bool {
        self.room[link.index()] > rate.max(self.full_within * self.task.capacities[link.index()])
    }

    fn find_close_move(&self, visit: &mut Visit<'_, 1>) -> bool {
        let (demand, least) = (visit.demand, self.least_addition(visit.demand));
        let ceiling = self.task.commodities[demand].rules.allowance().next_up();
        if self.shortfall(demand) > least
            && visit.fastest(ceiling, |link| self.is_open(link, least)).is_some()
        {
            return true;
        }
        self.flow[demand].paths.iter().rev().filter(|path| may_move(self.in_service, demand, path)).any(
            |path| {
                let is_open =
                    |link| self.is_open(link, least.min(path.rate.next_down())) || path.links.contains(&link);
                visit.fastest(path.delay * (1.0 - DISTINCT_DELAY), is_open).is_some()
            },
        )
    }

    /// Makes the moves for which there is still room. Says whether there were any.
    fn take(&mut self, moves: &[NewColumns]) -> bool {
        let mut has_moved = false;
        for NewColumns { arena, columns } in moves {
            for (demand, column) in columns {
                has_moved |= self.use_path(*demand, &arena.links(column.fast).to_vec(), column.fast.delay);
                self.ceilings[*demand] = self.slowest_of_use(*demand);
            }
        }
        has_moved
    }

    /// Puts on `links` all that the demand's limits on splitting let it. Says whether that was anything.
    fn use_path(&mut self, demand: usize, links: &[LinkId], delay: f64) -> bool {
        let Some(limit) = SplitLimit::of(self.problem, &self.problem.demands()[demand]) else {
            return self.fill_path(demand, links, delay, Fill::Anything);
        };
        let before = self.flow[demand].clone();
        [Fill::Anything, Fill::WholePaths].into_iter().any(|fill| {
            let has_moved = self.fill_path(demand, links, delay, fill);
            let is_allowed = limit.allows(self.flow[demand].paths.iter().map(|path| path.rate));
            if !is_allowed {
                let after = std::mem::replace(&mut self.flow[demand], before.clone());
                after.paths.iter().for_each(|path| self.carry(&path.links, -path.rate));
                before.paths.iter().for_each(|path| self.carry(&path.links, path.rate));
            }
            has_moved && is_allowed
        })
    }

    /// Puts all that it can on `links`: first from slower paths, then new traffic. Says whether it did.
    fn fill_path(&mut self, demand: usize, links: &[LinkId], delay: f64, fill: Fill) -> bool {
        let shortfall = self.shortfall(demand);
        let least = if fill == Fill::Anything { self.least_addition(demand) } else { f64::INFINITY };
        let mut paths = std::mem::take(&mut self.flow[demand].paths);
        let (mut rate, in_service) = (0.0, self.in_service);
        for slower in paths.iter_mut().rev().filter(|it| delay < it.delay && may_move(in_service, demand, it))
        {
            let is_in_the_way =
                |link: &&LinkId| self.room[link.index()] < slower.rate && !slower.links.contains(link);
            let moved = self.headroom(links.iter().filter(is_in_the_way)).min(slower.rate);
            // Neither what moves nor what stays behind may be negligible.
            let moved = if moved < slower.rate { moved.min(slower.rate - least) } else { moved };
            if moved > least || moved == slower.rate {
                self.carry(&slower.links, -moved);
                self.carry(links, moved);
                slower.rate -= moved;
                rate += moved;
            }
        }
        let added = self.headroom(links.iter()).min(shortfall);
        if added > least && self.task.commodities[demand].rules.allow(delay) {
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

fn may_move(in_service: &[Routing], demand: usize, path: &Path) -> bool {
    in_service.get(demand).is_none_or(|routing| routing.paths.iter().all(|it| it.links != path.links))
}
