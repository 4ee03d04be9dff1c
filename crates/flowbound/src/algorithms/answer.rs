//! From what an algorithm found to a checked solution with its status.

use std::time::Instant;

use flowbound_colgen::Outcome;
use flowbound_model::measure::{self, GapScale};
use flowbound_model::{classes, splits, tolerance};

use super::check;
use super::notes::notes;
use crate::{
    Algorithm, Class, Error, Guarantee, LinkUse, Options, Problem, Routing, Solution, Stats, Status, Stop,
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
        let Outcome { flow, bound, price_bound, prices, classes, infeasible, stop, lp_failed } = self.outcome;
        let mut solution = Solution::default();
        (solution.algorithm, solution.objective) = (options.algorithm(), problem.objective());
        solution.epsilon =
            matches!(solution.algorithm, Algorithm::Pass | Algorithm::PassT).then_some(options.epsilon());
        (solution.bound, solution.price_bound, solution.stop) = (bound, price_bound, stop);
        solution.classes = classes;
        (solution.relaxation, solution.guarantee) = (self.relaxation, self.guarantee);
        solution.links = vec![LinkUse::default(); problem.links().len()];
        solution.links.iter_mut().zip(prices).for_each(|(link, price)| link.price = price);
        match flow {
            Some(flow) => add_flow(&mut solution, problem, flow, options.gap())?,
            None => {
                solution.demands = vec![Routing::default(); problem.demands().len()];
                solution.status = if infeasible.is_some() { Status::Infeasible } else { Status::Unknown };
                solution.reason = Some(
                    infeasible.or(self.reason).map_or_else(|| why_no_flow(problem, stop, lp_failed), Ok)?,
                );
            }
        }
        if lp_failed && solution.stop == Stop::Stalled {
            solution.notes.push(format!("the gap is open because the LP solver failed; {NUMERICAL_ADVICE}"));
        } else if lp_failed && solution.status.has_flow() {
            let cost = "the gap may be wider, and paths slower, than they would have been";
            solution.notes.push(format!("the LP solver failed, so {cost}; {NUMERICAL_ADVICE}"));
        }
        solution.stats = stats;
        solution.stats.seconds = started.elapsed().as_secs_f64();
        Ok(solution)
    }
}

fn add_flow(
    solution: &mut Solution,
    problem: &Problem,
    mut flow: Vec<Routing>,
    gap_asked: f64,
) -> Result<(), Error> {
    let loads = measure::loads(problem, &flow);
    check::flow(problem, &flow, &loads)?;
    splits::count_steps(problem, &mut flow);
    let (value, meets_limits) = (measure::value(problem, &flow), measure::meets_limits(problem, &flow));
    if solution.algorithm == Algorithm::Exact && !meets_limits {
        return Err(Error::Internal("the flow breaks a limit".into()));
    }
    let scale = GapScale::of(problem);
    if meets_limits {
        let prices: Vec<f64> = solution.links.iter().map(|link| link.price).collect();
        lift_bounds(problem, value, scale, &prices, [&mut solution.bound, &mut solution.price_bound])?;
    }
    solution.value = Some(value);
    solution.gap = gap_between(value, solution.bound, scale);
    measure_classes(solution, problem, &flow)?;
    solution.status = match solution.gap {
        _ if !meets_limits => Status::Relaxed,
        Some(gap) if gap <= gap_asked.max(tolerance::GAP) => Status::Optimal,
        _ => Status::Feasible,
    };
    // Small problems aim beyond the gap asked for, and falling short of that is no failure.
    let optimised = solution.relaxation.unwrap_or(value);
    let is_closed = solution.status == Status::Optimal
        || solution.bound.is_some_and(|bound| scale.gap(optimised, bound) <= gap_asked.max(tolerance::GAP));
    if is_closed && matches!(solution.stop, Stop::Stalled | Stop::WorkLimit) {
        solution.stop = Stop::Finished;
    }
    solution.notes = notes(problem, value);
    solution.links.iter_mut().zip(loads).for_each(|(link, load)| link.load = load);
    solution.demands = flow;
    Ok(())
}

fn gap_between(value: f64, bound: Option<f64>, scale: GapScale) -> Option<f64> {
    bound.map(|bound| scale.gap(value, bound)).filter(|gap| gap.is_finite())
}

/// Brings `bounds`, which rest on `prices`, up to a `value` that passes them through the tolerances.
fn lift_bounds(
    problem: &Problem,
    value: f64,
    scale: GapScale,
    prices: &[f64],
    bounds: [&mut Option<f64>; 2],
) -> Result<(), Error> {
    let capacity_value: f64 =
        prices.iter().zip(problem.links()).map(|(price, link)| price * link.capacity).sum();
    let beats = |bound: f64| if problem.objective().is_maximised() { value > bound } else { value < bound };
    for bound in bounds.into_iter().flatten().filter(|bound| beats(**bound)) {
        if scale.gap(value, *bound) > MAX_OVERSHOOT
            && (value - *bound).abs() > tolerance::RATE * capacity_value
        {
            return Err(Error::Internal(format!("the value {value:e} is better than its bound {bound:e}")));
        }
        *bound = value;
    }
    Ok(())
}

/// Gives each class its value and gap, and the solution the widest gap.
fn measure_classes(solution: &mut Solution, problem: &Problem, flow: &[Routing]) -> Result<(), Error> {
    let (priorities, mut values) = (classes::priorities(problem), Vec::new());
    solution.classes.resize_with(priorities.len(), Class::default);
    for (class, priority) in solution.classes.iter_mut().zip(priorities) {
        let scale = classes::gap_scale(problem, priority, &values);
        (class.priority, class.value) = (priority, classes::value(problem, flow, priority));
        lift_bounds(problem, class.value, scale, &class.prices, [&mut class.bound, &mut class.price_bound])?;
        class.gap = gap_between(class.value, class.bound, scale);
        solution.gap =
            if values.is_empty() { class.gap } else { solution.gap.zip(class.gap).map(|(a, b)| a.max(b)) };
        values.push(class.value);
    }
    Ok(())
}

fn why_no_flow(problem: &Problem, stop: Stop, lp_failed: bool) -> Result<String, Error> {
    let cause = match stop {
        Stop::TimeLimit => "the time limit struck",
        Stop::Cancelled => "the solve was cancelled",
        Stop::WorkLimit if problem.limits_splitting() => {
            return Ok(
                "no flow was found within the limits on splitting, which does not prove that there is none; \
                       allow more paths or steps, or require less"
                    .into(),
            );
        }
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
    use crate::{Demand, Link, Path};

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
            let finished = answer(Outcome { lp_failed, ..carrying(9.9999, 0, 10.0) }).unwrap().notes.concat();
            assert_eq!([why, notes, finished].map(|text| text.contains("LP solver failed")), [lp_failed; 3]);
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
