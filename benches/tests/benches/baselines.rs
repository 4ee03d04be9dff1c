//! The baselines solve the problem that the engine solves.

use flowbound::generate::Wan;
use flowbound::{Algorithm, Demand, Link, Objective, Options, Problem};
use flowbound_benches::baseline::{DelayRule, arc_flow, four_paths, textbook};
use flowbound_oracle::{optimum, random_linear_problem, relaxation, simple_paths};

/// Ten times the LPs' tolerance.
const PRECISION: f64 = 1e-6;
const CASES: [(Objective, DelayRule); 6] = [
    (Objective::TotalDelay, DelayRule::Hard),
    (Objective::Throughput, DelayRule::Hard),
    (Objective::Throughput, DelayRule::Average),
    (Objective::Delay, DelayRule::Average),
    (Objective::Congestion, DelayRule::Hard),
    (Objective::Congestion, DelayRule::Average),
];

fn agree(a: Option<f64>, b: Option<f64>) -> bool {
    a == b || a.zip(b).is_some_and(|(a, b)| (a - b).abs() <= PRECISION * b.abs().max(1.0))
}

fn small_wan(seed: u64, objective: Objective) -> Problem {
    // Under `delay` all the traffic must fit.
    let load = if matches!(objective, Objective::Delay | Objective::TotalDelay) { 0.3 } else { 1.0 };
    let mut problem = Wan::new(30).with_demands(60).with_seed(seed).with_load(load).generate().unwrap();
    problem.set_objective(objective);
    problem
}

fn engine_value(problem: &Problem, rule: DelayRule) -> Option<f64> {
    let algorithm = if rule == DelayRule::Hard { Algorithm::Exact } else { Algorithm::PassT };
    let solution =
        flowbound::solve(problem, &Options::new().with_algorithm(algorithm).with_gap(0.0)).unwrap();
    solution.relaxation.or(solution.value)
}

fn listed_optimum(problem: &Problem, rule: DelayRule) -> Option<f64> {
    if rule == DelayRule::Hard { optimum(problem) } else { relaxation(problem) }.unwrap()
}

#[test]
fn the_exact_baselines_agree_with_the_engine_on_generated_wans() {
    for (objective, rule) in CASES {
        for seed in 1..=3 {
            let problem = small_wan(seed, objective);
            let (expected, case) = (engine_value(&problem, rule), format!("{objective} {rule:?} {seed}"));
            assert!(expected.is_some(), "{case}");
            let found = textbook(&problem, rule, 0.0, 2, |_| {}).unwrap();
            assert!(
                agree(found.value, expected) && agree(found.bound, expected),
                "{case}: {found:?} {expected:?}"
            );
            if rule == DelayRule::Average {
                assert!(agree(arc_flow(&problem).unwrap().value, expected), "{case}");
            }
        }
    }
}

#[test]
fn textbook_column_generation_agrees_with_listed_paths_on_awkward_problems() {
    for (objective, rule) in CASES {
        for seed in 0..100 {
            let problem = random_linear_problem(seed, objective);
            let (found, expected) =
                (textbook(&problem, rule, 0.0, 1, |_| {}), listed_optimum(&problem, rule));
            let value = found.as_ref().ok().and_then(|standing| standing.value);
            assert!(agree(value, expected), "{objective} {rule:?} {seed}: {found:?} {expected:?}");
        }
    }
}

#[test]
fn every_round_brackets_the_optimum_and_the_first_within_the_gap_is_the_last() {
    let (problem, gap, mut rounds) = (small_wan(1, Objective::Throughput), 1e-2, Vec::new());
    let best = engine_value(&problem, DelayRule::Hard).unwrap();
    textbook(&problem, DelayRule::Hard, gap, 1, |standing| rounds.push(standing)).unwrap();
    assert!(rounds.len() > 1);
    for (index, round) in rounds.iter().enumerate() {
        assert!(
            round.value.unwrap() <= best * (1.0 + PRECISION)
                && round.bound.unwrap() >= best * (1.0 - PRECISION)
        );
        assert_eq!(round.gap.unwrap() <= gap, index == rounds.len() - 1);
    }
}

#[test]
fn four_paths_are_enough_where_there_are_no_more() {
    let mut compared = 0;
    for (objective, rule) in CASES {
        for seed in 0..100 {
            let problem = random_linear_problem(seed, objective);
            if problem
                .demands()
                .iter()
                .all(|demand| simple_paths(&problem, demand.from, demand.to).len() <= 4)
            {
                let value = four_paths(&problem, rule, 1).ok().and_then(|standing| standing.value);
                assert!(
                    agree(value, listed_optimum(&problem, rule)),
                    "{objective} {rule:?} {seed}: {value:?}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared >= 100, "{compared}");
}

#[test]
fn four_paths_are_the_four_fastest_within_the_limit() {
    for (limit, carried) in [(99.0, 15.0), (4.0, 7.0)] {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        for figure in [16.0, 2.0, 8.0, 1.0, 4.0] {
            builder.add_link(Link::new(a, b, figure, figure));
        }
        builder.add_demand(Demand::new(a, b).with_max_delay(limit));
        let found = four_paths(&builder.build().unwrap(), DelayRule::Hard, 1).unwrap();
        assert!(agree(found.value, Some(carried)), "{found:?}");
    }
}

#[test]
fn a_problem_that_is_no_lp_is_refused() {
    for objective in [Objective::Delay, Objective::WorstThroughput] {
        let refusal = textbook(&small_wan(1, objective), DelayRule::Hard, 0.0, 1, |_| {}).unwrap_err();
        assert!(refusal.to_string().starts_with("not run"), "{refusal}");
    }
}

#[test]
#[ignore = "needs the folder FLOWBOUND_SHARED"]
fn four_paths_give_the_known_values() {
    let shared = std::path::PathBuf::from(std::env::var_os("FLOWBOUND_SHARED").unwrap());
    for (name, known) in [("wan-100", 37_547_339.0), ("wan-300", 67_772_207.0)] {
        let path = shared.join(format!("problems/{name}.json.gz"));
        let problem = flowbound::io::read_problem(path, &Default::default()).unwrap().problem;
        let value = four_paths(&problem, DelayRule::Hard, 1).unwrap().value.unwrap();
        assert!((value - known).abs() <= 1.0, "{name}: {value}");
    }
}
