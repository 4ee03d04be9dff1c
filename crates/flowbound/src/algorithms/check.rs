//! The checks at the library's edge: that a problem's curves stay in range, and that a flow is valid.

use flowbound_model::limits::MAX_CLASSES;
use flowbound_model::tolerance::fits;
use flowbound_model::{classes, splits};

use crate::{Demand, DemandId, Error, Item, LinkId, Objective, Problem, Routing};

/// Sums and products of figures up to this stay finite, with room for prices and penalties.
const LARGEST_TERM: f64 = 1e120;

/// Refuses more classes than can each have a certificate.
pub(super) fn class_count(problem: &Problem) -> Result<(), Error> {
    match classes::priorities(problem).len() {
        0..=MAX_CLASSES => Ok(()),
        count => Err(Error::Options(format!(
            "the demands have {count} different priorities; merge them into at most {MAX_CLASSES}"
        ))),
    }
}

/// Refuses what the PASS family cannot honour.
pub(super) fn suits_pass(problem: &Problem) -> Result<(), Error> {
    let fault = if problem.limits_splitting() {
        "max_paths or split_steps: its guarantees rest on splitting traffic in any proportion"
    } else if !classes::priorities(problem).is_empty() {
        "priorities: it trims every class alike, and so takes from those that are served first"
    } else {
        return Ok(());
    };
    Err(Error::Options(format!("the PASS family cannot keep to {fault}. Use the algorithm exact or greedy")))
}

/// Refuses a curve so steep that it leaves the range of a double on the problem's own figures.
pub(super) fn range(problem: &Problem) -> Result<(), Error> {
    let capacities = || problem.links().iter().map(|link| link.capacity).filter(|capacity| *capacity > 0.0);
    let (narrowest, widest) =
        (capacities().reduce(f64::min).unwrap_or(1.0), capacities().fold(0.0, f64::max));
    let slowest: f64 = problem.links().iter().map(|link| link.delay).sum();
    let in_range = |demand: &Demand| match problem.objective() {
        _ if demand.weight == 0.0 => true,
        Objective::Congestion | Objective::TotalDelay | Objective::MaxMin => true,
        objective if objective.is_maximised() => {
            let most = demand
                .rate
                .filter(|rate| *rate > 0.0)
                .map_or(widest.max(narrowest), |rate| rate.min(widest.max(narrowest)));
            let is_alpha = matches!(demand.utility, crate::Utility::Alpha { .. });
            let slopes = [narrowest.min(most), most].map(|rate| demand.weight * demand.utility.slope(rate));
            slopes[0] < LARGEST_TERM && (!is_alpha || slopes[1] * LARGEST_TERM > 1.0)
        }
        _ => (demand.weight * demand.penalty.value(slowest)).abs() < LARGEST_TERM,
    };
    match problem.demands().iter().position(|demand| !in_range(demand)) {
        None => Ok(()),
        Some(index) => Err(Error::Numerical(format!(
            "{}: its curve leaves the range of a double on this network's figures; use a gentler curve, or \
             units in which rates and delays are nearer to 1",
            problem.describe(Item::Demand(DemandId::new(index)))
        ))),
    }
}

/// Whether `links` lead from the demand's source to its destination without a loop, over links with
/// capacity, through transit nodes, and within its `avoid` and `max_hops`.
pub(crate) fn is_route(problem: &Problem, demand: &Demand, links: &[LinkId]) -> bool {
    let mut nodes = Vec::with_capacity(links.len() + 1);
    nodes.push(demand.from);
    for link in links {
        let at = nodes[nodes.len() - 1];
        let can_leave = at == demand.from || problem.nodes()[at.index()].transit;
        match problem.links().get(link.index()) {
            Some(link) if can_leave && link.from == at && link.capacity > 0.0 && !demand.avoids(link) => {
                nodes.push(link.to)
            }
            _ => return false,
        }
    }
    let arrives = nodes.last() == Some(&demand.to);
    nodes.sort_unstable();
    arrives
        && demand.max_hops.is_none_or(|most| links.len() <= most as usize)
        && nodes.is_sorted_by(|a, b| a < b)
}

/// What no algorithm may break: real routes, no more than is on offer, the limits on splitting and the capacities.
pub(super) fn flow(problem: &Problem, flow: &[Routing], loads: &[f64]) -> Result<(), Error> {
    let fault = |item: Item, fault: &str| Err(Error::Internal(format!("{} {fault}", problem.describe(item))));
    for (index, (demand, routing)) in problem.demands().iter().zip(flow).enumerate() {
        let item = Item::Demand(DemandId::new(index));
        if !routing.paths.iter().all(|path| path.rate > 0.0 && is_route(problem, demand, &path.links)) {
            return fault(item, "has a path that is no route");
        }
        if !fits(routing.rate, demand.rate.unwrap_or(f64::MAX)) {
            return fault(item, "carries more than is on offer");
        }
    }
    if !splits::are_allowed(problem, flow) {
        return fault(Item::Problem, "has a demand that is split beyond its limits");
    }
    let overloaded = problem
        .links()
        .iter()
        .zip(loads)
        .position(|(link, load)| !fits(*load, problem.usable_capacity(link)));
    match overloaded.filter(|_| problem.objective() != Objective::Congestion) {
        Some(index) => fault(Item::Link(LinkId::new(index)), "is overloaded"),
        None => Ok(()),
    }
}
