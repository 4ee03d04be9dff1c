//! The demands that make a problem infeasible.

use flowbound_model::fastest::{FastestDelays, search_key};
use flowbound_model::{LinkId, Problem, tolerance};

use crate::brief::LinkState;

/// Each source, and each set of rules there, costs a search of the whole network. This many
/// searches × links take a few seconds.
const MAX_WORK: usize = 50_000_000;

#[derive(Default)]
pub(super) struct Blame {
    /// The positions of the demands that must carry traffic, and have no path within their limit and
    /// rules that avoids the bottleneck.
    pub at_fault: Vec<usize>,
    /// How many demands were not looked at. They start at the sources that require least.
    pub unchecked: usize,
}

impl Blame {
    pub fn new(problem: &Problem, links: &[LinkState]) -> Self {
        let mut bypass = problem.clone();
        for (index, _) in links.iter().enumerate().filter(|(_, state)| state.is_bottleneck) {
            bypass.update_link(LinkId::new(index), |link| link.capacity = 0.0).expect("any link may fail");
        }
        let demands = problem.demands();
        let required = |index: &usize| demands[*index].required_rate(problem.objective());
        let mut suspects: Vec<usize> = (0..demands.len()).filter(|index| required(index) > 0.0).collect();
        suspects.sort_by_key(|&index| search_key(&demands[index]));
        let mut by_source: Vec<(f64, &[usize])> = suspects
            .chunk_by(|&a, &b| search_key(&demands[a]) == search_key(&demands[b]))
            .map(|group| (group.iter().map(required).sum(), group))
            .collect();
        by_source.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut search = FastestDelays::new(&bypass);
        let mut blame = Self { at_fault: Vec::new(), unchecked: suspects.len() };
        for (_, group) in by_source.into_iter().take(MAX_WORK / links.len().max(1)) {
            let delays = search.for_demands_like(&demands[group[0]]);
            blame.unchecked -= group.len();
            blame.at_fault.extend(group.iter().filter(|&&index| {
                let (fastest, limit) = (delays[demands[index].to.index()], demands[index].max_delay);
                fastest.is_infinite() || limit.is_some_and(|limit| !tolerance::meets_delay(fastest, limit))
            }));
        }
        blame
    }
}
