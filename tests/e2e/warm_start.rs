//! `solve --warm-start`.

use serde_json::json;

use crate::support::{SIX, Scratch, assert_is, two_routes};

/// With a plan that carries 100 Mbit/s directly and 20 by C.
fn planned() -> Scratch {
    let scratch = Scratch::with(&two_routes(json!({"rate": 120})));
    scratch.run("solve p.json -o plan.json").succeeds();
    scratch
}

#[test]
fn nothing_moves_when_traffic_only_stays_or_grows() {
    let scratch = planned();
    scratch
        .run("solve p.json --warm-start plan.json")
        .succeeds()
        .prints("warm start 0% of the traffic moved");
    scratch.write("p.json", two_routes(json!({"rate": 140})));
    scratch.run("solve p.json --warm-start plan.json").prints("value 140").prints("warm start 0% of");
}

#[test]
fn traffic_that_leaves_a_failed_link_counts_as_moved() {
    let scratch = planned();
    let mut problem = two_routes(json!({"rate": 120}));
    problem["links"][0]["capacity"] = json!(0);
    scratch.write("p.json", problem);
    // The way by C takes 30 of the 120 that were carried.
    let run =
        scratch.run("solve p.json --warm-start plan.json --json").succeeds().says("25% of the traffic moved");
    assert_is(&run.json()["value"], 50.0);
}

#[test]
fn a_plan_for_another_network_is_noted_and_does_no_harm() {
    planned()
        .run(&format!("solve {SIX} --warm-start plan.json"))
        .succeeds()
        .says("no path that fits")
        .prints("value 231");
}

#[test]
fn a_plan_may_be_replaced_by_the_next_one_and_by_nothing_else() {
    let scratch = planned();
    scratch.write("p.json", two_routes(json!({"rate": 90})));
    scratch.run("solve p.json --warm-start plan.json -o plan.json").succeeds();
    scratch.run("solve p.json --warm-start plan.json --report plan.json").fails(2, "overwrite an input");
    scratch.write("p.json", two_routes(json!({"min_rate": 900})));
    scratch.run("solve p.json --warm-start plan.json -o plan.json").exits(3).says("left as it was");
    assert_is(&scratch.json("plan.json")["value"], 90.0);
}

#[test]
fn a_saved_plan_that_is_still_an_answer_comes_back_path_for_path() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 30 --demands 120 -o p.json").succeeds();
    for flags in
        ["--max-paths 1", "--split-steps 4", "--algorithm pass", "--objective worst-throughput --max-paths 2"]
    {
        let solve = format!("solve p.json --method first-order --gap 1e-3 {flags} --json");
        let plan = scratch.run(&solve).succeeds().json();
        scratch.write("plan.json", &plan);
        let again = scratch.run(&format!("{solve} --plan plan.json")).succeeds().json();
        assert!(again["demands"] == plan["demands"], "{flags}");
    }
}
