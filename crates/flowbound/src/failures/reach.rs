//! Which demands have a path.

use flowbound_model::fastest::FastestDelays;

use crate::{DemandId, Problem};

/// What a demand lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It has a path within its limits.
    Served,
    /// It has paths, but none within its delay limit and rules.
    TooSlow,
    /// It has no path at all.
    CutOff,
}

/// The reach of each demand, given the `unserved` ones: those with no path within their limits.
pub fn reach(problem: &Problem, mut unserved: Vec<DemandId>) -> Vec<Reach> {
    let (demands, mut search) = (problem.demands(), FastestDelays::new(problem));
    let mut reach = vec![Reach::Served; demands.len()];
    unserved.sort_by_key(|demand| demands[demand.index()].from);
    for group in unserved.chunk_by(|a, b| demands[a.index()].from == demands[b.index()].from) {
        let delays = search.from(demands[group[0].index()].from);
        for demand in group.iter().map(|demand| demand.index()) {
            reach[demand] =
                if delays[demands[demand].to.index()].is_finite() { Reach::TooSlow } else { Reach::CutOff };
        }
    }
    reach
}
