//! A re-solve moves little traffic.

use flowbound::failures::{Failure, FailureKind, Study};
use flowbound::generate::Wan;
use flowbound::{
    Algorithm, Demand, DemandId, Objective, Options, Problem, Solution, Solver, Status, Strategy,
};
use flowbound_oracle::{random_problem_for, with_priorities};

use crate::networks::{sketch, with_objective, with_traffic_times};
use crate::support::*;
use crate::truth::objective_in_turn;

fn wan(seed: u64, demands: usize) -> Problem {
    Wan::new(40).with_demands(demands).with_seed(seed).generate().unwrap()
}

fn first_order() -> Options {
    Options::new().with_gap(1e-3).with_strategy(Strategy::WarmUp)
}

#[track_caller]
fn resolved(problem: &Problem, options: &Options, plan: &Solution) -> Solution {
    let mut solver = Solver::new(problem.clone(), options.clone());
    solver.warm_start(plan.clone());
    verified(problem, solver.solve().unwrap())
}

#[test]
fn with_nothing_changed_nothing_moves_on_small_problems() {
    for_seeds(140, |seed| {
        let problem = random_problem_for(seed, objective_in_turn(seed));
        let (problem, algorithm) = match seed % 3 {
            0 => (with_priorities(problem, seed), Algorithm::Exact),
            1 => (problem, Algorithm::Exact),
            _ => (problem, Algorithm::Pass),
        };
        let plan = solved(&problem, &precise(algorithm));
        assert_eq!(resolved(&problem, &precise(algorithm), &plan).demands, plan.demands);
    });
}

#[test]
fn with_nothing_changed_nothing_moves_under_the_first_order_method() {
    for (seed, &objective) in (0..).zip(Objective::ALL) {
        let problem = with_objective(&wan(seed, 200), objective);
        let problem = if objective.is_maximised() { problem } else { with_traffic_times(&problem, 0.2) };
        let plan = solved(&problem, &first_order());
        assert!(plan.status.has_flow(), "{objective}");
        assert_eq!(resolved(&problem, &first_order(), &plan).moved_from(&plan), 0.0, "{objective}");
    }
}

#[test]
fn with_nothing_changed_nothing_moves_under_any_algorithm() {
    let problem = wan(5, 400);
    for &algorithm in Algorithm::ALL {
        let options = first_order().with_algorithm(algorithm);
        let plan = solved(&problem, &options);
        assert_eq!(resolved(&problem, &options, &plan).moved_from(&plan), 0.0, "{algorithm}");
    }
}

#[test]
fn a_trimmed_plan_that_stays_claims_no_more_of_the_relaxation_than_still_fits() {
    let problem = |spare: f64| {
        let links = [("A", "B", 100.0, 1.0), ("A", "B", spare, 2.0)];
        sketch(Objective::Throughput, &links, &[("A", "B", &|it| it.with_max_delay(5.0))])
    };
    let options = Options::new().with_algorithm(Algorithm::Pass).with_epsilon(0.5).with_gap(0.05);
    let options = options.with_strategy(Strategy::WarmUp);
    let plan = solved(&problem(8.0), &options);
    let again = resolved(&problem(0.0), &options, &plan);
    assert!(plan.relaxation.unwrap() > 102.0 && again.demands == plan.demands, "{plan:?} {again:?}");
    assert!((95.0..100.001).contains(&again.relaxation.unwrap()), "{again:?}");
}

#[test]
fn a_re_solve_whose_toll_would_hold_the_gap_open_still_closes_it() {
    let options = first_order().with_param("effort.toll=30").unwrap().with_param("effort.tolled=0").unwrap();
    for_seeds(12, |seed| {
        let mut problem = wan(seed, 900);
        let plan = solved(&problem, &options);
        let load = |failure: &Failure| plan.links[failure.links[0].index()].load;
        let failures = Failure::all(&problem, &[FailureKind::Link]);
        problem.fail(failures.iter().max_by(|a, b| load(a).total_cmp(&load(b))).unwrap()).unwrap();
        let after = resolved(&problem, &options, &plan);
        assert_eq!((after.status, after.stats.lp_solves), (Status::Optimal, 0));
    });
}

#[test]
fn most_failures_move_little_more_than_they_hit() {
    for (problem, options) in [(wan(1, 900), first_order()), (wan(2, 100), Options::new())] {
        let study = Study::new(&problem, &options).unwrap();
        let findings = study.run(&Failure::all(&problem, &[FailureKind::Link]), None).unwrap();
        let allowance = 0.002 * findings.base.carried.unwrap();
        let loaded = || findings.rows.iter().filter(|row| row.hit > 0.0);
        let calm = loaded().filter(|row| row.moved.unwrap() <= 5.0 * row.hit + allowance).count();
        assert!(calm > 0 && 4 * calm >= 3 * loaded().count(), "{calm} of {}", loaded().count());
    }
}

#[test]
fn a_solver_that_is_pointed_back_at_its_plan_restores_it() {
    for options in [first_order(), Options::new()] {
        let problem = wan(3, 200);
        let mut solver = Solver::new(problem.clone(), options);
        let plan = solver.solve().unwrap();
        let load = |failure: &Failure| plan.links[failure.links[0].index()].load;
        let busiest = Failure::all(&problem, &[FailureKind::Link])
            .into_iter()
            .max_by(|a, b| load(a).total_cmp(&load(b)));
        solver.problem_mut().fail(&busiest.unwrap()).unwrap();
        assert!(solver.solve().unwrap().moved_from(&plan) > 0.0);
        *solver.problem_mut() = problem;
        solver.warm_start(plan.clone());
        assert_eq!(solver.solve().unwrap().demands, plan.demands);
    }
}

#[test]
fn traffic_stays_on_its_detour_while_that_is_as_good() {
    let links = [("A", "B", 10.0, 1.0), ("A", "C", 10.0, 2.0), ("C", "B", 10.0, 2.0)];
    let problem = sketch(Objective::Throughput, &links, &[("A", "B", &|it: Demand| it.with_rate(6.0))]);
    let mut failed = problem.clone();
    failed.fail(&Failure::named(&problem, "A:B").unwrap()).unwrap();
    let grown = resolved(&with_traffic_times(&problem, 1.5), &Options::new(), &exact(&failed));
    let paths: Vec<_> = grown.demands[0].paths.iter().map(|path| (path.rate, path.delay)).collect();
    assert_eq!(paths, [(3.0, 1.0), (6.0, 4.0)]);
}

#[test]
fn an_edit_that_is_worth_less_than_the_gap_is_still_served() {
    for objective in [Objective::Throughput, Objective::WorstThroughput, Objective::MaxMin] {
        let mut problem = with_objective(&wan(4, 200), objective);
        let plan = solved(&problem, &first_order());
        let has_room = |link: &flowbound::LinkId| {
            plan.links[link.index()].load < 0.9 * problem.links()[link.index()].capacity
        };
        let is_free = |&at: &usize| plan.demands[at].paths.iter().any(|path| path.links.iter().all(has_room));
        let rate = |at: &usize| plan.demands[*at].rate;
        let smallest = (0..200).filter(is_free).min_by(|a, b| rate(a).total_cmp(&rate(b))).unwrap();
        problem.update_demand(DemandId::new(smallest), |it| it.rate = Some(1.2 * rate(&smallest))).unwrap();
        let after = resolved(&problem, &first_order(), &plan);
        assert_near(after.demands[smallest].rate, 1.2 * rate(&smallest), 1e-3);
    }
}
