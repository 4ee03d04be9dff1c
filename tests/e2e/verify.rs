//! `verify`.

use serde_json::json;

use crate::support::{SIX, Scratch, assert_is, two_routes, two_routes_inland};

#[test]
fn every_algorithms_solution_is_accepted() {
    let scratch = Scratch::new();
    for algorithm in ["exact", "pass", "pass-m", "pass-t", "greedy"] {
        let line = format!("flowbound solve {SIX} -a {algorithm} --json | flowbound verify {SIX} -");
        scratch.shell(&line).succeeds().prints("every claim holds");
    }
}

#[test]
fn a_doctored_rate_value_or_price_is_rejected() {
    let scratch = Scratch::with(&two_routes_inland(json!({})));
    let honest = scratch.run("solve p.json --json").json();
    for (place, figure) in [("/demands/0/paths/0/rate", 101), ("/value", 160), ("/links/0/price", 0)] {
        let mut doctored = honest.clone();
        *doctored.pointer_mut(place).unwrap() = json!(figure);
        scratch.write("s.json", doctored);
        scratch.run("verify p.json s.json").exits(1).prints("verdict rejected");
        assert_eq!(scratch.run("verify p.json s.json --json").exits(1).json()["holds"], false);
    }
}

#[test]
fn the_objective_comes_from_the_solution() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 75})));
    scratch.run("solve p.json --objective congestion -o s.json.gz").succeeds();
    assert_is(&scratch.run("verify p.json s.json.gz --json").succeeds().json()["proved_bound"], 0.5);
    scratch.run("verify p.json s.json.gz --objective congestion").succeeds();
    scratch.run("verify p.json s.json.gz --objective delay").fails(1, "under congestion, not under delay");
}

#[test]
fn the_input_flags_are_part_of_the_problem() {
    let scratch = Scratch::with(&two_routes(json!({})));
    scratch.run("solve p.json -o s.json").succeeds();
    scratch.run("verify p.json s.json").succeeds();
    scratch.run("verify p.json s.json --max-delay 20").exits(1).prints("rejected");
}

#[test]
fn a_proof_of_infeasibility_is_accepted() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 151})));
    scratch.run("solve p.json -o s.json").exits(3);
    scratch.run("verify p.json s.json").succeeds().prints("every claim holds status infeasible");
}

#[test]
fn a_file_that_is_no_solution_of_this_problem_is_an_error() {
    let scratch = Scratch::with(&two_routes(json!({})));
    scratch.run(&format!("solve {SIX} -o other.json")).succeeds();
    for solution in ["other.json", "p.json", "missing.json"] {
        scratch.run(&format!("verify p.json {solution}")).fails(1, solution);
    }
}
