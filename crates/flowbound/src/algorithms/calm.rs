//! Whether the plan in service is still an answer. If it is, a re-solve returns it, and nothing moves.

use std::time::Instant;

use flowbound_model::measure::{self, GapScale};
use flowbound_model::tolerance::{GAP, SPECK, fits};

use crate::verify::{verify, verify_flow};
use crate::{Algorithm, Objective, Options, Problem, Routing, Solution, Status, Stop};

/// On a large problem, second stages come about this close to their optimum,
const SECOND_STAGE: f64 = 0.02;
/// a demand's fair rate may differ by this factor between two solves,
const FAIR_RATE: f64 = 1.5;
/// and room below this share of a link or of a demand may be left unused.
const SCRAP: f64 = 0.01;

/// The `fresh` answer, or `previous` if that is as good and its claims hold for the problem as it is now.
pub fn calmer(
    problem: &Problem,
    options: &Options,
    previous: &Solution,
    fresh: Solution,
    started: Instant,
) -> Solution {
    let is_exact = options.settings(started).prefers_lp(problem);
    let gap = if is_exact && fresh.gap.is_some_and(|gap| gap <= GAP) { GAP } else { options.gap().max(GAP) };
    if !claims_as_much(problem, previous, &fresh, gap)
        || (!is_trimmed(previous) && serves_better(problem, previous, &fresh, is_exact))
        || !verify_flow(problem, previous).holds()
    {
        return fresh;
    }
    let proved = under_bound_of(problem, previous, &fresh, gap).or_else(|| {
        (is_backed(problem, previous, &fresh) && verify(problem, previous).holds()).then(|| previous.clone())
    });
    let Some(mut kept) = proved else { return fresh };
    (kept.notes, kept.stats, kept.reason) = (fresh.notes, fresh.stats, None);
    if is_trimmed(&kept) {
        kept.relaxation = relaxation_now(problem, previous, fresh.relaxation);
    }
    kept.stop = if kept.status == Status::Optimal { Stop::Finished } else { fresh.stop };
    kept.stats.seconds = started.elapsed().as_secs_f64();
    kept
}

/// Whether `previous` is another flow that claims to be within `gap` of `fresh`, or better.
fn claims_as_much(problem: &Problem, previous: &Solution, fresh: &Solution, gap: f64) -> bool {
    let scale = GapScale::of(problem);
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
        _ if is_trimmed(previous) => true,
        _ if previous.classes.is_empty() => is_no_worse(previous.value, fresh.value),
        _ => previous
            .classes
            .iter()
            .zip(&fresh.classes)
            .all(|(a, b)| is_no_worse(Some(a.value), Some(b.value))),
    };
    previous.status.has_flow()
        && fresh.status.has_flow()
        && !matches!(fresh.stop, Stop::TimeLimit | Stop::Cancelled)
        && previous.epsilon == fresh.epsilon
        && fresh.demands != previous.demands
        && (previous.demands.len(), previous.links.len()) == (fresh.demands.len(), fresh.links.len())
        && is_as_good
        && is_near(previous.relaxation, fresh.relaxation, 2.0 * gap)
}

/// `verify` cannot check what rests on branching, so the fresh solve must have proved that too.
fn is_backed(problem: &Problem, previous: &Solution, fresh: &Solution) -> bool {
    let scale = GapScale::of(problem);
    let holds = |price_bound: Option<f64>, ours: Option<f64>, theirs: Option<f64>| {
        price_bound.is_none() || ours.zip(theirs).is_some_and(|(ours, theirs)| scale.gap(ours, theirs) <= GAP)
    };
    let mut classes = previous.classes.iter().zip(&fresh.classes);
    holds(previous.price_bound, previous.bound, fresh.bound)
        && classes.all(|(ours, theirs)| holds(ours.price_bound, ours.bound, theirs.bound))
}

/// Trimming leaves room and gives up value by chance, so only the relaxation says how good the flow is.
fn is_trimmed(solution: &Solution) -> bool {
    matches!(solution.algorithm, Algorithm::Pass | Algorithm::PassM)
}

/// What the relaxation behind a trimmed flow is worth now. Its own flow is gone and may no longer fit, so it can
/// claim no more than the `fresh` one, or than the trimmed flow that is still there.
fn relaxation_now(problem: &Problem, previous: &Solution, fresh: Option<f64>) -> Option<f64> {
    let (before, fresh) = previous.relaxation.zip(fresh)?;
    Some(match problem.objective().is_maximised() {
        true => before.min(fresh.max(previous.value?)),
        false => before.max(fresh),
    })
}

/// `previous` with the bound and prices of `fresh`, if its status holds under those.
fn under_bound_of(problem: &Problem, previous: &Solution, fresh: &Solution, gap: f64) -> Option<Solution> {
    let (value, bound) = previous.value.zip(fresh.bound)?;
    let is_within = if problem.objective().is_maximised() { value <= bound } else { value >= bound };
    let proved = GapScale::of(problem).gap(value, bound);
    let is_plain = previous.algorithm == Algorithm::Exact && previous.classes.is_empty();
    let keeps_status = match previous.status {
        Status::Optimal => proved <= gap,
        status => status == Status::Feasible && proved > gap && proved.is_finite(),
    };
    (is_plain && is_within && keeps_status).then(|| {
        let mut kept = previous.clone();
        (kept.bound, kept.price_bound, kept.gap) = (fresh.bound, fresh.price_bound, Some(proved));
        kept.links.iter_mut().zip(&fresh.links).for_each(|(ours, theirs)| ours.price = theirs.price);
        kept
    })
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
