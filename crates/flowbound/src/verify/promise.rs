//! What a solution's algorithm, guarantee and status promise about its flow.

use flowbound_model::tolerance::{RATE, fits, meets_delay};

use super::Verdict;
use super::flow::{Carried, Flow, describe_demand};
use super::numeric::{Figure, STATED};
use crate::{Algorithm, Demand, Objective, Problem, Solution, Status};

/// One promise about every demand, in multiples of the demand's own limits.
#[derive(Clone, Copy)]
enum Promise {
    FullRate,
    EveryPathInTime,
    MeanDelayInTime,
    RateFactor(f64),
    DelayFactor(f64),
}

impl Promise {
    /// How the demand's flow breaks the promise, if it does.
    fn breach(self, demand: &Demand, objective: Objective, carried: &Carried) -> Option<String> {
        let (need, limit) = (demand.required_rate(objective), demand.max_delay);
        let short =
            |least: f64| format!("it carries {} Mbit/s, below {}", Figure(carried.rate), Figure(least));
        let slow = |what: &str, delay, most| format!("{what} {} ms, above {}", Figure(delay), Figure(most));
        // Averages and factors pass through the LP, so they are rounded as stated figures are.
        let about_meets = |delay: f64, most: f64| delay <= most + STATED * most;
        let (kept, breach): (bool, &dyn Fn() -> String) = match (self, limit) {
            (Self::FullRate, _) => (fits(need, carried.rate), &|| short(need)),
            (Self::RateFactor(factor), _) => {
                (factor * need <= carried.rate + RATE * need, &move || short(factor * need))
            }
            (_, None) => return None,
            (Self::EveryPathInTime, Some(limit)) => (meets_delay(carried.max_delay, limit), &move || {
                slow("a path takes", carried.max_delay, limit)
            }),
            (Self::DelayFactor(factor), Some(limit)) => {
                (about_meets(carried.max_delay, factor * limit), &move || {
                    slow("a path takes", carried.max_delay, factor * limit)
                })
            }
            (Self::MeanDelayInTime, Some(limit)) => (about_meets(carried.mean_delay, limit), &move || {
                slow("its mean delay is", carried.mean_delay, limit)
            }),
        };
        (!kept).then(breach)
    }
}

const EVERY_LIMIT: [Promise; 2] = [Promise::FullRate, Promise::EveryPathInTime];

pub(super) fn check(problem: &Problem, solution: &Solution, flow: &Flow, verdict: &mut Verdict) {
    check_ceilings(problem, flow, verdict);
    for promise in promises_of_algorithm(solution, verdict) {
        for breach in breaches(problem, flow, promise) {
            verdict.fault(format_args!("{breach}, which breaks the promise of {}", solution.algorithm));
        }
    }
    if let Some(guarantee) = &solution.guarantee {
        let factors = [
            guarantee.rate_factor.map(Promise::RateFactor),
            guarantee.delay_factor.map(Promise::DelayFactor),
        ];
        for breach in factors.into_iter().flatten().flat_map(|promise| breaches(problem, flow, promise)) {
            verdict.fault(format_args!("{breach}, which breaks the stated guarantee"));
        }
    }
    let status = solution.status;
    match (EVERY_LIMIT.into_iter().flat_map(|limit| breaches(problem, flow, limit)).next(), status) {
        (Some(_), Status::Relaxed) => {}
        (Some(breach), _) => {
            verdict.fault(format_args!("the status is {status}, but a limit is broken: {breach}"))
        }
        (None, Status::Relaxed) => verdict.fault("the status is relaxed, but the flow meets every limit"),
        (None, _) => {}
    }
}

fn breaches(problem: &Problem, flow: &Flow, promise: Promise) -> impl Iterator<Item = String> {
    problem.demands().iter().zip(&flow.demands).enumerate().filter_map(move |(index, (demand, carried))| {
        let breach = promise.breach(demand, problem.objective(), carried)?;
        Some(format!("{}: {breach}", describe_demand(problem, index)))
    })
}

fn promises_of_algorithm(solution: &Solution, verdict: &mut Verdict) -> Vec<Promise> {
    match (solution.algorithm, solution.epsilon) {
        (Algorithm::Pass, Some(epsilon)) if epsilon > 0.0 && epsilon < 1.0 => {
            vec![Promise::RateFactor(1.0 - epsilon), Promise::DelayFactor(1.0 / epsilon)]
        }
        (Algorithm::Pass, _) => {
            verdict.fault("a solution of pass must state an epsilon between 0 and 1");
            Vec::new()
        }
        (Algorithm::PassM | Algorithm::Greedy, _) => vec![Promise::EveryPathInTime],
        (Algorithm::PassT, _) => vec![Promise::FullRate, Promise::MeanDelayInTime],
        _ => EVERY_LIMIT.into(),
    }
}

/// No algorithm carries more than is on offer, or than the objective fixes.
fn check_ceilings(problem: &Problem, flow: &Flow, verdict: &mut Verdict) {
    let objective = problem.objective();
    for (index, (demand, carried)) in problem.demands().iter().zip(&flow.demands).enumerate() {
        let ceiling =
            if objective.is_maximised() { demand.rate } else { Some(demand.required_rate(objective)) };
        if let Some(ceiling) = ceiling.filter(|ceiling| !fits(carried.rate, *ceiling)) {
            let (subject, rate, ceiling) =
                (describe_demand(problem, index), Figure(carried.rate), Figure(ceiling));
            verdict
                .fault(format_args!("{subject}: it carries {rate} Mbit/s, but has only {ceiling} to send"));
        }
    }
}
