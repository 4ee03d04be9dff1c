//! The factors of the paper's theorems on PASS, PASS-M and PASS-T, with their conditions checked.

use flowbound_model::{DemandId, Guarantee, Item, Objective, Penalty, Problem, Routing, Utility};

/// A last piece that misses the origin by less than this share of its height passes through it.
const INTERCEPT_TOLERANCE: f64 = 1e-12;

/// How the note on a missing delay factor starts.
pub const NO_DELAY_FACTOR: &str = "no delay factor";

/// What PASS guarantees at `epsilon`.
pub fn pass(problem: &Problem, epsilon: f64) -> Guarantee {
    factors(problem, 1.0 - epsilon, Ok(1.0 / epsilon), Ok(1.0 / epsilon))
}

/// What PASS guarantees of a problem whose limits were tightened first.
pub fn prescaled() -> Guarantee {
    let mut guarantee = Guarantee::default();
    (guarantee.rate_factor, guarantee.delay_factor) = (Some(1.0), Some(1.0));
    guarantee.notes.push("no objective factor: the theorem speaks of the tightened problem's optimum".into());
    guarantee
}

/// What PASS-M guarantees, having trimmed `relaxed` to `trimmed`.
pub fn pass_m(problem: &Problem, relaxed: &[Routing], trimmed: &[Routing]) -> Guarantee {
    let served = relaxed.iter().zip(trimmed).filter(|(before, _)| before.rate > 0.0);
    let shares = served.map(|(before, after)| (before.rate - after.rate) / before.rate);
    let (least, most) = (shares.clone().reduce(f64::min).unwrap_or(0.0), shares.fold(0.0, f64::max));
    let on_penalty = if least > 0.0 {
        Ok(1.0 / least)
    } else {
        Err("some demand lost nothing, so 1 / eps_min is infinite")
    };
    let mut guarantee = factors(problem, 1.0 - most, Ok(1.0), on_penalty);
    (guarantee.eps_min, guarantee.eps_max) = (Some(least), Some(most));
    guarantee
}

/// What PASS-T guarantees of `relaxed`, which PASS at `epsilon` would trim to `trimmed`.
pub fn pass_t(problem: &Problem, relaxed: &[Routing], trimmed: &[Routing], epsilon: f64) -> Guarantee {
    let delayed = relaxed.iter().zip(trimmed).filter(|(whole, _)| whole.max_delay > 0.0);
    let lambda = delayed.map(|(whole, trimmed)| whole.max_delay / trimmed.max_delay).fold(1.0, f64::max);
    let factor = match lambda.is_finite() {
        true => Ok(lambda / epsilon),
        false => Err("PASS would leave some demand with no delay at all, so lambda is infinite"),
    };
    let mut guarantee = factors(problem, 1.0, factor, factor);
    guarantee.lambda = Some(lambda).filter(|lambda| lambda.is_finite());
    guarantee
}

/// A factor, or why it is infinite.
type Factor = Result<f64, &'static str>;

/// In all three theorems, utility keeps the same factor as the rate.
fn factors(problem: &Problem, on_rate: f64, on_delay: Factor, on_penalty: Factor) -> Guarantee {
    let on_objective = match problem.objective() {
        Objective::Congestion => Err("the theorems do not cover congestion".into()),
        // The relaxation costs no more than the optimum, and trimming only takes from that.
        Objective::TotalDelay => Ok(1.0),
        Objective::MaxMin => Ok(on_rate),
        objective if objective.is_maximised() => {
            conditions(problem, |it| utility_fault(&it.utility)).map(|()| on_rate)
        }
        _ => conditions(problem, |it| penalty_fault(&it.penalty)).and(on_penalty.map_err(String::from)),
    };
    let mut guarantee = Guarantee::default();
    guarantee.rate_factor = Some(on_rate);
    guarantee.delay_factor =
        on_delay.map_err(|why| guarantee.notes.push(format!("{NO_DELAY_FACTOR}: {why}"))).ok();
    guarantee.objective_factor =
        on_objective.map_err(|why| guarantee.notes.push(format!("no objective factor: {why}"))).ok();
    guarantee
}

fn conditions(
    problem: &Problem,
    fault: impl Fn(&flowbound_model::Demand) -> Option<&'static str>,
) -> Result<(), String> {
    let counted = problem.demands().iter().enumerate().filter(|(_, demand)| demand.weight > 0.0);
    match counted.filter_map(|(index, demand)| Some((index, fault(demand)?))).next() {
        Some((index, fault)) => {
            Err(format!("{} {fault}", problem.describe(Item::Demand(DemandId::new(index)))))
        }
        None => Ok(()),
    }
}

fn utility_fault(utility: &Utility) -> Option<&'static str> {
    (utility.value(0.0) < 0.0).then_some("has a utility that can be negative")
}

/// The theorems need P(s × M) ≤ s × P(M) for s ≥ 1. For a convex P that holds exactly if its last
/// straight piece, continued, does not pass below the origin.
fn penalty_fault(penalty: &Penalty) -> Option<&'static str> {
    let outgrows = match penalty {
        _ if penalty.value(0.0) < 0.0 => return Some("has a penalty that can be negative"),
        Penalty::Linear => false,
        Penalty::Power { exponent } => *exponent > 1.0,
        Penalty::Piecewise(points) => {
            points.last().is_some_and(|&(x, y)| penalty.slope(x) * x > y * (1.0 + INTERCEPT_TOLERANCE))
        }
        _ => return Some("has a custom penalty, whose growth cannot be checked"),
    };
    outgrows.then_some("has a penalty that grows faster than the delay")
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Demand, Path};

    use super::*;

    fn problem(objective: Objective, shape: impl FnOnce(Demand) -> Demand) -> Problem {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        builder.objective(objective).add_demand(shape(Demand::new(a, b)));
        builder.build().unwrap()
    }

    fn flow(paths: &[(f64, f64)]) -> [Routing; 1] {
        [Routing::new(paths.iter().map(|&(rate, delay)| Path::new(rate, delay, Vec::new())).collect())]
    }

    #[test]
    fn a_failed_condition_gives_no_objective_factor_and_says_why() {
        let ln = problem(Objective::Throughput, |it| it.with_utility(Utility::Alpha { alpha: 1.0 }));
        let square = problem(Objective::Delay, |it| it.with_penalty(Penalty::Power { exponent: 2.0 }));
        for (problem, why) in [(ln, "can be negative"), (square, "grows faster")] {
            let guarantee = pass(&problem, 0.25);
            let factors = (guarantee.rate_factor, guarantee.delay_factor, guarantee.objective_factor);
            assert_eq!(factors, (Some(0.75), Some(4.0), None));
            assert!(guarantee.notes[0].contains(why), "{:?}", guarantee.notes);
        }
    }

    #[test]
    fn a_piecewise_penalty_counts_if_it_grows_no_faster_than_the_delay() {
        let factor = |top| {
            let penalty = Penalty::Piecewise([(0.0, 1.0), (100.0, 1.0), (200.0, top)].into());
            pass(&problem(Objective::Delay, |it| it.with_penalty(penalty)), 0.25).objective_factor
        };
        assert_eq!((factor(2.0), factor(2.1)), (Some(4.0), None));
    }

    #[test]
    fn the_factors_of_the_variants_come_from_the_run() {
        let problem = problem(Objective::Delay, |it| it);
        let (whole, trimmed) = (flow(&[(3.0, 10.0), (1.0, 30.0)]), flow(&[(3.0, 10.0)]));
        let m = pass_m(&problem, &whole, &trimmed);
        assert_eq!((m.eps_max, m.rate_factor, m.objective_factor), (Some(0.25), Some(0.75), Some(4.0)));
        assert_eq!(pass_m(&problem, &whole, &whole).objective_factor, None);
        let t = pass_t(&problem, &whole, &trimmed, 0.25);
        assert_eq!((t.lambda, t.delay_factor, t.objective_factor), (Some(3.0), Some(12.0), Some(12.0)));
        assert_eq!(pass_t(&problem, &whole, &flow(&[(3.0, 0.0)]), 0.25).delay_factor, None);
    }
}
