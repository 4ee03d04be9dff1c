//! Whether the plan in service is still an answer. If it is, a re-solve returns it, and nothing moves.

use std::time::Instant;

use flowbound_model::measure::{self, GapScale};
use flowbound_model::tolerance::{GAP, SPECK, fits};

use crate::{Objective, Options, Problem, Routing, Solution, Status, Stop};

/// On a large problem, second stages come about this close to their optimum,
const SECOND_STAGE: f64 = 0.02;
/// a demand's fair rate may differ by this factor between two solves,
const FAIR_RATE: f64 = 1.5;
/// and room below this share of a link or of a demand may be left unused.
const SCRAP: f64 = 0.01;

/// Whether `previous` should be returned in place of the `fresh` answer: it is as good, and its claims hold
/// for the problem as it is now.
pub fn still_stands(problem: &Problem, options: &Options, previous: &Solution, fresh: &Solution) -> bool {
    let (scale, is_exact) = (GapScale::of(problem), options.settings(Instant::now()).prefers_lp(problem));
    let gap = if is_exact && fresh.gap.is_some_and(|gap| gap <= GAP) { GAP } else { options.gap().max(GAP) };
    let is_near = |ours: Option<f64>, theirs: Option<f64>, gap: f64| {
        ours == theirs || ours.zip(theirs).is_some_and(|(ours, theirs)| scale.gap(ours, theirs) <= gap)
    };
    let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
    let is_no_worse = |ours: Option<f64>, theirs: Option<f64>| {
        is_near(ours, theirs, gap)
            || ours.zip(theirs).is_some_and(|(ours, theirs)| sign * ours > sign * theirs)
    };
    let is_as_good = match (previous.status, fresh.status) {
        (Status::Optimal, _) => previous.gap.is_none_or(|it| it <= gap),
        (_, Status::Optimal) => false,
        _ if previous.classes.is_empty() => is_no_worse(previous.value, fresh.value),
        _ => previous
            .classes
            .iter()
            .zip(&fresh.classes)
            .all(|(a, b)| is_no_worse(Some(a.value), Some(b.value))),
    };
    // `verify` cannot check what rests on branching, so the fresh solve must have proved that too.
    let is_backed =
        |price_bound: Option<f64>, ours, theirs| price_bound.is_none() || is_near(ours, theirs, GAP);
    let mut classes = previous.classes.iter().zip(&fresh.classes);
    previous.status.has_flow()
        && fresh.status.has_flow()
        && !matches!(fresh.stop, Stop::TimeLimit | Stop::Cancelled)
        && previous.epsilon == fresh.epsilon
        && fresh.demands != previous.demands
        && is_as_good
        && is_near(previous.relaxation, fresh.relaxation, 2.0 * gap)
        && is_backed(previous.price_bound, previous.bound, fresh.bound)
        && classes.all(|(ours, theirs)| is_backed(ours.price_bound, ours.bound, theirs.bound))
        && crate::verify(problem, previous).holds()
        && !serves_better(problem, previous, fresh, is_exact)
}

/// `previous`, as the outcome of the solve that found `fresh`.
pub fn restated(previous: &Solution, fresh: Solution, started: Instant) -> Solution {
    let mut kept = previous.clone();
    (kept.notes, kept.stats, kept.reason) = (fresh.notes, fresh.stats, None);
    kept.stop = if kept.status == Status::Optimal { Stop::Finished } else { fresh.stop };
    kept.stats.seconds = started.elapsed().as_secs_f64();
    kept
}

/// Whether `fresh` gains in a way that the value does not show, as it does after many a small edit.
fn serves_better(problem: &Problem, previous: &Solution, fresh: &Solution, is_exact: bool) -> bool {
    // Rounding can leave a demand that had nothing with a speck of the others' traffic.
    let speck = SPECK * fresh.demands.iter().map(|routing| routing.rate).fold(0.0, f64::max);
    let risers =
        || previous.demands.iter().zip(&fresh.demands).filter(|(old, new)| new.rate - old.rate > speck);
    let scrap = if is_exact { GAP.sqrt() } else { SCRAP };
    let takes_free_room = |(old, new): (&Routing, &Routing)| {
        let has_room = |link: &crate::LinkId| {
            let capacity = problem.usable_capacity(&problem.links()[link.index()]);
            capacity - previous.links[link.index()].load > scrap * capacity.max(new.rate)
        };
        new.rate - old.rate > scrap * new.rate && new.paths.iter().any(|path| path.links.iter().all(has_room))
    };
    let carries_all = |solution: &Solution| {
        problem
            .demands()
            .iter()
            .zip(&solution.demands)
            .all(|(it, on)| it.rate.is_some_and(|all| fits(all, on.rate)))
    };
    let utility = |solution: &Solution| {
        let rates = problem.demands().iter().zip(solution.demands.iter().map(|routing| routing.rate));
        measure::worth(Objective::Throughput, rates)
    };
    let is_fairer = || {
        let factor = if is_exact { 1.0 + scrap } else { FAIR_RATE };
        risers().any(|(old, new)| new.rate > factor * old.rate)
    };
    let gains = match problem.objective() {
        Objective::MaxMin => is_fairer(),
        Objective::WorstThroughput => {
            let (before, after) = (utility(previous), utility(fresh));
            after - before > if is_exact { GAP } else { SECOND_STAGE } * after.abs()
        }
        _ => false,
    };
    gains
        || (carries_all(fresh) && !carries_all(previous))
        || (!problem.limits_splitting() && risers().any(takes_free_room))
}
