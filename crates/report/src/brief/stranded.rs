//! Demands that no amount of capacity would help, which is usually a slip in the input.

use flowbound_model::fastest::{FastestDelays, search_key};
use flowbound_model::{Demand, DemandId, Item, Problem, Solution, tolerance};

use crate::number::figure;

/// Each source, and each set of rules there, costs a search of the whole network, and a summary must be quick beside any solve.
const MAX_SEARCHES: usize = 16;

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
    idle.sort_by_key(|&index| search_key(&demands[index]));
    let (mut search, mut cut_off, mut too_slow) = (FastestDelays::new(problem), None, None);
    let share_a_search = |a: &usize, b: &usize| search_key(&demands[*a]) == search_key(&demands[*b]);
    for group in idle.chunk_by(share_a_search).take(MAX_SEARCHES) {
        let delays = search.for_demands_like(&demands[group[0]]);
        for &index in group {
            let fastest = delays[demands[index].to.index()];
            if fastest.is_infinite() {
                cut_off.get_or_insert(index);
            } else if let Some(limit) =
                demands[index].max_delay.filter(|&it| !tolerance::meets_delay(fastest, it))
            {
                too_slow.get_or_insert((index, fastest, limit));
            }
        }
    }
    let name = |index| problem.describe(Item::Demand(DemandId::new(index)));
    let cut_off = cut_off.map(|index| {
        format!(
            "{} has no route{}",
            name(index),
            rules_at_fault(&mut search, &demands[index], f64::is_finite)
        )
    });
    let too_slow = too_slow.map(|(index, fastest, limit)| {
        let rules = rules_at_fault(&mut search, &demands[index], |delay| delay < fastest);
        let [fastest, limit] = [fastest, limit].map(figure);
        format!("the fastest path of {}{rules} takes {fastest} ms against a limit of {limit}", name(index))
    });
    let others = if idle.len() > 1 { "; others that carry nothing may be like it" } else { "" };
    cut_off.into_iter().chain(too_slow).map(|example| example + others).collect()
}

/// The rules without which the demand's least delay `is_better`, as in ` within max_hops 2`.
fn rules_at_fault(
    search: &mut FastestDelays<'_>,
    demand: &Demand,
    is_better: impl Fn(f64) -> bool,
) -> String {
    let plain = Demand::new(demand.from, demand.to);
    let mut is_better_as = |like: &Demand| is_better(search.for_demands_like(like)[demand.to.index()]);
    if !is_better_as(&plain) {
        return String::new();
    }
    let hops =
        demand.max_hops.map(|most| (format!(" within max_hops {most}"), plain.clone().with_max_hops(most)));
    let avoid = (!demand.avoid.is_empty())
        .then(|| (format!(" that keeps to avoid {:?}", demand.avoid), plain.with_avoid(&demand.avoid)));
    let rules: Vec<(String, Demand)> = hops.into_iter().chain(avoid).collect();
    match rules.iter().find(|(_, under_it_alone)| !is_better_as(under_it_alone)) {
        Some((rule, _)) => rule.clone(),
        None => rules.into_iter().map(|(rule, _)| rule).collect(),
    }
}
