//! The paper's lemma and three theorems, against true optima.

use flowbound::{Algorithm, Objective, Penalty, Problem, Relaxation, Routing, Solution, Status, Utility};
use flowbound_oracle::{Dice, optimum, random_linear_problem, random_problem};

use crate::networks::{datacentres, linear_problem};
use crate::support::*;

/// The three trimmings of one average-delay flow, on a feasible problem.
struct Family {
    optimum: f64,
    epsilon: f64,
    pass: Solution,
    pass_m: Solution,
    pass_t: Solution,
}

impl Family {
    fn of(problem: &Problem, seed: u64) -> Option<Self> {
        let optimum = optimum(problem).unwrap()?;
        let epsilon = Dice::new(seed).pick(&[0.01, 0.03, 0.25, 0.5, 0.9]);
        let relaxation = Relaxation::solve(problem, &precise(Algorithm::Pass), |_| {}).unwrap();
        let [pass, pass_m, pass_t] = [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT]
            .map(|algorithm| verified(problem, relaxation.trim(algorithm, epsilon).unwrap()));
        Some(Self { optimum, epsilon, pass, pass_m, pass_t })
    }

    #[track_caller]
    fn assert_within(&self, solution: &Solution, factor: f64) {
        let (value, promised) = (solution.value.unwrap(), factor * self.optimum);
        let shortfall = if solution.objective.is_maximised() { promised - value } else { value - promised };
        assert!(
            shortfall <= slack(promised),
            "{}: {value} against {factor} x {}",
            solution.algorithm,
            self.optimum
        );
    }

    /// The flow keeps the theorem's factor, which is the one that it states.
    #[track_caller]
    fn assert_earns(&self, solution: &Solution, factor: f64) {
        self.assert_within(solution, factor);
        assert_matches(solution.guarantee.as_ref().unwrap().objective_factor, Some(factor));
    }
}

/// Linear terms meet the theorems' conditions, under the four objectives that they cover.
fn for_linear_families(check: impl Fn(&Family, bool)) {
    for_seeds_and(200, &[233], |seed| {
        let objectives =
            [Objective::Throughput, Objective::WorstThroughput, Objective::Delay, Objective::WorstDelay];
        let objective = objectives[seed as usize % objectives.len()];
        if let Some(family) = Family::of(&random_linear_problem(seed, objective), seed) {
            check(&family, objective.is_maximised());
        }
    });
}

fn pairs<'a>(whole: &'a Solution, trimmed: &'a Solution) -> impl Iterator<Item = (&'a Routing, &'a Routing)> {
    whole.demands.iter().zip(&trimmed.demands).filter(|(whole, _)| whole.rate > 0.0)
}

#[test]
fn trimming_saves_at_least_the_total_delay_of_lemma_1() {
    for_linear_families(|family, _| {
        for (whole, trimmed) in pairs(&family.pass_t, &family.pass) {
            let (before, after) = (whole.rate * whole.mean_delay, trimmed.rate * trimmed.mean_delay);
            assert!(after + family.epsilon * whole.rate * trimmed.max_delay <= before * (1.0 + 1e-8));
            assert_near(trimmed.rate, (1.0 - family.epsilon) * whole.rate, 1e-8);
        }
    });
}

#[test]
fn pass_earns_its_constant_factors() {
    for_linear_families(|family, is_maximised| {
        let (epsilon, guarantee) = (family.epsilon, family.pass.guarantee.as_ref().unwrap());
        assert_matches(guarantee.rate_factor, Some(1.0 - epsilon));
        assert_matches(guarantee.delay_factor, Some(1.0 / epsilon));
        family.assert_earns(&family.pass, if is_maximised { 1.0 - epsilon } else { 1.0 / epsilon });
    });
}

#[test]
fn pass_m_earns_the_factors_of_the_shares_that_it_trims() {
    for_linear_families(|family, is_maximised| {
        let shares =
            || pairs(&family.pass_t, &family.pass_m).map(|(whole, kept)| 1.0 - kept.rate / whole.rate);
        let (most, least) = (shares().fold(0.0, f64::max), shares().reduce(f64::min).unwrap_or(0.0));
        let guarantee = family.pass_m.guarantee.as_ref().unwrap();
        assert_matches(guarantee.eps_max, Some(most));
        assert_matches(guarantee.eps_min, Some(least));
        assert_matches(guarantee.rate_factor, Some(1.0 - most));
        assert_eq!(guarantee.delay_factor, Some(1.0));
        if is_maximised || least > 0.0 {
            family.assert_earns(&family.pass_m, if is_maximised { 1.0 - most } else { 1.0 / least });
        } else {
            assert!(guarantee.objective_factor.is_none() && !guarantee.notes.is_empty());
        }
    });
}

#[test]
fn pass_t_earns_the_factors_of_lambda() {
    for_linear_families(|family, is_maximised| {
        let ratios =
            pairs(&family.pass_t, &family.pass).map(|(whole, kept)| whole.max_delay / kept.max_delay);
        let stretch = Some(ratios.fold(1.0, f64::max) / family.epsilon).filter(|stretch| stretch.is_finite());
        let guarantee = family.pass_t.guarantee.as_ref().unwrap();
        assert_eq!(guarantee.rate_factor, Some(1.0));
        assert_matches(guarantee.lambda, stretch.map(|stretch| stretch * family.epsilon));
        assert_matches(guarantee.delay_factor, stretch);
        match if is_maximised { Some(1.0) } else { stretch } {
            Some(factor) => family.assert_earns(&family.pass_t, factor),
            None => assert!(guarantee.objective_factor.is_none() && !guarantee.notes.is_empty()),
        }
    });
}

#[test]
fn every_stated_objective_factor_holds_whatever_the_curves() {
    for_seeds(300, |seed| {
        let Some(family) = Family::of(&random_problem(seed), seed) else { return };
        for solution in [&family.pass, &family.pass_m, &family.pass_t] {
            let guarantee = solution.guarantee.as_ref().unwrap();
            match guarantee.objective_factor {
                Some(factor) if family.optimum.is_finite() => family.assert_within(solution, factor),
                Some(_) => {}
                None => assert!(!guarantee.notes.is_empty(), "a missing factor is explained"),
            }
        }
    });
}

#[test]
fn a_curve_outside_the_conditions_gets_no_objective_factor() {
    let negative =
        datacentres(Objective::Throughput, |demand| demand.with_utility(Utility::Alpha { alpha: 1.0 }));
    let steep = datacentres(Objective::Delay, |demand| {
        demand.with_rate(200.0).with_penalty(Penalty::Power { exponent: 2.0 })
    });
    for problem in [negative, steep] {
        let guarantee = solved(&problem, &precise(Algorithm::Pass)).guarantee.unwrap();
        assert!(guarantee.objective_factor.is_none() && !guarantee.notes.is_empty(), "{guarantee:?}");
        assert!(guarantee.rate_factor.is_some() && guarantee.delay_factor.is_some());
    }
}

#[test]
fn a_prescaled_flow_meets_the_original_limits_and_failure_is_not_called_infeasibility() {
    for_seeds(200, |seed| {
        let problem = linear_problem(seed);
        let epsilon = Dice::new(seed).pick(&[0.1, 0.5, 0.8]);
        let solution = solved(&problem, &precise(Algorithm::Pass).with_epsilon(epsilon).with_prescale(true));
        match solution.status {
            Status::Infeasible => assert_eq!(optimum(&problem), Ok(None)),
            Status::Unknown => assert!(solution.reason.is_some()),
            status => assert_ne!(status, Status::Relaxed),
        }
    });
}

#[test]
fn prescaling_succeeds_where_the_tightened_limits_leave_room() {
    let options = precise(Algorithm::Pass).with_epsilon(0.5).with_prescale(true);
    let needing = |limit| datacentres(Objective::Throughput, |d| d.with_min_rate(20.0).with_max_delay(limit));
    assert!(matches!(solved(&needing(260.0), &options).status, Status::Feasible | Status::Optimal));
    // Half of 150 ms is less than VA's fastest path to SI, of 127 ms.
    assert_eq!(solved(&needing(150.0), &options).status, Status::Unknown);
}
