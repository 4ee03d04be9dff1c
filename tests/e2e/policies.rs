//! Headroom, path rules, limits on splitting, classes and fair shares.

use serde_json::{Value, json};

use crate::support::{Scratch, assert_is, network, two_routes};

/// Two demands of 120 and 60 Mbit/s, with room for 150.
fn two_classes() -> Value {
    let mut problem = two_routes(json!({"rate": 120}));
    let bulk = json!({"id": "bulk", "from": "A", "to": "B", "rate": 60, "weight": 9, "priority": 1});
    problem["demands"].as_array_mut().unwrap().push(bulk);
    problem
}

#[test]
fn headroom_is_kept_and_capacities_are_shown_whole() {
    let scratch = Scratch::with(&two_routes(json!({})));
    (scratch.run("solve p.json --max-utilisation 0.8 -o s.json").succeeds())
        .prints("carried 120 Mbit/s")
        .prints("headroom a link is full at 80% of its capacity")
        .prints("(A -> B) 80 100 80%");
    scratch.run("verify p.json s.json --max-utilisation 0.8").succeeds();
    scratch.run("verify p.json s.json --max-utilisation 0.7").exits(1);
}

#[test]
fn bad_flags_are_wrong_usage() {
    let scratch = Scratch::with(&two_routes(json!({})));
    for flag in ["--max-utilisation 80", "--split-steps 1025", "--max-paths 0", "--max-hops 2.5"] {
        scratch.run(&format!("solve p.json {flag}")).fails(2, "give a");
    }
    scratch.run("solve p.json --weight-by-rate").fails(1, "has no rate for --weight-by-rate");
}

#[test]
fn a_demand_that_its_rules_strand_is_told_which() {
    for (fields, note) in [
        (json!({"max_hops": 1}), "has no route within max_hops 1 "),
        (
            json!({"avoid": ["sea", "air"], "max_hops": 9}),
            r#"has no route that keeps to avoid ["sea", "air"]"#,
        ),
        (json!({"avoid": ["sea"], "max_hops": 2}), "has no route within max_hops 2 that keeps to avoid"),
        (json!({"avoid": ["sea"], "max_delay": 2}), r#"avoid ["sea"] takes 3 ms against a limit of 2"#),
    ] {
        let hops = [("A", "B", 1.0), ("B", "D", 1.0), ("B", "C", 1.0), ("C", "D", 1.0)];
        let mut problem = network(&hops, &[("A", "D", 1.0)]);
        (problem["links"][1]["tags"], problem["links"][2]["tags"]) = (json!(["sea"]), json!(["air"]));
        problem["demands"][0].as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        Scratch::with(&problem).run("solve p.json").succeeds().prints(note);
    }
}

#[test]
fn a_plan_in_steps_says_what_they_cost() {
    let scratch = Scratch::with(&two_routes(json!({})));
    (scratch.run("solve p.json --max-paths 1 --upgrades").succeeds())
        .prints("value 100")
        .prints("cost at most 33.3% of the value: free splitting does no better than 150")
        .prints("upgrades not ranked: under limits on splitting");
    (scratch.run("solve p.json --split-steps 3 -o s.json --paths-csv paths.csv").succeeds())
        .prints("the limits on splitting cost none of the value")
        .omits("pgrades");
    let table = scratch.read("paths.csv");
    assert_eq!(Vec::from_iter(table.lines().map(|row| row.rsplit(',').next().unwrap())), ["steps", "2", "1"]);
    scratch.run("verify p.json s.json --split-steps 3").succeeds();
    scratch.run("verify p.json s.json --max-paths 1").exits(1);
}

#[test]
fn each_class_has_its_line_and_its_proof() {
    let scratch = Scratch::with(&two_classes());
    let later = "class priority 1: value 270, bound 270, gap 0%; carries 30 Mbit/s of 60 offered (50%)";
    (scratch.run("solve p.json -o s.json").succeeds())
        .prints("class priority 0: value 120, bound 120, gap 0%; carries 120 Mbit/s of 120 offered (100%)")
        .prints(later)
        .prints("assumes the earlier classes as served")
        .omits("Highest prices")
        .omits("pgrades");
    scratch.run("verify p.json s.json").succeeds().prints(later);
    scratch.run("solve p.json --warm-start s.json").succeeds().prints(later).prints("warm start 0%");
    let mut solution = scratch.json("s.json");
    assert!(solution["bound"].is_null());
    solution["classes"][1]["prices"] = json!([0, 0, 0]);
    scratch.write("s.json", solution);
    scratch.run("verify p.json s.json").exits(1).prints("fault priority 1:");
}

#[test]
fn weights_by_rate_give_equal_shares_of_what_was_asked() {
    let scratch = Scratch::with(&network(&[("A", "B", 60.0)], &[("A", "B", 90.0), ("A", "B", 30.0)]));
    (scratch.run("solve p.json --objective max-min --weight-by-rate --upgrades -o s.json").succeeds())
        .prints("value 0.5 (max-min")
        .prints("of the least rate / weight only")
        .prints("upgrades not ranked: under max-min");
    assert_is(&scratch.json("s.json")["demands"][1]["rate"], 15.0);
    scratch.run("verify p.json s.json --weight-by-rate").succeeds();
}

#[test]
fn rows_say_why_the_pass_family_refuses() {
    for (problem, why) in [(two_classes(), "priorities"), (two_routes(json!({"max_paths": 1})), "max_paths")]
    {
        let scratch = Scratch::with(&problem);
        scratch.run("compare p.json").succeeds().prints("exact optimal").prints("pass-t unknown").says(why);
        let rows =
            scratch.run("sweep p.json --vary max-delay --values 50 -a exact,pass --json").succeeds().json();
        assert!(rows["rows"][1]["reason"].as_str().unwrap().contains(why));
        scratch.run("sweep p.json --vary epsilon --values 0.1").exits(4).prints("0.1 pass unknown").says(why);
    }
}

#[test]
fn new_traffic_keeps_a_topologys_tags_and_settings() {
    let mut problem = two_routes(json!({}));
    problem["links"][0]["tags"] = json!(["sea"]);
    let scratch = Scratch::with(&problem);
    scratch.run("convert p.json --max-utilisation 0.5 --split-steps 8 -o q.json").succeeds();
    let new = scratch.run("generate --topology q.json").succeeds().json();
    let kept = json!([new["version"], new["max_utilisation"], new["split_steps"], new["links"][0]["tags"]]);
    assert_eq!(kept, json!([2, 0.5, 8, ["sea"]]));
}
