//! `--fail`, which looks at one case in full.

use serde_json::{Value, json};

use crate::support::{DUCTS, Scratch, assert_is, two_routes};

#[test]
fn every_command_that_reads_a_problem_takes_it() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 120})));
    let run =
        |command: &str| scratch.run(&format!("{command} --fail A:B")).succeeds().says("failed the link");
    run("solve p.json -o s.json").prints("value 50");
    run("verify p.json s.json").prints("bound 50");
    assert_is(&run("compare p.json --json").json()["rows"][0]["value"], 50.0);
    assert_is(&run("sweep p.json --vary rate --values 2 --json").json()["rows"][0]["value"], 50.0);
    assert_is(&run("convert p.json").json()["links"][0]["capacity"], 0.0);
    let second = run("failures p.json --json").json();
    assert_is(&second["base"]["value"], 50.0);
    assert_eq!(second["rows"][0]["cut_off"], 1);
}

#[test]
fn a_name_that_fits_nothing_or_two_things_says_what_to_write() {
    let mut problem = two_routes(json!({"rate": 120}));
    problem["links"][0]["risks"] = json!(["C"]);
    let scratch = Scratch::with(&problem);
    for name in ["D", "A:D", "A:B#2", "risk:A"] {
        scratch
            .run(&format!("solve p.json --fail {name} -o s.json"))
            .fails(1, name)
            .says("A:B for the links");
    }
    scratch.run("solve p.json --fail C").fails(1, "write node:C or risk:C");
    assert_eq!(scratch.files(), ["p.json"]);
    scratch.run("solve p.json --fail node:C").succeeds().prints("value 100");
    scratch.run("solve p.json --fail risk:C").succeeds().prints("value 50");
    scratch.run("solve p.json --fail risk:C --fail node:C").succeeds().prints("value 0");
    scratch.run("solve p.json --fail A --objective worst-throughput").fails(1, "no demands once --fail");
}

#[test]
fn a_plan_over_a_failed_link_is_rejected() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 120})));
    scratch.run("solve p.json -o plan.json").succeeds();
    scratch.run("verify p.json plan.json --fail A:B").exits(1).prints("rejected");
}

fn paths(solution: &Value) -> Vec<(String, f64)> {
    let demands = solution["demands"].as_array().unwrap().iter();
    let paths = demands.flat_map(|demand| demand["paths"].as_array().unwrap());
    paths.map(|path| (path["links"].to_string(), path["rate"].as_f64().unwrap().round())).collect()
}

#[test]
fn restoring_the_link_restores_the_plan() {
    let scratch = Scratch::new();
    let solve = |flags: &str| scratch.run(&format!("solve {DUCTS} --json {flags}")).succeeds();
    let plan = paths(&solve("-o plan.json").json());
    assert_ne!(paths(&solve("--plan plan.json --fail paris-east").says("moved").json()), plan);
    assert_eq!(paths(&solve("--plan plan.json").says("note: 0% of the traffic moved").json()), plan);
}

#[test]
fn risks_survive_conversion_and_new_traffic() {
    let scratch = Scratch::new();
    for command in ["convert examples/ducts.csv", "generate --topology examples/ducts.csv"] {
        let problem = scratch.run(command).succeeds().json();
        let kept = json!([problem["version"], problem["links"][3]["risks"]]);
        assert_eq!(kept, json!([2, ["rhine-bridge", "paris-east"]]), "{command}");
    }
}
