//! From what an algorithm found to a checked solution with its status.

use std::time::Instant;

use flowbound_colgen::Outcome;
use flowbound_model::measure::{self, GapScale};
use flowbound_model::tolerance;

use super::check;
use crate::{
    Algorithm, Demand, Error, Guarantee, LinkUse, Objective, Options, Problem, Routing, Solution, Stats,
    Status, Stop,
};

/// Through the tolerances on its limits a flow may pass its own bound by this share, or by what those on
/// the capacities are worth. More is a bug.
const MAX_OVERSHOOT: f64 = 1e-6;

const NUMERICAL_ADVICE: &str = "bring the largest and smallest rates and capacities closer together";

/// What an algorithm found.
pub(super) struct Answer {
    pub(super) outcome: Outcome,
    pub(super) relaxation: Option<f64>,
    pub(super) guarantee: Option<Guarantee>,
    /// Why there is no flow, where that is not infeasibility.
    pub(super) reason: Option<String>,
}

impl Answer {
    pub(super) fn new(outcome: Outcome) -> Self {
        Self { outcome, relaxation: None, guarantee: None, reason: None }
    }

    pub(super) fn into_solution(
        self,
        problem: &Problem,
        options: &Options,
        stats: Stats,
        started: Instant,
    ) -> Result<Solution, Error> {
        let Outcome { flow, bound, price_bound, prices, infeasible, stop, lp_failed } = self.outcome;
        let mut solution = Solution::default();
        (solution.algorithm, solution.objective) = (options.algorithm(), problem.objective());
        solution.epsilon =
            matches!(solution.algorithm, Algorithm::Pass | Algorithm::PassT).then_some(options.epsilon());
        (solution.bound, solution.price_bound, solution.stop) = (bound, price_bound, stop);
        (solution.relaxation, solution.guarantee) = (self.relaxation, self.guarantee);
        solution.links = vec![LinkUse::default(); problem.links().len()];
        solution.links.iter_mut().zip(prices).for_each(|(link, price)| link.price = price);
        match flow {
            Some(flow) => add_flow(&mut solution, problem, flow, options.gap())?,
            None => {
                solution.demands = vec![Routing::default(); problem.demands().len()];
                solution.status = if infeasible.is_some() { Status::Infeasible } else { Status::Unknown };
                solution.reason =
                    Some(infeasible.or(self.reason).map_or_else(|| why_no_flow(stop, lp_failed), Ok)?);
            }
        }
        if lp_failed && solution.stop == Stop::Stalled {
            solution.notes.push(format!("the gap is open because the LP solver failed; {NUMERICAL_ADVICE}"));
        }
        solution.stats = stats;
        solution.stats.seconds = started.elapsed().as_secs_f64();
        Ok(solution)
    }
}

fn add_flow(
    solution: &mut Solution,
    problem: &Problem,
    flow: Vec<Routing>,
    gap_asked: f64,
) -> Result<(), Error> {
    let loads = measure::loads(problem, &flow);
    check::flow(problem, &flow, &loads)?;
    let (value, meets_limits) = (measure::value(problem, &flow), measure::meets_limits(problem, &flow));
    if solution.algorithm == Algorithm::Exact && !meets_limits {
        return Err(Error::Internal("the flow breaks a limit".into()));
    }
    let scale = GapScale::of(problem);
    let capacity_value: f64 =
        solution.links.iter().zip(problem.links()).map(|(it, link)| it.price * link.capacity).sum();
    let beats =
        |bound: &f64| if problem.objective().is_maximised() { value > *bound } else { value < *bound };
    for bound in [&mut solution.bound, &mut solution.price_bound].into_iter().flatten() {
        if meets_limits && beats(bound) {
            if scale.gap(value, *bound) > MAX_OVERSHOOT
                && (value - *bound).abs() > tolerance::RATE * capacity_value
            {
                return Err(Error::Internal(format!(
                    "the value {value:e} is better than its bound {bound:e}"
                )));
            }
            *bound = value;
        }
    }
    solution.value = Some(value);
    solution.gap = solution.bound.map(|bound| scale.gap(value, bound)).filter(|gap| gap.is_finite());
    solution.status = match solution.gap {
        _ if !meets_limits => Status::Relaxed,
        Some(gap) if gap <= gap_asked.max(tolerance::GAP) => Status::Optimal,
        _ => Status::Feasible,
    };
    // Small problems aim beyond the gap asked for, and falling short of that is no failure.
    let optimised = solution.relaxation.unwrap_or(value);
    let is_closed =
        solution.bound.is_some_and(|bound| scale.gap(optimised, bound) <= gap_asked.max(tolerance::GAP));
    if is_closed && matches!(solution.stop, Stop::Stalled | Stop::WorkLimit) {
        solution.stop = Stop::Finished;
    }
    solution.notes = notes(problem, value);
    solution.links.iter_mut().zip(loads).for_each(|(link, load)| link.load = load);
    solution.demands = flow;
    Ok(())
}

fn notes(problem: &Problem, value: f64) -> Vec<String> {
    let (objective, mut notes) = (problem.objective(), Vec::new());
    if value == f64::NEG_INFINITY {
        notes.push("the value is minus infinity: a demand whose utility has no floor carries nothing".into());
    }
    let unstated = problem.demands().iter().filter(|it| it.rate.is_none() && it.min_rate.is_none()).count();
    if unstated > 0 && !objective.is_maximised() {
        let total = problem.demands().len();
        notes.push(format!(
            "{unstated} of {total} demands state no rate or min_rate, and so carry nothing under {objective}"
        ));
    }
    notes.extend(left_out(problem).into_iter().chain(contrary_weights(problem)));
    notes
}

fn left_out(problem: &Problem) -> Option<String> {
    let (objective, total) = (problem.objective(), problem.demands().len());
    let offers_more = |it: &&Demand| it.rate.is_some_and(|rate| rate > it.required_rate(objective));
    let count = problem.demands().iter().filter(offers_more).count();
    (count > 0 && !objective.is_maximised()).then(|| {
        format!(
            "under {objective} only min_rate is routed, so the rest of rate is left out \
             for {count} of {total} demands"
        )
    })
}

/// Elsewhere a weight favours its demand, so this comes as a surprise.
fn contrary_weights(problem: &Problem) -> Option<String> {
    let demands = problem.demands();
    let differ = demands.windows(2).any(|pair| pair[0].weight != pair[1].weight);
    (differ && problem.objective() == Objective::WorstThroughput).then(|| {
        let can_be_negative = demands.iter().any(|it| it.utility.value(0.0) < 0.0);
        let exception = if can_be_negative { ", or more where utility is negative" } else { "" };
        format!(
            "worst-throughput raises the least weight x utility, so a greater weight gets \
             less rate{exception}"
        )
    })
}

fn why_no_flow(stop: Stop, lp_failed: bool) -> Result<String, Error> {
    let cause = match stop {
        Stop::TimeLimit => "the time limit struck",
        Stop::Cancelled => "the solve was cancelled",
        Stop::WorkLimit => "the path search reached its work limit",
        _ => {
            let cause =
                if lp_failed { "the LP solver failed" } else { "rounding error stopped all progress" };
            return Err(Error::Numerical(format!("{cause} before any flow was found; {NUMERICAL_ADVICE}")));
        }
    };
    Ok(format!("{cause} before any flow that meets the limits was found"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Link, Path};

    fn answer(outcome: Outcome) -> Result<Solution, Error> {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        builder.add_duplex_link(Link::new(a, b, 10.0, 1.0));
        builder.add_demand(Demand::new(a, b).with_min_rate(2.0));
        Answer::new(outcome).into_solution(
            &builder.build().unwrap(),
            &Options::new(),
            Stats::default(),
            Instant::now(),
        )
    }

    fn carrying(rate: f64, link: usize, bound: f64) -> Outcome {
        let flow = vec![Routing::new(vec![Path::new(rate, 1.0, vec![crate::LinkId::new(link)])])];
        Outcome { flow: Some(flow), bound: Some(bound), ..Outcome::default() }
    }

    #[test]
    fn an_lp_failure_is_told_apart_from_slow_progress() {
        for lp_failed in [false, true] {
            let stalled = |outcome: Outcome| answer(Outcome { stop: Stop::Stalled, lp_failed, ..outcome });
            let Err(Error::Numerical(why)) = stalled(Outcome::default()) else {
                panic!("no flow is an error")
            };
            let notes = stalled(carrying(5.0, 0, 10.0)).unwrap().notes.concat();
            assert_eq!([why, notes].map(|text| text.contains("LP solver failed")), [lp_failed; 2]);
        }
    }

    #[test]
    fn no_faulty_flow_leaves_the_library() {
        assert_eq!(answer(carrying(10.0, 0, 10.0)).unwrap().status, Status::Optimal);
        let (overloaded, wrong_way) = (carrying(10.1, 0, 11.0), carrying(10.0, 1, 10.0));
        let (too_little, beyond_its_bound) = (carrying(1.0, 0, 10.0), carrying(10.0, 0, 9.0));
        for outcome in [overloaded, wrong_way, too_little, beyond_its_bound] {
            assert!(matches!(answer(outcome), Err(Error::Internal(_))));
        }
    }
}
