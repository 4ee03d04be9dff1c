//! The demands as a page lists them, and which to list where not all fit.

use std::io;

use flowbound_model::measure::{meets_max_delay, meets_rate};
use flowbound_model::tolerance::fits;
use flowbound_model::{Demand, Problem, Routing, Solution, Status};
use serde::Serialize;

use super::blame::Blame;
use super::route::RouteWriter;
use crate::brief::{LinkState, offer};
use crate::figure::short;
use crate::html;

/// How a demand fared, worst first. `answer.js` has the words for them, in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    AtFault,
    TooSlow,
    BelowMinimum,
    BelowOffer,
    Served,
    NoFlow,
}

impl Outcome {
    fn of(problem: &Problem, solution: &Solution, index: usize) -> Self {
        if !solution.status.has_flow() {
            return Self::NoFlow;
        }
        let (demand, routing) = (&problem.demands()[index], &solution.demands[index]);
        if !meets_max_delay(demand, routing) {
            Self::TooSlow
        } else if !meets_rate(demand, solution.objective, routing) {
            Self::BelowMinimum
        } else if offer(demand, solution.objective).is_some_and(|offer| !fits(offer, routing.rate)) {
            Self::BelowOffer
        } else {
            Self::Served
        }
    }
}

/// How every demand fared.
pub(super) struct Outcomes {
    pub each: Vec<Outcome>,
    /// How many demands of an infeasible problem may be at fault, and are not marked.
    pub unchecked: usize,
}

impl Outcomes {
    pub fn new(problem: &Problem, solution: &Solution, links: &[LinkState]) -> Self {
        let mut each: Vec<_> =
            (0..problem.demands().len()).map(|index| Outcome::of(problem, solution, index)).collect();
        let Blame { at_fault, unchecked } =
            if solution.status == Status::Infeasible { Blame::new(problem, links) } else { Blame::default() };
        at_fault.into_iter().for_each(|index| each[index] = Outcome::AtFault);
        Self { each, unchecked }
    }
}

/// Index, name, ends, outcome, offer, minimum, delay limit, weight, carried rate, paths, and any policy.
/// An array takes half the bytes of an object.
#[derive(Serialize)]
pub(super) struct DemandRow<'a>(
    usize,
    &'a str,
    [usize; 2],
    u8,
    Option<f64>,
    f64,
    Option<f64>,
    f64,
    f64,
    Vec<PathRow>,
    #[serde(skip_serializing_if = "Option::is_none")] Option<PolicyRow<'a>>,
);

/// Rate, delay, route, and any steps.
#[derive(Serialize)]
struct PathRow(f64, f64, String, #[serde(skip_serializing_if = "Option::is_none")] Option<u32>);

/// Priority, avoided tags, and the most hops and paths.
#[derive(PartialEq, Serialize)]
struct PolicyRow<'a>(u32, &'a [String], Option<u32>, Option<u32>);

impl<'a> PolicyRow<'a> {
    fn of(demand: &'a Demand) -> Option<Self> {
        Some(Self(demand.priority, &demand.avoid, demand.max_hops, demand.max_paths))
            .filter(|row| *row != Self(0, &[], None, None))
    }
}

/// As many demands as fit in `budget` bytes, in input order. Those that break a limit are kept first, then
/// the largest.
pub(super) fn most_notable<'a>(
    problem: &'a Problem,
    solution: &Solution,
    outcomes: &[Outcome],
    routes: &RouteWriter,
    mut budget: usize,
) -> io::Result<Vec<DemandRow<'a>>> {
    let unrouted = Routing::default();
    let routing = |index: usize| solution.demands.get(index).unwrap_or(&unrouted);
    let rank = |(index, demand)| {
        let size = offer(demand, solution.objective).unwrap_or(routing(index).rate);
        (outcomes[index], size, index)
    };
    let mut ranking: Vec<_> = problem.demands().iter().enumerate().map(rank).collect();
    let keeps_limits = |outcome: Outcome| outcome > Outcome::BelowMinimum;
    ranking.sort_by(|a, b| keeps_limits(a.0).cmp(&keeps_limits(b.0)).then(b.1.total_cmp(&a.1)));

    let mut rows = Vec::new();
    for (outcome, _, index) in ranking {
        let (demand, routing) = (&problem.demands()[index], routing(index));
        let paths = routing.paths.iter();
        let row = DemandRow(
            index,
            demand.name.as_deref().unwrap_or(""),
            [demand.from.index(), demand.to.index()],
            outcome as u8,
            offer(demand, solution.objective).map(short),
            short(demand.required_rate(solution.objective)),
            demand.max_delay.map(short),
            short(demand.weight),
            short(routing.rate),
            paths
                .map(|path| {
                    PathRow(short(path.rate), short(path.delay), routes.spell(&path.links), path.steps)
                })
                .collect(),
            PolicyRow::of(demand),
        );
        let Some(left) = budget.checked_sub(html::embed(&row)?.len() + ",".len()) else { break };
        budget = left;
        rows.push(row);
    }
    rows.sort_by_key(|row| row.0);
    Ok(rows)
}
