//! Visits every demand with its source's distances at hand, in parallel over sources.

use flowbound_model::{LinkId, Problem, Stop};

use super::hull::Point;
use crate::control::interrupt::Interrupt;
use crate::flow::pool::{Arena, Column, Route};
use crate::parallel::ThreadPool;
use crate::paths::completion::CompletionBound;
use crate::paths::distances::{Metric, Table};
use crate::paths::graph::{Graph, Vertex};
use crate::paths::hierarchy::{Hierarchy, Weights};
use crate::paths::labels::{Found, Origin, Search};
use crate::paths::lanes::DelayMultipliers;

/// Below this many links × sources a survey is over before a second thread could start on it.
const MIN_WORK_TO_SHARE: usize = 10_000;

/// Sweeping this many arcs takes several times as long as a demand's share of a round's searches.
const DEAR_ARCS_PER_DEMAND: usize = 1000;
/// With fewer sources than this, a sample of them is too lumpy to stand for the rest.
const MANY_SOURCES: usize = 100;

/// Where distances are dear, a round visits one in about this many sources.
const SOURCES_PER_VISIT: usize = 8;

/// What a visit found out about one demand.
#[derive(Clone, Copy, Debug)]
pub struct DemandPrice {
    /// Proved: no unit of the demand costs less.
    pub unit_cost: f64,
    /// What a unit probably costs at the least, which may be more than is proved.
    pub likely_cost: f64,
    /// A column worth adding.
    pub column: Option<Column>,
    /// The search ran out of work, so `unit_cost` may be well below the truth.
    pub gave_up: bool,
}

impl DemandPrice {
    /// A unit cost with no new column.
    pub fn at(unit_cost: f64) -> Self {
        Self { unit_cost, likely_cost: unit_cost, column: None, gave_up: false }
    }
}

/// The quotes of one survey.
#[derive(Debug, Default)]
pub struct PricingResult {
    /// One per demand; infinite where it was not visited.
    pub unit_costs: Vec<f64>,
    /// The same for [`DemandPrice::likely_cost`].
    pub likely_costs: Vec<f64>,
    /// New columns with their demands, in demand order.
    pub columns: Vec<(usize, Column)>,
    /// The new columns' links.
    pub arena: Arena,
    /// Whether any search ran out of work.
    pub gave_up: bool,
}

/// One thread's memory for a visit, reused so that visits do not allocate.
#[derive(Debug, Default)]
pub struct Workspace {
    pub search: Search,
    pub points: Vec<Point>,
    pub arena: Arena,
}

/// One demand's turn.
#[derive(Debug)]
pub struct Visit<'a, const K: usize> {
    pub demand: usize,
    pub origin: Origin<'a, K>,
    pub target: Vertex,
    pub workspace: &'a mut Workspace,
    /// Holds the links of the column that the visit returns.
    pub found: &'a mut Arena,
}

impl<const K: usize> Visit<'_, K> {
    /// Looks for the demand's best path below `ceiling`.
    #[inline]
    pub fn search(
        &mut self,
        completion: &CompletionBound<'_, K>,
        ceiling: f64,
        price: impl Fn(LinkId) -> f64,
    ) -> Found {
        self.workspace.search.run(self.origin, self.target, completion, ceiling, price)
    }

    /// Stores the path just found, for a column.
    pub fn keep_path(&mut self) -> Route {
        let path = self.workspace.search.path();
        self.found.store(path, self.origin.graph.delay_of(path))
    }
}

/// The demands of one source, and room for their quotes.
#[derive(Debug)]
struct Group {
    source: Vertex,
    targets: Vec<(usize, Vertex)>,
    quotes: Vec<(usize, DemandPrice)>,
    found: Arena,
}

/// What a survey measures and whom it visits.
#[derive(Debug)]
pub struct Brief<'a, const K: usize, Wanted> {
    pub multipliers: DelayMultipliers<K>,
    pub prices: &'a [f64],
    pub wanted: Wanted,
}

/// Runs surveys on one network.
#[derive(Debug)]
pub struct BatchPricer<'a> {
    /// The network.
    pub graph: Graph,
    interrupt: Interrupt<'a>,
    hierarchy: Option<Hierarchy>,
    weights: Weights,
    demands: usize,
    groups: Vec<Group>,
    threads: ThreadPool,
    scratch: Vec<(Table, Workspace)>,
}

impl<'a> BatchPricer<'a> {
    /// Prepares the network, and up to `threads` threads.
    pub fn new(problem: &Problem, threads: usize, interrupt: Interrupt<'a>) -> Self {
        let graph = Graph::new(problem);
        let mut targets = vec![Vec::new(); graph.vertices()];
        for (index, demand) in problem.demands().iter().enumerate() {
            targets[graph.departure(demand.from) as usize].push((index, graph.arrival(demand.to)));
        }
        let mut groups: Vec<Group> = ((0..).zip(targets).filter(|(_, targets)| !targets.is_empty()))
            .map(|(source, targets)| Group { source, targets, quotes: Vec::new(), found: Arena::default() })
            .collect();
        // Big jobs first, so that the threads finish together.
        groups.sort_by_key(|group| std::cmp::Reverse(group.targets.len()));
        let threads = ThreadPool::new(if graph.hops() * groups.len() < MIN_WORK_TO_SHARE {
            1
        } else {
            threads.min(groups.len())
        });
        Self {
            hierarchy: Hierarchy::new(
                &graph,
                groups.len().min(MANY_SOURCES.max(groups.len() / SOURCES_PER_VISIT)),
            ),
            weights: Weights::default(),
            scratch: (0..threads.size()).map(|_| Default::default()).collect(),
            demands: problem.demands().len(),
            graph,
            interrupt,
            groups,
            threads,
        }
    }

    /// Whether finding every source's distances would outweigh the searches of a round.
    pub fn has_dear_distances(&self) -> bool {
        let arcs = self.hierarchy.as_ref().map_or(Hierarchy::most_arcs(&self.graph), Hierarchy::size);
        self.groups.len() >= MANY_SOURCES && arcs * self.groups.len() > DEAR_ARCS_PER_DEMAND * self.demands
    }

    /// Each demand's source, numbered from 0.
    pub fn sources(&self) -> Vec<usize> {
        let mut sources = vec![0; self.demands];
        for (number, group) in self.groups.iter().enumerate() {
            group.targets.iter().for_each(|(demand, _)| sources[*demand] = number);
        }
        sources
    }

    /// Calls `quote` for each demand wanted. The calling thread does `meanwhile` first.
    pub fn survey<const K: usize>(
        &mut self,
        brief: Brief<'_, K, impl Fn(usize) -> bool + Sync>,
        quote: impl Fn(&mut Visit<'_, K>) -> DemandPrice + Sync,
        meanwhile: impl FnOnce(),
    ) -> Result<PricingResult, Stop> {
        let (graph, interrupt) = (&self.graph, self.interrupt);
        let metric = Metric::new(graph, brief.multipliers, brief.prices)
            .through(self.hierarchy.as_ref(), &mut self.weights);
        let visit_group = |(table, workspace): &mut (Table, Workspace), group: &mut Group| {
            group.quotes.clear();
            group.found.clear();
            let going = |_: &&(usize, Vertex)| interrupt.requested().is_none();
            let mut targets =
                group.targets.iter().filter(|(demand, _)| (brief.wanted)(*demand)).take_while(going);
            let Some(first) = targets.next() else { return };
            let origin = Origin { graph, source: group.source, distances: metric.from(group.source, table) };
            for &(demand, target) in std::iter::once(first).chain(targets) {
                group.quotes.push((
                    demand,
                    quote(&mut Visit { demand, origin, target, workspace, found: &mut group.found }),
                ));
            }
        };
        self.threads.share(&mut self.scratch, &mut self.groups, visit_group, meanwhile);
        interrupt.requested().map_or_else(|| Ok(self.gather()), Err)
    }

    /// Visits the demands one at a time in input order, by delay alone, for work in which each depends
    /// on the last.
    pub fn in_order(&mut self, mut work: impl FnMut(&mut Visit<'_, 1>)) -> Result<(), Stop> {
        let mut ends: Vec<_> = (self.groups.iter())
            .flat_map(|group| group.targets.iter().map(|&(demand, target)| (demand, group.source, target)))
            .collect();
        ends.sort_unstable();
        let (graph, free) = (&self.graph, vec![0.0; self.graph.delays.len()]);
        let metric = Metric::new(graph, DelayMultipliers::DELAY, &free)
            .through(self.hierarchy.as_ref(), &mut self.weights);
        let ((table, workspace), found) = (&mut self.scratch[0], &mut Arena::default());
        for run in ends.chunk_by(|a, b| a.1 == b.1) {
            let origin = Origin { graph, source: run[0].1, distances: metric.from(run[0].1, table) };
            for &(demand, _, target) in run {
                self.interrupt.check()?;
                work(&mut Visit { demand, origin, target, workspace, found });
            }
        }
        Ok(())
    }

    fn gather(&self) -> PricingResult {
        let unvisited = vec![f64::INFINITY; self.demands];
        let mut offers = PricingResult {
            unit_costs: unvisited.clone(),
            likely_costs: unvisited,
            ..PricingResult::default()
        };
        for group in &self.groups {
            for (demand, quote) in &group.quotes {
                offers.unit_costs[*demand] = quote.unit_cost;
                offers.likely_costs[*demand] = quote.likely_cost;
                offers.gave_up |= quote.gave_up;
                offers
                    .columns
                    .extend(quote.column.map(|column| (*demand, offers.arena.import(&group.found, &column))));
            }
        }
        offers.columns.sort_unstable_by_key(|(demand, _)| *demand);
        offers
    }
}
