//! Holds a solution's bound, or its infeasibility, against what its link prices prove.

use flowbound_model::measure::GapScale;

use super::Verdict;
use super::bound::{Proof, Prover};
use super::numeric::{Figure, STATED};
use super::standing::Claims;
use crate::{Algorithm, Item, LinkId, Objective, Problem, Routing, Solution, Status};

/// Below this, no sum of prices times rates overflows, which would pass for "no route".
const MAX_PRICE: f64 = 1e250;
/// Below this, a price times a capacity may underflow. Taking such a price as zero is always sound.
const MIN_PRICE: f64 = 1e-250;

/// Checks what is claimed over all demands. `known_paths` are sound paths for each demand, or none at all.
pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    claims: Claims,
    known_paths: &[Routing],
    scale: GapScale,
    verdict: &mut Verdict,
) {
    let prices = solution.links.iter().map(|link| link.price).collect();
    let Some(prices) = usable_prices(problem, prices, verdict) else { return };
    let mut prover = Prover::new(problem, scale, &prices, known_paths);
    let proof = match solution.status {
        // With no flow to beat it, any bound is then true.
        Status::Infeasible => check_infeasibility(&mut prover, solution, verdict),
        _ => check_bounds(&mut prover, solution, claims, verdict),
    };
    verdict.proved_bound = proof.map(|proof| proof.bound);
}

pub(super) fn check_bounds(
    prover: &mut Prover<'_>,
    solution: &Solution,
    Claims { bound, price_bound, .. }: Claims,
    verdict: &mut Verdict,
) -> Option<Proof> {
    let may_branch = solution.algorithm == Algorithm::Exact
        && (solution.objective == Objective::Delay || prover.problem.limits_splitting());
    let (priced, branched) = if may_branch && price_bound.is_some() { (None, bound) } else { (bound, None) };
    let mut proof = None;
    for (name, claim) in [("price_bound", price_bound), ("bound", priced)] {
        proof = claim.and_then(|claim| check_bound(prover, name, claim, verdict)).or(proof);
    }
    match (branched, proof) {
        (Some(bound), _) if bound.is_nan() => verdict.fault("the bound is not a number"),
        (Some(bound), Some(proof)) if !covers(prover, proof, bound) => verdict.note(format_args!(
            "the link prices prove a bound of {}; the rest of the stated {} rests on branching, \
             which prices cannot prove",
            Figure(proof.bound),
            Figure(bound)
        )),
        _ => {}
    }
    proof
}

/// One for each link. Leaving all of them out makes them zero.
pub(super) fn usable_prices(
    problem: &Problem,
    mut prices: Vec<f64>,
    verdict: &mut Verdict,
) -> Option<Vec<f64>> {
    let links = problem.links().len();
    if ![0, links].contains(&prices.len()) {
        verdict.fault(format_args!("it lists {} prices for {links} directed links", prices.len()));
        return None;
    }
    prices.resize(links, 0.0);
    let faults_before = verdict.fault_count();
    for (index, &price) in prices.iter().enumerate().filter(|(_, price)| !(0.0..=MAX_PRICE).contains(*price))
    {
        let subject = problem.describe(Item::Link(LinkId::new(index)));
        verdict.fault(format_args!("{subject}: its price {} is not from 0 to {MAX_PRICE:e}", Figure(price)));
    }
    prices.iter_mut().filter(|price| **price < MIN_PRICE).for_each(|price| *price = 0.0);
    (verdict.fault_count() == faults_before).then_some(prices)
}

fn check_infeasibility(prover: &mut Prover<'_>, solution: &Solution, verdict: &mut Verdict) -> Option<Proof> {
    if prover.proves_infeasibility() || (prover.deepen() && prover.proves_infeasibility()) {
        return Some(prover.infeasibility());
    }
    let may_branch = solution.algorithm == Algorithm::Exact && prover.problem.limits_splitting();
    let Some(price_bound) = solution.price_bound.filter(|_| may_branch) else {
        verdict.fault(
            "the status is infeasible, but every demand has a route within its limit, \
             and the link prices do not prove that capacity is short",
        );
        return None;
    };
    verdict.note(
        "the link prices do not prove infeasibility: that no flow meets the limits on splitting rests on \
         branching, which is not checked",
    );
    check_bound(prover, "price_bound", price_bound, verdict)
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
    } else if let Some(bound) =
        proof.unaided.filter(|&bound| !covers(prover, Proof { bound, ..proof }, claim))
    {
        let (claim, unaided) = (Figure(claim), Figure(bound));
        verdict.note(format_args!(
            "the {name} of {claim} leans on the flow's use of the tolerance; without that it is {unaided}"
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
