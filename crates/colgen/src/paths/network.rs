//! The prepared network: all that can be worked out before the first price.

use flowbound_model::{Problem, Stop};

use super::arena::{Arena, Route};
use super::batch::{Batch, Visit};
use super::lanes::DelayMultipliers;
use super::topology::Topology;
use crate::control::interrupt::Interrupt;
use crate::parallel::{Reusable, Threads};
use crate::params::PathParams;

/// A problem's network indexed for search, with each demand's fastest path within its restriction. It serves every solve of
/// the problem for as long as only rates, delay limits, curves and positive capacities change.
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
    pub(crate) fn prepare(
        problem: &Problem,
        threads: &Threads,
        params: &PathParams,
        interrupt: Interrupt<'_>,
    ) -> Result<Self, Stop> {
        type Paths = (Arena, Vec<(usize, Route)>);
        let topology = Topology::new(problem, params);
        let batch =
            Batch { topology: &topology, threads, params, interrupt, workspaces: &Reusable::default() };
        let find = |visit: &mut Visit<'_, 1>, (arena, routes): &mut Paths| {
            let demand = visit.demand;
            let path = visit.fastest(f64::INFINITY, |_| true);
            routes.extend(path.map(|(links, delay)| (demand, arena.store(links, delay))));
        };
        let (mut arena, mut no_route) = (Arena::default(), Route::default());
        no_route.delay = f64::INFINITY;
        let (mut fastest, free) = (vec![no_route; problem.demands().len()], vec![0.0; problem.links().len()]);
        let turns = fastest.len().div_ceil(params.demands_at_a_time);
        for turn in 0..turns {
            let is_wanted = |demand: usize| problem.demands()[demand].from.index() % turns == turn;
            for (theirs, routes) in batch.visit(DelayMultipliers::DELAY, &free, is_wanted, find)? {
                routes.into_iter().for_each(|(demand, route)| fastest[demand] = arena.import(&theirs, route));
            }
        }
        let mean_hops = arena.own_len() as f64 / fastest.len().max(1) as f64;
        Ok(Self { topology, arena: arena.into_shared(), mean_hops, fastest })
    }

    /// Whether it was prepared for a problem with the same usable links, delays, and demands' ends and restrictions.
    pub(crate) fn describes(&self, problem: &Problem) -> bool {
        self.topology.describes(problem)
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
