//! The least cost of each demand's paths within a delay cap and its rules, or a lower bound on it.
//!
//! One tree from a source settles most of its demands. The rest go to a label search, guided by a
//! few more trees. Those that it cannot settle get the best Lagrangian bound, and a longer search.
//! Each set of avoided tags has its own graph, and a limit on hops puts layers in place of a tree.

mod fronts;
mod graph;
mod guide;
mod heads;
mod hull;
mod labels;
mod layers;
mod query;

#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::{Demand, Problem, Routing};
use graph::{Graph, Point, Rank};
use heads::{Heads, Reach};
use labels::{Bracket, Labels};
pub(super) use query::Query;

/// The labels that one demand gets at first, beside one for each link: far above what real networks need.
const FIRST_LABELS: usize = 20_000;
/// The labels that all demands share when a claim needs more. It bounds the time, to tens of seconds.
const SHARED_LABELS: usize = 64_000_000;
/// The most labels for one demand. It bounds the memory, to 128 MB a thread.
const MAX_LABELS: usize = 4_000_000;
/// A source's layers get this many entries for each label of a demand,
const ENTRIES_PER_LABEL: usize = 16;
/// up to this many. It bounds their memory, to about 160 MB a thread.
const MAX_ENTRIES: usize = 2_000_000;
/// Bounds the memory of all threads together.
const MAX_THREADS: usize = 8;
/// A thread pays for its start once it has this many links to scan.
const LINKS_PER_THREAD: usize = 100_000;

/// A demand's position, and what is asked about it.
type Task<'a> = (usize, Query<'a>);

pub(super) struct Search<'a> {
    problem: &'a Problem,
    prices: &'a [f64],
    known_paths: &'a [Routing],
    label_limit: usize,
    /// The most demands that any one pricing left with only a lower bound.
    cut_short: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(problem: &'a Problem, prices: &'a [f64], known_paths: &'a [Routing]) -> Self {
        let label_limit = (FIRST_LABELS + problem.links().len()).min(MAX_LABELS);
        Self { problem, prices, known_paths, label_limit, cut_short: 0 }
    }

    /// Raises the limit on labels. False where that would change nothing.
    pub(super) fn deepen(&mut self) -> bool {
        let share = SHARED_LABELS.checked_div(self.cut_short).unwrap_or(0).min(MAX_LABELS);
        let is_deeper = share > self.label_limit;
        if is_deeper {
            (self.label_limit, self.cut_short) = (share, 0);
        }
        is_deeper
    }

    pub(super) fn was_cut_short(&self) -> bool {
        self.cut_short > 0
    }

    /// For each demand, a lower bound on its least cost that is exact unless the search was cut short:
    /// `None` with no path within the cap and its rules, and 0 where nothing was asked.
    pub(super) fn least_costs(&mut self, ask: impl Fn(&'a Demand) -> Option<Query<'a>>) -> Vec<Option<f64>> {
        let demands = self.problem.demands();
        let mut tasks: Vec<Task<'a>> = (demands.iter().enumerate())
            .filter_map(|(index, demand)| Some((index, ask(demand)?.within_hops(demand.max_hops))))
            .collect();
        let key = |(index, _): &Task<'a>| (&demands[*index].avoid, demands[*index].from);
        tasks.sort_by_key(key);
        let groups: Vec<_> = tasks.chunk_by(|a, b| key(a) == key(b)).collect();
        let (mut costs, mut cut_short) = (vec![Some(0.0); demands.len()], 0);
        for (index, bracket) in self.answer_in_parallel(&groups) {
            costs[index] = bracket.map(|bracket| bracket.lower);
            cut_short += usize::from(bracket.is_some_and(Bracket::is_open));
        }
        self.cut_short = self.cut_short.max(cut_short);
        costs
    }

    fn answer_in_parallel(&self, groups: &[&[Task<'a>]]) -> Vec<(usize, Option<Bracket>)> {
        let next = AtomicUsize::new(0);
        let work = || {
            let (mut answers, mut last) = (Vec::new(), None);
            while let Some(group) = groups.get(next.fetch_add(1, Ordering::Relaxed)) {
                let avoid = &self.problem.demands()[group[0].0].avoid;
                last.take_if(|(avoided, _)| *avoided != avoid);
                let (_, graph) =
                    last.get_or_insert_with(|| (avoid, Graph::new(self.problem, self.prices, avoid)));
                self.answer_source(graph, group, &mut answers);
            }
            answers
        };
        let threads = match groups.len().saturating_mul(self.prices.len()) / LINKS_PER_THREAD {
            0 | 1 => 1,
            useful => thread::available_parallelism().map_or(1, usize::from).min(useful).min(MAX_THREADS),
        };
        thread::scope(|scope| {
            // A thread that the system refuses leaves its share to the others.
            let helpers: Vec<_> =
                (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
            let mut answers = work();
            for helper in helpers {
                answers.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            answers
        })
    }

    fn answer_source(&self, graph: &Graph, group: &[Task<'a>], answers: &mut Vec<(usize, Option<Bracket>)>) {
        let demands = self.problem.demands();
        let source = demands[group[0].0].from;
        let reach = Reach {
            hops: group.iter().filter_map(|(_, query)| query.max_hops).max().unwrap_or(0),
            entries: (ENTRIES_PER_LABEL * self.label_limit).min(MAX_ENTRIES),
        };
        let cheapest = Heads::new(graph, source, Rank::Cheapest, reach);
        let mut labels = None;
        for (index, query) in group {
            let target = demands[*index].to;
            let bracket = match cheapest.within(target, query.max_hops.unwrap_or(u32::MAX)) {
                point if point.delay.is_infinite() => None,
                point if query.is_settled_by_cheapest(point) => {
                    Some(Bracket::closed(query.capped_cost(point)))
                }
                _ => (labels
                    .get_or_insert_with(|| Labels::new(graph, source, &cheapest, reach, group.len())))
                .least_cost(target, query, self.best_known_cost(*index, query), self.label_limit),
            };
            answers.push((*index, bracket));
        }
    }

    fn best_known_cost(&self, index: usize, query: &Query<'_>) -> f64 {
        let paths = self.known_paths.get(index).into_iter().flat_map(|routing| &routing.paths);
        let points = paths.map(|path| {
            path.links.iter().fold(Point::ORIGIN, |sum, id| {
                let link = &self.problem.links()[id.index()];
                let price = if link.capacity > 0.0 { self.prices[id.index()] } else { f64::INFINITY };
                sum + Point { price, delay: link.delay, hops: 1 }
            })
        });
        points.map(|point| query.capped_cost(point)).fold(f64::INFINITY, f64::min)
    }
}
