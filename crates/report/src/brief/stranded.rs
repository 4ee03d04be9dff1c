//! Demands that no amount of capacity would help, which is usually a slip in the input.

use flowbound_model::fastest::FastestDelays;
use flowbound_model::{DemandId, Item, Problem, Solution, tolerance};

use crate::number::figure;

/// Each source costs a search of the whole network, and a summary must be quick beside any solve.
const MAX_SOURCES: usize = 16;

/// An example of a demand with no route, and one of a demand whose every path is too slow.
pub fn notes(problem: &Problem, solution: &Solution) -> Vec<String> {
    let demands = problem.demands();
    let is_idle = |&index: &usize| {
        solution.status.has_flow()
            && solution.demands[index].paths.is_empty()
            && demands[index].rate != Some(0.0)
    };
    let mut idle: Vec<usize> = (0..demands.len()).filter(is_idle).collect();
    if idle.is_empty() {
        return Vec::new();
    }
    idle.sort_by_key(|&index| demands[index].from);
    let (mut search, mut cut_off, mut too_slow) = (FastestDelays::new(problem), None, None);
    for group in idle.chunk_by(|&a, &b| demands[a].from == demands[b].from).take(MAX_SOURCES) {
        let delays = search.from(demands[group[0]].from);
        for &index in group {
            let name = || problem.describe(Item::Demand(DemandId::new(index)));
            let fastest = delays[demands[index].to.index()];
            let broken = demands[index].max_delay.filter(|&limit| !tolerance::meets_delay(fastest, limit));
            if fastest.is_infinite() {
                cut_off.get_or_insert_with(|| format!("{} has no route", name()));
            } else if let Some(limit) = broken {
                too_slow.get_or_insert_with(|| {
                    let [fastest, limit] = [fastest, limit].map(figure);
                    format!("the fastest path of {} takes {fastest} ms against a limit of {limit}", name())
                });
            }
        }
    }
    let others = if idle.len() > 1 { "; others that carry nothing may be like it" } else { "" };
    cut_off.into_iter().chain(too_slow).map(|example| example + others).collect()
}
