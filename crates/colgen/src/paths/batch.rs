//! Visits many demands with their source's distances at hand, in parallel over sources.

use flowbound_model::{LinkId, Stop};

use super::completion::CompletionBound;
use super::distances::{Metric, Table};
use super::graph::Vertex;
use super::hops::FewestHops;
use super::labels::{Found, LabelSearch, Query};
use super::lanes::{DelayMultipliers, Lanes};
use super::topology::{Source, Topology};
use crate::control::interrupt::Interrupt;
use crate::parallel::{Reusable, Threads};
use crate::params::PathParams;
use crate::task::Restrictions;

/// Reading the clock takes as long as the lightest visit, so the interrupt is checked after this many.
const VISITS_PER_CHECK: usize = 8;

/// One thread's memory for searches.
#[derive(Debug, Default)]
pub struct Workspace {
    table: Table,
    fewest_hops: FewestHops,
    search: LabelSearch,
}

/// Runs searches on one network.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    pub topology: &'a Topology,
    pub threads: &'a Threads,
    pub params: &'a PathParams,
    pub interrupt: Interrupt<'a>,
    pub workspaces: &'a Reusable<Workspace>,
}

impl Batch<'_> {
    /// Calls `work` for each demand `wanted`. It writes to a result that the demands of one source share.
    pub fn visit<const K: usize, R: Default + Send>(
        &self,
        multipliers: DelayMultipliers<K>,
        prices: &[f64],
        wanted: impl Fn(usize) -> bool + Sync,
        work: impl Fn(&mut Visit<'_, K>, &mut R) + Sync,
    ) -> Result<Vec<R>, Stop> {
        let metric = Metric::new(self.topology, multipliers, prices);
        let is_wanted = |target: &&(u32, Vertex)| wanted(target.0 as usize);
        let visit_source = |source: &Source| {
            let (mut result, count) = (R::default(), source.targets.iter().filter(is_wanted).count());
            self.workspaces.lend(|workspace| {
                let mut visit = Visit::new(&metric, self, source.vertex, count, workspace);
                for (turn, &(demand, target)) in source.targets.iter().filter(is_wanted).enumerate() {
                    if turn % VISITS_PER_CHECK == 0 && self.interrupt.requested().is_some() {
                        break;
                    }
                    (visit.demand, visit.target) = (demand as usize, target);
                    work(&mut visit, &mut result);
                }
            });
            result
        };
        let sources = self.topology.sources.iter().filter(|it| it.targets.iter().any(|it| is_wanted(&it)));
        let results = self.threads.map(sources, visit_source);
        self.interrupt.check().map(|()| results)
    }

    /// Calls `work` for each of `demands` in turn, with distances by delay alone, for work in which each
    /// depends on the last.
    pub fn visit_in_order(
        &self,
        demands: &[usize],
        mut work: impl FnMut(&mut Visit<'_, 1>),
    ) -> Result<(), Stop> {
        let mut ends: Vec<_> = (self.topology.sources.iter())
            .flat_map(|source| source.targets.iter().map(|&(demand, target)| (demand, source.vertex, target)))
            .collect();
        ends.sort_unstable();
        let ends: Vec<_> = demands.iter().map(|&demand| ends[demand]).collect();
        let free = vec![0.0; self.topology.graph.delays.len()];
        let metric = Metric::new(self.topology, DelayMultipliers::DELAY, &free);
        self.workspaces.lend(|workspace| {
            for run in ends.chunk_by(|a, b| a.1 == b.1) {
                let mut visit = Visit::new(&metric, self, run[0].1, run.len(), workspace);
                for &(demand, _, target) in run {
                    self.interrupt.check()?;
                    (visit.demand, visit.target) = (demand as usize, target);
                    work(&mut visit);
                }
            }
            Ok(())
        })
    }
}

/// One demand's turn. Its source's distances are found when a turn first needs them.
#[derive(Debug)]
pub struct Visit<'a, const K: usize> {
    pub demand: usize,
    target: Vertex,
    source: Vertex,
    /// How many demands share the source's distances.
    sharers: usize,
    /// How many hops those have been grown to; 0 before they are started.
    grown: usize,
    has_counted_hops: bool,
    metric: &'a Metric<'a, K>,
    restrictions: &'a Restrictions,
    params: &'a PathParams,
    workspace: &'a mut Workspace,
}

impl<'a, const K: usize> Visit<'a, K> {
    fn new(
        metric: &'a Metric<'a, K>,
        batch: &Batch<'a>,
        source: Vertex,
        sharers: usize,
        workspace: &'a mut Workspace,
    ) -> Self {
        let (restrictions, params) = (&*batch.topology.restrictions, batch.params);
        Self {
            demand: 0,
            target: source,
            source,
            sharers,
            grown: 0,
            has_counted_hops: false,
            metric,
            restrictions,
            params,
            workspace,
        }
    }

    /// No path of the demand is shorter than this.
    #[inline]
    pub fn distance(&mut self) -> Lanes<K> {
        self.start_distances();
        self.metric.origin(&self.workspace.table).distance(self.target)
    }

    /// Whether the distances to every vertex are exact, as they are wherever that is cheap.
    pub fn has_exact_distances(&mut self) -> bool {
        self.start_distances();
        self.workspace.table.is_complete()
    }

    /// Looks for the demand's best path within its restriction and below `ceiling`. No `price` may be below
    /// the one visited with.
    #[inline]
    pub fn search(
        &mut self,
        bound: &CompletionBound<'_, K>,
        ceiling: f64,
        price: impl Fn(LinkId) -> f64,
    ) -> Found {
        self.start_distances();
        let Workspace { table, fewest_hops, search } = &mut *self.workspace;
        let restriction = self.restrictions.of(self.demand);
        let price = |link| if restriction.closes(link) { f64::INFINITY } else { price(link) };
        let (origin, slope) = (self.metric.origin(table), self.metric.multipliers.slopes[0]);
        let distance = origin.distance(self.target);
        let at_a_glance = bound.estimate(0.0, 0.0, &distance);
        if at_a_glance >= ceiling {
            return Found::Nothing;
        }
        search.lot = self.demand as u32;
        let is_lane_tight =
            at_a_glance <= distance[0] && bound.charge.is_linear() && bound.charge.factor == slope;
        if is_lane_tight
            && let Some(cost) = search.descend(origin, self.target, bound, price, slope)
            && restriction.allows(search.path().iter().copied())
        {
            return if cost < ceiling { Found::Path(cost.min(distance[0])) } else { Found::Nothing };
        }
        if restriction.max_hops.is_some() && !std::mem::replace(&mut self.has_counted_hops, true) {
            fewest_hops.count_from(self.metric.graph, self.source);
        }
        let hop_limit = restriction.max_hops.map(|most| (most, &*fewest_hops));
        let query = Query { bound, price, hop_limit, label_limit: self.params.label_limit };
        search.start(origin, self.target, bound, ceiling);
        loop {
            // The two ends of a bidirectional search should do about the same work.
            let share = self.params.search_per_ball * self.grown as f64 / self.sharers as f64;
            let pause_at = if table.is_complete() { usize::MAX } else { share as usize };
            if let Some(found) = search.resume(self.metric.origin(table), &query, pause_at) {
                return found;
            }
            self.grown += self.grown / 2 + 1;
            self.metric.grow(table, self.grown);
            search.estimate_again(self.metric.origin(table), bound);
        }
    }

    /// The fastest path over `open` links with its delay, if that is less than `ceiling`. The distances
    /// must be by delay.
    pub fn fastest(&mut self, ceiling: f64, open: impl Fn(LinkId) -> bool) -> Option<(&[LinkId], f64)> {
        let bound = CompletionBound::fastest(&self.metric.multipliers);
        match self.search(&bound, ceiling, |link| if open(link) { 0.0 } else { f64::INFINITY }) {
            // Summed from the source, its delay may round higher.
            Found::Path(_) => Some(self.path()).filter(|(_, delay)| *delay < ceiling),
            Found::Nothing => None,
            Found::GaveUp => unreachable!("a search with no trade-off against delay has no limit"),
        }
    }

    /// The path last found, and its delay.
    pub fn path(&self) -> (&[LinkId], f64) {
        let path = self.workspace.search.path();
        (path, self.metric.graph.delay_of(path))
    }

    #[inline]
    fn start_distances(&mut self) {
        if self.grown == 0 {
            let balanced = ((self.metric.graph.hops() * self.sharers) as f64).sqrt();
            self.grown = (self.params.first_ball * balanced) as usize + 1;
            self.metric.start(self.source, &mut self.workspace.table);
            self.metric.grow(&mut self.workspace.table, self.grown);
        }
    }
}
