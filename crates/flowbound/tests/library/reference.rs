//! Problems with known answers, from the folder that `FLOWBOUND_SHARED` names.

use std::path::PathBuf;

use flowbound::io::{ReadOptions, read_problem_from};
use flowbound::{Algorithm, Problem};
use flowbound_oracle::{optimum, relaxation};
use serde_json::Value;

use crate::support::*;

/// Calls `check` with each problem, its optimum and its relaxation.
fn for_small_problems(check: impl Fn(&Problem, Option<f64>, Option<f64>)) {
    let folder =
        PathBuf::from(std::env::var_os("FLOWBOUND_SHARED").expect("FLOWBOUND_SHARED names a folder"));
    let lines = std::fs::read_to_string(folder.join("problems/small.jsonl")).unwrap();
    assert!(!lines.is_empty());
    for (index, line) in lines.lines().enumerate() {
        eprintln!("line {}", index + 1);
        let case: Value = serde_json::from_str(line).unwrap();
        let loaded =
            read_problem_from("small.jsonl", case["problem"].to_string().as_bytes(), &ReadOptions::default());
        check(&loaded.unwrap().problem, case["optimum"].as_f64(), case["relaxation"].as_f64());
    }
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn exact_matches_every_known_optimum() {
    for_small_problems(|problem, known, _| {
        for strategy in STRATEGIES {
            assert_optimum(&solved(problem, &precise(Algorithm::Exact).with_strategy(strategy)), known);
        }
    });
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn the_pass_family_matches_every_known_relaxation() {
    for_small_problems(|problem, _, known| {
        for algorithm in [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT] {
            for strategy in STRATEGIES {
                assert_relaxation(&solved(problem, &precise(algorithm).with_strategy(strategy)), known);
            }
        }
    });
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn the_oracle_matches_every_known_answer() {
    for_small_problems(|problem, hard, average| {
        assert_matches(optimum(problem).unwrap(), hard);
        assert_matches(relaxation(problem).unwrap(), average);
    });
}
