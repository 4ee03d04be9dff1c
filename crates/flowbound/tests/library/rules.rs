//! `avoid`, `max_hops` and `max_utilisation`.

use flowbound::{Algorithm, Demand, Objective, Problem, Status};
use flowbound_oracle::{optimum, random_problem_for, relaxation, with_rules};

use crate::networks::{grid, ruled, sketch, with_demands, with_links, with_objective};
use crate::support::*;
use crate::truth::objective_in_turn;

pub fn ruled_problem(seed: u64) -> Problem {
    with_rules(random_problem_for(seed, objective_in_turn(seed)), seed)
}

#[test]
fn exact_is_the_best_over_the_paths_that_the_rules_allow() {
    for_seeds(280, |seed| {
        let problem = ruled_problem(seed);
        let truth = optimum(&problem).unwrap();
        for strategy in STRATEGIES {
            assert_optimum(&solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy)), truth);
        }
    });
}

#[test]
fn the_pass_family_relaxes_delay_and_no_rule() {
    for_seeds(210, |seed| {
        let problem = ruled_problem(seed);
        let truth = relaxation(&problem).unwrap();
        let algorithm = [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT][seed as usize % 3];
        for strategy in STRATEGIES {
            assert_relaxation(&solved(&problem, &precise(algorithm).with_strategy(strategy)), truth);
        }
    });
}

#[test]
fn greedy_and_prescaled_pass_keep_to_the_rules() {
    for_seeds(140, |seed| {
        let problem = ruled_problem(seed);
        assert!(solved(&problem, &precise(Algorithm::Greedy)).status.has_flow());
        assert_ne!(solved(&problem, &precise(Algorithm::Pass).with_prescale(true)).status, Status::Relaxed);
    });
}

#[test]
fn both_methods_close_the_gap_under_rules_on_a_grid_too_large_to_list() {
    let free = grid(21, [9, 9], 200);
    for objective in [Objective::Throughput, Objective::Congestion] {
        let free = with_objective(&free, objective);
        let options = precise(Algorithm::Exact).with_gap(1e-4);
        let [by_lp, first_order] =
            STRATEGIES.map(|it| solved(&ruled(&free), &options.clone().with_strategy(it)));
        assert_eq!([by_lp.status, first_order.status], [Status::Optimal; 2], "{objective}");
        assert_near(first_order.value.unwrap(), by_lp.value.unwrap(), 2e-4);
        let cost = by_lp.value.unwrap() / solved(&free, &options).value.unwrap();
        assert!((cost - 1.0).abs() > 0.01, "the rules must bind under {objective} for this test to tell");
    }
}

#[test]
fn the_reason_names_the_rule_at_fault() {
    let links = [("Oslo", "Rome", 30.0, 1.0), ("Rome", "Lima", 90.0, 1.0), ("Oslo", "Lima", 90.0, 50.0)];
    let calls = |demand: Demand| demand.with_name("calls").with_min_rate(17.0).with_max_delay(2.0);
    for &objective in Objective::ALL {
        let plain = sketch(objective, &links, &[("Oslo", "Lima", &calls)]);
        let tagged =
            with_links(&plain, |link| link.tags.extend((link.capacity == 30.0).then(|| "sea".into())));
        let mut cramped = plain.clone();
        cramped.set_max_utilisation(0.5).unwrap();
        let cases = [
            (with_demands(&tagged, |_, demand| demand.avoid = vec!["sea".into()]), "avoid"),
            (with_demands(&tagged, |_, demand| demand.max_hops = Some(1)), "hop"),
            (cramped, "max_utilisation"),
        ];
        for (problem, rule) in &cases[..if objective == Objective::Congestion { 2 } else { 3 }] {
            for algorithm in [Algorithm::Exact, Algorithm::PassT] {
                let solution = solved(problem, &precise(algorithm));
                assert_eq!(solution.status, Status::Infeasible, "{objective} {algorithm} {rule}");
                let reason = solution.reason.unwrap();
                let names = |word: &str| reason.contains(word);
                assert!(
                    names("calls") && cases.iter().all(|(_, it)| names(it) == (it == rule)),
                    "{rule}: {reason}"
                );
            }
        }
    }
}
