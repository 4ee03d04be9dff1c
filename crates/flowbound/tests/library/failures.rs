//! Studies of failures.

use std::time::Duration;

use flowbound::failures::{Failure, FailureKind, Findings, Impact, Study};
use flowbound::generate::Wan;
use flowbound::{
    Algorithm, CancelToken, Demand, Error, LinkId, Objective, Options, Problem, Solution, Status, Stop, solve,
};
use flowbound_oracle::{Dice, random_problem_for, with_priorities};

use crate::networks::{Wish, sketch, with_demands, with_objective};
use crate::support::*;
use crate::truth::objective_in_turn;

fn failed(problem: &Problem, failure: &Failure) -> Problem {
    let mut problem = problem.clone();
    problem.fail(failure).unwrap();
    problem
}

fn with_risks(mut problem: Problem, seed: u64) -> Problem {
    let mut dice = Dice::new(seed);
    for link in (0..problem.links().len()).map(LinkId::new) {
        let risks = ["duct", "bridge"].into_iter().filter(|_| dice.between(0.0, 1.0) < 0.15);
        problem.update_link(link, |link| link.risks = risks.map(String::from).collect()).unwrap();
    }
    problem
}

fn every_failure(problem: &Problem, options: &Options, top: Option<usize>) -> (Solution, Findings) {
    let study = Study::new(problem, options).unwrap();
    (study.plan().clone(), study.run(&Failure::all(problem, FailureKind::ALL), top).unwrap())
}

fn assert_matches_a_cold_solve(
    problem: &Problem,
    plan: &Solution,
    row: &Impact,
    options: &Options,
    share: f64,
) {
    let (cold, name) = (solved(&failed(problem, &row.failure), options), &row.failure.name);
    assert_eq!(row.after.status, cold.status, "{name}");
    assert_eq!(row.after.reason.is_some(), cold.reason.is_some(), "{name}");
    let is_near = |ours: f64, theirs: f64| {
        ours == theirs || (ours - theirs).abs() <= share * theirs.abs() + slack(theirs)
    };
    // Under a level objective, a later class's value depends on which flow the earlier ones were given.
    let compared = if problem.objective() == Objective::Throughput { cold.classes.len() } else { 1 };
    for (ours, theirs) in row.after.classes.iter().zip(&cold.classes).take(compared) {
        assert!(is_near(ours.1, theirs.value), "{name}: {ours:?}, not {}", theirs.value);
    }
    if let Some((ours, theirs)) = row.after.value.zip(cold.value).filter(|_| cold.classes.is_empty()) {
        assert!(is_near(ours, theirs), "{name}: {ours}, not {theirs}");
        let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
        let bound = row.after.bound.unwrap();
        assert!(
            sign * bound >= sign * theirs || is_near(bound, theirs),
            "{name}: {theirs} beats the bound {bound}"
        );
    }
    let paths = plan.demands.iter().flat_map(|routing| &routing.paths);
    let hit = paths.filter(|path| path.links.iter().any(|link| row.failure.links.contains(link)));
    assert_near(row.hit, hit.map(|path| path.rate).sum(), 1e-12);
}

#[test]
fn every_row_matches_a_cold_solve_under_every_objective_and_priority() {
    for_seeds(84, |seed| {
        let problem = with_risks(random_problem_for(seed, objective_in_turn(seed)), seed);
        let problem = if seed % 3 == 0 { with_priorities(problem, seed) } else { problem };
        let (plan, findings) = every_failure(&problem, &precise(Algorithm::Exact), None);
        assert_eq!((findings.rows.len(), findings.unfinished), (findings.cases, 0));
        for row in &findings.rows {
            assert_matches_a_cold_solve(&problem, &plan, row, &precise(Algorithm::Exact), 0.0);
        }
    });
}

#[test]
fn every_row_matches_a_cold_solve_under_path_rules_and_limits_on_splitting() {
    for_seeds(28, |seed| {
        let problem = crate::rules::ruled_problem(seed);
        let problem = with_demands(&problem, |index, demand| {
            demand.max_paths = (seed % 2 == 1 && index < 2).then_some(1)
        });
        let (plan, findings) = every_failure(&problem, &precise(Algorithm::Exact), None);
        for row in findings.rows.iter().filter(|row| row.after.status != Status::Feasible) {
            assert_matches_a_cold_solve(&problem, &plan, row, &precise(Algorithm::Exact), 0.0);
        }
    });
}

fn wan(seed: u64) -> Problem {
    with_risks(Wan::new(40).with_demands(900).with_seed(seed).generate().unwrap(), seed)
}

#[test]
fn rows_of_a_large_problem_match_cold_solves_and_depend_on_no_subset_thread_or_top() {
    for (seed, objective) in [(1, Objective::Throughput), (2, Objective::Congestion)] {
        let (problem, options) = (with_objective(&wan(seed), objective), Options::new().with_gap(1e-3));
        let (plan, findings) = every_failure(&problem, &options.clone().with_threads(3), None);
        assert!(findings.rows.is_sorted_by(|a, b| a.after.compare(&b.after, objective).is_le()));
        let some: Vec<_> = findings.rows.iter().step_by(7).cloned().collect();
        some.iter().for_each(|row| assert_matches_a_cold_solve(&problem, &plan, row, &options, 2e-3));

        let elsewhere = Study::with_plan(&problem, &options.clone().with_threads(1), plan).unwrap();
        let failures: Vec<_> = some.iter().rev().map(|row| row.failure.clone()).collect();
        let mut merged = elsewhere.run(&failures[..3], None).unwrap();
        merged.merge(elsewhere.run(&failures[3..], None).unwrap());
        assert_eq!((merged.rows, merged.cases), (some, failures.len()));
        assert_eq!(every_failure(&problem, &options, Some(5)).1.rows, findings.rows[..5]);
    }
}

#[test]
fn the_top_rows_are_those_of_the_whole_study() {
    for_seeds(84, |seed| {
        let problem = with_risks(random_problem_for(seed, objective_in_turn(seed)), seed);
        let problem = if seed % 3 == 0 { with_priorities(problem, seed) } else { problem };
        let [all, top] =
            [None, Some(3)].map(|top| every_failure(&problem, &precise(Algorithm::Exact), top).1);
        assert_eq!((&top.rows[..], top.unfinished), (&all.rows[..3.min(all.rows.len())], 0));
    });
}

#[test]
fn a_failure_that_ties_with_the_worst_at_zero_is_not_ruled_out() {
    let worthless = |it: Demand| it.with_rate(1.0).with_min_rate(1.0).with_weight(0.0);
    let urgent = |it: Demand| it.with_max_delay(1.0);
    let links = [("A", "B", 5.0, 1.0), ("A", "B", 25.0, 9.0)];
    let problem = sketch(Objective::Throughput, &links, &[("A", "B", &worthless), ("A", "B", &urgent)]);
    let [all, top] =
        [None, Some(1)].map(|top| every_failure(&problem, &Options::new().with_threads(1), top).1);
    assert_eq!(top.rows, all.rows[..1]);
}

/// A reaches C in 2 ms through B, or in 9 ms directly. D hangs off C.
fn triangle(shape: &dyn Fn(Demand) -> Demand) -> Problem {
    let links = [("A", "B", 10.0, 1.0), ("B", "C", 10.0, 1.0), ("A", "C", 4.0, 9.0), ("C", "D", 10.0, 1.0)];
    let [quick, patient] = [Some(5.0), None].map(|limit| {
        move |demand: Demand| {
            let mut demand = demand.with_rate(3.0);
            demand.max_delay = limit;
            demand
        }
    });
    sketch(
        Objective::Throughput,
        &links,
        &[("A", "C", &quick), ("A", "D", &|it| shape(patient(it))), ("B", "C", &patient)],
    )
}

#[test]
fn a_row_tells_what_is_hit_lost_moved_cut_off_and_too_slow() {
    let (_, findings) = every_failure(&triangle(&|demand| demand), &Options::new(), None);
    let figures = |name: &str| {
        let row = findings.rows.iter().find(|row| row.failure.name == name).unwrap();
        ([row.hit, row.own, row.lost.unwrap(), row.moved.unwrap()], [row.cut_off, row.too_slow])
    };
    assert_eq!(figures("B:C"), ([9.0, 0.0, 6.0, 3.0], [1, 1]));
    assert_eq!(figures("B"), ([9.0, 3.0, 3.0, 3.0], [0, 1]));
    assert_eq!(figures("C:D"), ([3.0, 0.0, 3.0, 0.0], [1, 0]));
    assert_eq!(figures("A:C"), ([0.0; 4], [0, 0]));
    assert_eq!((findings.base.carried, findings.rows[0].failure.name.as_str()), (Some(9.0), "C"));
}

#[test]
fn a_failure_that_makes_required_rates_impossible_is_a_row_with_its_reason() {
    let (_, findings) = every_failure(&triangle(&|demand| demand.with_min_rate(1.0)), &Options::new(), None);
    let impossible: Vec<_> =
        findings.rows.iter().take_while(|row| row.after.status == Status::Infeasible).collect();
    assert_eq!(impossible.iter().map(|row| row.failure.name.as_str()).collect::<Vec<_>>(), ["C", "C:D"]);
    assert!(
        impossible
            .iter()
            .all(|row| row.after.reason.as_ref().unwrap().contains("A -> D") && row.lost.is_none())
    );
}

#[test]
fn a_demand_that_loses_every_path_keeps_no_rounding_error_that_would_rule_its_failure_out() {
    for narrow in [0.0023, 0.1, 0.3, 0.7] {
        let links =
            [("A", "B", 59.0, 1.0), ("B", "C", 2e5, 1.0), ("C", "D", 20.0, 1.0), ("C", "D", narrow, 2.0)];
        let demands: [Wish<'_>; 2] = [("B", "D", &|it| it), ("A", "B", &|it| it.with_rate(14.0))];
        let (problem, options) =
            (sketch(Objective::MaxMin, &links, &demands), Options::new().with_threads(1));
        let study = Study::new(&problem, &options).unwrap();
        let failures = Failure::all(&problem, &[FailureKind::Link, FailureKind::Node]);
        let all = study.run(&failures, None).unwrap().rows;
        for top in 1..all.len() {
            assert_eq!(study.run(&failures, Some(top)).unwrap().rows, all[..top], "{narrow} {top}");
        }
    }
}

#[test]
fn a_saved_plan_is_what_is_hit_even_if_it_is_not_the_best() {
    let (problem, mut detoured) = (triangle(&|demand| demand), triangle(&|demand| demand));
    detoured.fail(&Failure::named(&problem, "A:B").unwrap()).unwrap();
    let study = Study::with_plan(&problem, &Options::new(), exact(&detoured)).unwrap();
    let findings = study.run(&[Failure::named(&problem, "A:C").unwrap()], None).unwrap();
    let row = &findings.rows[0];
    assert_eq!(
        (findings.base.value, row.hit, row.after.value, row.moved),
        (Some(9.0), 3.0, Some(9.0), Some(3.0))
    );
}

#[test]
fn a_plan_or_failure_of_another_problem_is_refused() {
    let (problem, other) = (triangle(&|demand| demand), wan(1));
    let mut crooked = exact(&problem);
    crooked.demands.swap(0, 2);
    for plan in [solve(&other, &Options::new().with_gap(0.1)).unwrap(), crooked] {
        let refusal = Study::with_plan(&problem, &Options::new(), plan);
        assert!(matches!(refusal, Err(Error::Options(why)) if why.contains("another problem")));
    }
    let refusal =
        Study::new(&problem, &Options::new()).unwrap().run(&Failure::all(&other, FailureKind::ALL), None);
    assert!(matches!(refusal, Err(Error::Options(why)) if why.contains("lacks")));
}

#[test]
fn a_study_that_is_cut_short_keeps_its_finished_rows() {
    let (problem, token) = (wan(3), CancelToken::new());
    let study = Study::new(&problem, &Options::new().with_threads(1).with_cancel(token.clone())).unwrap();
    let failures = Failure::all(&problem, FailureKind::ALL);
    let cancel = |progress: &flowbound::failures::StudyProgress| {
        if progress.done >= 2 {
            token.cancel();
        }
    };
    let cut = study.run_with_progress(&failures, None, cancel).unwrap();
    assert_eq!((cut.stop, cut.rows.len() + cut.unfinished), (Stop::Cancelled, failures.len()));
    assert!(cut.rows.len() >= 2 && cut.unfinished > 0);
    token.reset();
    let finished: Vec<_> = cut.rows.iter().map(|row| row.failure.clone()).collect();
    assert_eq!(study.run(&finished, None).unwrap().rows, cut.rows);

    let (_, late) = every_failure(&problem, &Options::new().with_time_limit(Duration::ZERO), None);
    assert_eq!(
        (late.stop, late.unfinished, late.base.status),
        (Stop::TimeLimit, failures.len(), Status::Unknown)
    );
}
