//! Which links hold a flow back, and which of their prices can be believed.

use flowbound_model::measure::GapScale;
use flowbound_model::{Link, LinkUse, Objective, Problem, Solution, Status, tolerance};

/// A link within this share of its capacity counts as full: large solves leave that much unused.
pub const FULL_MARGIN: f64 = 1e-3;
/// A solve that ends with its gap open leaves stray prices, worth up to about this share of the value.
const OPEN_GAP_NOISE: f64 = 1e-4;
/// In a proof of infeasibility, a price below this share of the highest plays no real part.
const PROOF_NOISE: f64 = 1e-3;

/// What a person is told of one link.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinkState {
    /// It is full, or under `congestion` among the fullest. With no flow, it is part of the proof.
    pub is_bottleneck: bool,
    /// The most that one more Mbit/s can gain. Zero where the link has room or its price is noise.
    pub price: f64,
}

/// A heading for the prices; `None` where they bound no gain in the value, and so are not shown.
pub fn price_heading(problem: &Problem, solution: &Solution) -> Option<&'static str> {
    match solution.relaxation {
        _ if !solution.status.has_flow() || solution.objective == Objective::WorstDelay => None,
        _ if !solution.classes.is_empty() => None,
        Some(_) => Some("Highest prices (upper bounds, before trimming)"),
        None if problem.limits_splitting() => Some("Highest prices (upper bounds, were splitting free)"),
        None if solution.objective == Objective::MaxMin => {
            Some("Highest prices (upper bounds, for the least share)")
        }
        None => Some("Highest prices (upper bounds on the gain)"),
    }
}

/// One for each link of the problem.
pub fn link_states(problem: &Problem, solution: &Solution) -> Vec<LinkState> {
    if !solution.status.has_flow() {
        return in_proof(problem, solution);
    }
    let fill = |(link, used): (&Link, &LinkUse)| match problem.usable_capacity(link) {
        room if room > 0.0 => used.load / room,
        _ => 0.0,
    };
    let fills: Vec<f64> = problem.links().iter().zip(&solution.links).map(fill).collect();
    let full = match solution.objective {
        Objective::Congestion => fills.iter().copied().fold(0.0, f64::max),
        _ => 1.0,
    };
    let has_prices = price_heading(problem, solution).is_some() && !carries_every_offer(problem, solution);
    let least_worth = has_prices.then(|| least_real_worth(problem, solution));
    let state = |((link, used), fill): ((&Link, &LinkUse), f64)| {
        let is_bottleneck = fill > 0.0 && fill >= full * (1.0 - FULL_MARGIN);
        let is_real = least_worth.is_some_and(|least| worth(problem, link, used) >= least);
        LinkState { is_bottleneck, price: if is_bottleneck && is_real { used.price } else { 0.0 } }
    };
    problem.links().iter().zip(&solution.links).zip(fills).map(state).collect()
}

/// No capacity can gain anything then, though a link that is exactly full may still have a price.
fn carries_every_offer(problem: &Problem, solution: &Solution) -> bool {
    let mut demands = problem.demands().iter().zip(&solution.demands);
    problem.objective().is_maximised()
        && demands
            .all(|(demand, routing)| demand.rate.is_some_and(|rate| tolerance::fits(rate, routing.rate)))
}

fn in_proof(problem: &Problem, solution: &Solution) -> Vec<LinkState> {
    let price = |index: usize| solution.links.get(index).map_or(0.0, |used| used.price);
    let noise = PROOF_NOISE * solution.links.iter().map(|used| used.price).fold(0.0, f64::max);
    let state = |(index, link): (usize, &Link)| LinkState {
        is_bottleneck: solution.status == Status::Infeasible && link.capacity > 0.0 && price(index) > noise,
        price: 0.0,
    };
    problem.links().iter().enumerate().map(state).collect()
}

fn worth(problem: &Problem, link: &Link, used: &LinkUse) -> f64 {
    used.price * problem.usable_capacity(link)
}

/// The lowest prices are noise as long as all that capacity together is worth no more than the gap.
fn least_real_worth(problem: &Problem, solution: &Solution) -> f64 {
    let priced = problem.links().iter().zip(&solution.links).filter(|(_, used)| used.price > 0.0);
    let mut worths: Vec<f64> = priced.map(|(link, used)| worth(problem, link, used)).collect();
    worths.sort_by(f64::total_cmp);
    let noise = match (solution.relaxation.or(solution.value), solution.bound) {
        (Some(value), Some(bound)) if value.is_finite() => {
            let scale = GapScale::of(problem);
            let share = match scale.gap(value, bound) {
                gap if gap <= tolerance::GAP => tolerance::GAP,
                gap => gap.max(OPEN_GAP_NOISE),
            };
            share * scale.size(value)
        }
        _ => tolerance::GAP * worths.iter().sum::<f64>(),
    };
    let mut sum = 0.0;
    let first_real = worths.into_iter().find(|worth| {
        sum += worth;
        sum > noise
    });
    first_real.unwrap_or(f64::INFINITY)
}
