//! Holds a solution's bound, or its infeasibility, against what its link prices prove.

use flowbound_model::measure::GapScale;

use super::Verdict;
use super::bound::{Proof, Prover};
use super::flow::Flow;
use super::numeric::{Figure, STATED};
use super::promise::claimed_bound;
use crate::{Algorithm, Item, LinkId, Objective, Problem, Solution, Status};

/// Below this, no sum of prices times rates overflows, which would pass for "no route".
const MAX_PRICE: f64 = 1e250;
/// Below this, a price times a capacity may underflow. Taking such a price as zero is always sound.
const MIN_PRICE: f64 = 1e-250;

pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    flow: Option<&Flow>,
    scale: GapScale,
    verdict: &mut Verdict,
) {
    let Some(prices) = usable_prices(problem, solution, verdict) else { return };
    let bound = claimed_bound(solution, flow.map(|flow| flow.value));
    let is_infeasible = solution.status == Status::Infeasible;
    if bound.is_none() && solution.price_bound.is_none() && !is_infeasible {
        return;
    }
    let known_paths = if flow.is_some() { &solution.demands[..] } else { &[] };
    let mut prover = Prover::new(problem, scale, &prices, known_paths);
    if is_infeasible {
        // With no flow to beat it, any bound is then true.
        return check_infeasibility(&mut prover, verdict);
    }
    let may_branch = solution.algorithm == Algorithm::Exact && solution.objective == Objective::Delay;
    let (priced, branched) = match solution.price_bound {
        Some(price_bound) if may_branch => (vec![("price_bound", price_bound)], bound),
        price_bound => {
            let claims = [("price_bound", price_bound), ("bound", bound)];
            (claims.into_iter().filter_map(|(name, claim)| Some((name, claim?))).collect(), None)
        }
    };
    let mut proof = None;
    for (name, claim) in priced {
        proof = check_bound(&mut prover, name, claim, verdict).or(proof);
    }
    verdict.proved_bound = proof.map(|proof| proof.bound);
    match (branched, proof) {
        (Some(bound), _) if bound.is_nan() => verdict.fault("the bound is not a number"),
        (Some(bound), Some(proof)) if !covers(&prover, proof, bound) => verdict.note(format_args!(
            "the link prices prove a bound of {}; the rest of the stated {} rests on branching, \
             which prices cannot prove",
            Figure(proof.bound),
            Figure(bound)
        )),
        _ => {}
    }
}

fn usable_prices(problem: &Problem, solution: &Solution, verdict: &mut Verdict) -> Option<Vec<f64>> {
    let mut prices: Vec<_> = solution.links.iter().map(|link| link.price).collect();
    prices.resize(problem.links().len(), 0.0);
    let faults_before = verdict.fault_count();
    for (index, &price) in prices.iter().enumerate().filter(|(_, price)| !(0.0..=MAX_PRICE).contains(*price))
    {
        let subject = problem.describe(Item::Link(LinkId::new(index)));
        verdict.fault(format_args!("{subject}: its price {} is not from 0 to {MAX_PRICE:e}", Figure(price)));
    }
    prices.iter_mut().filter(|price| **price < MIN_PRICE).for_each(|price| *price = 0.0);
    (verdict.fault_count() == faults_before).then_some(prices)
}

fn check_infeasibility(prover: &mut Prover<'_>, verdict: &mut Verdict) {
    if prover.proves_infeasibility() || (prover.deepen() && prover.proves_infeasibility()) {
        verdict.proved_bound = Some(prover.infeasibility().bound);
    } else {
        verdict.fault(
            "the status is infeasible, but every demand has a route within its limit, \
             and the link prices do not prove that capacity is short",
        );
    }
}

fn check_bound(prover: &mut Prover<'_>, name: &str, claim: f64, verdict: &mut Verdict) -> Option<Proof> {
    if claim.is_nan() {
        verdict.fault(format_args!("the {name} is not a number"));
        return None;
    }
    let mut proof = prover.prove(claim);
    if !covers(prover, proof, claim) && prover.deepen() {
        proof = prover.prove(claim);
    }
    if !covers(prover, proof, claim) {
        let caveat = if prover.was_cut_short() { ", as far as a bounded path search can tell" } else { "" };
        let (claim, proved) = (Figure(claim), Figure(proof.bound));
        verdict.fault(format_args!(
            "the {name} is stated as {claim}, but the link prices prove only {proved}{caveat}"
        ));
    }
    Some(proof)
}

/// Whether the proved bound is at least as strong as `claim`.
fn covers(prover: &Prover<'_>, proof: Proof, claim: f64) -> bool {
    let overreach =
        if prover.problem.objective().is_maximised() { proof.bound - claim } else { claim - proof.bound };
    let allowance = STATED * prover.scale.size(claim) + proof.noise;
    claim == proof.bound || overreach <= 0.0 || (overreach.is_finite() && overreach <= allowance)
}
