//! What path search knows of a problem before any prices: the graph, its hierarchy and the demands'
//! ends and restrictions.

use std::sync::Arc;

use flowbound_model::Problem;

use super::graph::{Graph, Vertex};
use super::hierarchy::Hierarchy;
use super::hops::FewestHops;
use crate::params::PathParams;
use crate::task::Restrictions;

/// Demands with one source, which share its distances.
#[derive(Debug, PartialEq)]
pub struct Source {
    pub vertex: Vertex,
    /// Each demand with its target, in demand order.
    pub targets: Vec<(u32, Vertex)>,
}

/// A network, indexed for search.
#[derive(Debug)]
pub struct Topology {
    pub graph: Graph,
    /// A vertex with very many demands is listed several times, so that threads can share them.
    pub sources: Arc<[Source]>,
    pub restrictions: Arc<Restrictions>,
    /// `None` where Dijkstra's algorithm is quicker.
    pub(super) hierarchy: Option<Arc<Hierarchy>>,
    has_short_paths: bool,
}

impl Topology {
    pub fn new(problem: &Problem, params: &PathParams) -> Self {
        let graph = Graph::new(problem);
        let mut targets = vec![Vec::new(); graph.vertices()];
        for (index, demand) in (0..).zip(problem.demands()) {
            targets[graph.departure(demand.from) as usize].push((index, graph.arrival(demand.to)));
        }
        let sources: Arc<[Source]> = (0..)
            .zip(&targets)
            .flat_map(|(vertex, targets)| {
                targets.chunks(params.most_targets).map(move |some| Source { vertex, targets: some.to_vec() })
            })
            .collect();
        let has_short_paths = mean_hops(&graph, &sources) < params.short_path;
        let arcs = if has_short_paths { params.arcs_per_element_if_short } else { params.arcs_per_element };
        let is_busy = problem.demands().len() * params.elements_per_demand >= graph.vertices() + graph.hops();
        let hierarchy =
            is_busy.then(|| Hierarchy::new(&graph, sources.len(), arcs, params)).flatten().map(Arc::new);
        Self {
            graph,
            sources,
            restrictions: Arc::new(Restrictions::new(problem)),
            hierarchy,
            has_short_paths,
        }
    }

    /// The topology of `problem`, if that has the same demands' ends and restrictions, the same delays, and no
    /// usable link that this lacks.
    pub fn narrowed_to(&self, problem: &Problem) -> Option<Self> {
        let (graph, demands) = (Graph::new(problem), problem.demands());
        let has_ends = |source: &Source| {
            source.targets.iter().all(|&(demand, target)| {
                let demand = &demands[demand as usize];
                (graph.departure(demand.from), graph.arrival(demand.to)) == (source.vertex, target)
            })
        };
        let is_narrower = self.graph.covers(&graph)
            && self.demands() == demands.len()
            && self.sources.iter().all(has_ends)
            && Restrictions::new(problem) == *self.restrictions;
        // A hierarchy holds for any part of its graph.
        is_narrower.then(|| Self {
            graph,
            sources: self.sources.clone(),
            restrictions: self.restrictions.clone(),
            hierarchy: self.hierarchy.clone(),
            has_short_paths: self.has_short_paths,
        })
    }

    /// The number of demands.
    pub fn demands(&self) -> usize {
        self.sources.iter().map(|source| source.targets.len()).sum()
    }

    /// Whether price and delay alone guide a search well enough. Short paths have few trade-offs between
    /// the two, and without a hierarchy each further lane is dear.
    pub fn suits_two_lanes(&self) -> bool {
        self.has_short_paths && self.hierarchy.is_none()
    }
}

/// The mean of the fewest hops from a few of the `sources` to their targets.
fn mean_hops(graph: &Graph, sources: &[Source]) -> f64 {
    const SAMPLE: usize = 4;
    let (mut sum, mut count, mut hops) = (0.0, 0.0, FewestHops::default());
    for source in sources.iter().step_by(sources.len().div_ceil(SAMPLE).max(1)) {
        hops.count_from(graph, source.vertex);
        for depth in source.targets.iter().map(|it| hops.to(it.1)).filter(|depth| *depth != u32::MAX) {
            (sum, count) = (sum + f64::from(depth), count + 1.0);
        }
    }
    sum / f64::max(count, 1.0)
}
