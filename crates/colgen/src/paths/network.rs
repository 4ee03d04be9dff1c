//! The prepared network: all that can be worked out before the first price.

use std::cmp::Reverse;
use std::sync::Arc;

use flowbound_model::{LinkId, Problem, Stop};

use super::arena::{Arena, Route};
use super::batch::{Batch, Visit};
use super::lanes::DelayMultipliers;
use super::topology::Topology;
use crate::control::interrupt::Interrupt;
use crate::parallel::{Reusable, Threads};
use crate::params::PathParams;

/// A problem's network indexed for search, with each demand's fastest path within its restriction. It serves
/// every solve of the problem for as long as only rates, delay limits, curves and capacities change, and most of
/// it still does once links have failed.
#[derive(Debug)]
pub struct Network {
    pub(crate) topology: Topology,
    /// Holds the fastest paths, for every plan to share.
    pub(crate) arena: Arena,
    /// The mean number of links on a fastest path.
    pub(crate) mean_hops: f64,
    fastest: Vec<Route>,
}

impl Network {
    /// The network of `problem`, with all that still holds of an `earlier` one.
    pub(crate) fn prepare(
        problem: &Problem,
        earlier: Option<Arc<Self>>,
        threads: &Threads,
        params: &PathParams,
        interrupt: Interrupt<'_>,
    ) -> Result<Arc<Self>, Stop> {
        let narrowed = earlier.and_then(|earlier| Some((earlier.topology.narrowed_to(problem)?, earlier)));
        let mut network = match narrowed {
            Some((topology, earlier)) if topology.graph.hops() == earlier.topology.graph.hops() => {
                return Ok(earlier);
            }
            Some((topology, earlier)) => {
                let (arena, fastest) = (earlier.arena.clone(), earlier.fastest.clone());
                let mut network = Self { topology, arena, fastest, mean_hops: earlier.mean_hops };
                let is_dead = |link: LinkId| problem.links()[link.index()].capacity == 0.0;
                let is_cut: Vec<bool> =
                    network.fastest.iter().map(|it| network.arena.links(*it).iter().any(is_dead)).collect();
                network.find_fastest(|demand| is_cut[demand], threads, params, interrupt)?;
                return Ok(Arc::new(network));
            }
            None => Self {
                topology: Topology::new(problem, params),
                arena: Arena::default(),
                mean_hops: 0.0,
                fastest: vec![Route::default(); problem.demands().len()],
            },
        };
        let turns = network.fastest.len().div_ceil(params.demands_at_a_time);
        for turn in 0..turns {
            let is_wanted = |demand: usize| problem.demands()[demand].from.index() % turns == turn;
            network.find_fastest(is_wanted, threads, params, interrupt)?;
        }
        let hops: usize = network.fastest.iter().map(|route| route.hops()).sum();
        network.mean_hops = hops as f64 / network.fastest.len().max(1) as f64;
        Ok(Arc::new(Self { arena: network.arena.into_shared(), ..network }))
    }

    fn find_fastest(
        &mut self,
        wanted: impl Fn(usize) -> bool + Sync,
        threads: &Threads,
        params: &PathParams,
        interrupt: Interrupt<'_>,
    ) -> Result<(), Stop> {
        type Paths = (Arena, Vec<(usize, Route)>);
        let Self { topology, arena, fastest, .. } = self;
        let batch = Batch { topology, threads, params, interrupt, workspaces: &Reusable::default() };
        let find = |visit: &mut Visit<'_, 1>, (arena, routes): &mut Paths| {
            let demand = visit.demand;
            let (links, delay) = visit.fastest(f64::INFINITY, |_| true).unwrap_or((&[], f64::INFINITY));
            routes.push((demand, arena.store(links, delay)));
        };
        let free = vec![0.0; topology.graph.delays.len()];
        // The paths from a source form a tree, so many are the start of a longer one and need no room of their own.
        let mut ending_in = vec![Route::default(); free.len()];
        for (theirs, mut routes) in batch.visit(DelayMultipliers::DELAY, &free, wanted, find)? {
            routes.sort_by_key(|(_, route)| Reverse(route.hops()));
            for (demand, route) in routes {
                let links = theirs.links(route);
                let known = links.iter().last().map_or(Route::default(), |link| ending_in[link.index()]);
                fastest[demand] = if arena.links(known) == links {
                    known.first(route.hops(), route.delay)
                } else {
                    let stored = arena.import(&theirs, route);
                    for (hops, link) in (1..).zip(links.iter()) {
                        ending_in[link.index()] = stored.first(hops, f64::NAN);
                    }
                    stored
                };
            }
        }
        Ok(())
    }

    /// A demand's fastest path. Its delay is infinite where there is no route.
    #[inline]
    pub(crate) fn fastest(&self, demand: usize) -> Route {
        self.fastest[demand]
    }

    /// No simple path is slower than this.
    pub(crate) fn longest_delay(&self) -> f64 {
        self.topology.graph.longest_delay
    }
}
