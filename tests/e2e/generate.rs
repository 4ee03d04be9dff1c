//! `generate`.

use serde_json::Value;

use crate::support::{Scratch, assert_near};

#[test]
fn the_seed_decides_the_problem() {
    let scratch = Scratch::new();
    let [first, again, other] = [7, 7, 8]
        .map(|seed| scratch.run(&format!("generate --nodes 20 --demands 50 --seed {seed}")).succeeds());
    assert!(first.stdout == again.stdout && first.stdout != other.stdout);
    let count = |list: &str| first.json()[list].as_array().unwrap().len();
    assert_eq!((count("nodes"), count("demands")), (20, 50));
}

#[test]
fn the_number_of_threads_does_not_change_the_problem() {
    let scratch = Scratch::new();
    let [one, three] = [1, 3].map(|threads| {
        scratch.shell(&format!("RAYON_NUM_THREADS={threads} flowbound generate --nodes 80")).succeeds()
    });
    assert!(one.stdout == three.stdout);
}

#[test]
fn the_default_shape_is_the_wan() {
    let scratch = Scratch::new();
    let [plain, wan, rings] = ["", "--shape wan", "--shape rings"]
        .map(|flag| scratch.run(&format!("generate --nodes 20 {flag}")).succeeds().stdout);
    assert!(plain == wan && plain != rings);
}

#[test]
fn a_shape_is_written_solved_and_verified() {
    let scratch = Scratch::new();
    for (shape, size) in [("fat-tree", "45 nodes"), ("torus", "49 nodes"), ("satellites", "50 nodes")] {
        scratch.run(&format!("generate --shape {shape} --nodes 50 -o p.json")).succeeds().says(size);
        scratch.run("solve p.json -o s.json").succeeds().prints("status optimal");
        scratch.run("verify p.json s.json").succeeds().prints("every claim holds");
    }
}

#[test]
fn load_limits_and_objective_reach_the_demands() {
    let scratch = Scratch::new();
    let generate = |flags| scratch.run(&format!("generate --nodes 12 {flags}")).succeeds().json();
    let limits = |problem: &Value| -> Vec<f64> {
        problem["demands"]
            .as_array()
            .unwrap()
            .iter()
            .map(|demand| demand["max_delay"].as_f64().unwrap())
            .collect()
    };
    let (plain, changed) = (generate("--stretch 2"), generate("--load 3 --max-delay 90 --objective delay"));
    let usual = generate("");
    assert_near(&changed["demands"][0]["rate"], 3.0 * usual["demands"][0]["rate"].as_f64().unwrap(), 1e-3);
    assert_eq!(changed["objective"], "delay");
    assert!(limits(&changed).iter().all(|&limit| limit == 90.0));
    let tighter: Vec<f64> = limits(&plain).iter().map(|limit| limit.min(90.0)).collect();
    assert_eq!(limits(&generate("--stretch 2 --max-delay 90")), tighter);
}

#[test]
fn solve_points_a_bare_topology_to_a_command_that_works() {
    let scratch = Scratch::new();
    let advice = scratch.run("solve examples/links.csv").fails(1, "has no demands").stderr;
    scratch.shell(advice.split('`').nth(1).unwrap()).succeeds().says("30 demands");
    scratch.run("solve problem.json").succeeds().prints("status optimal");
}

#[test]
fn a_topology_takes_the_input_flags() {
    let scratch = Scratch::new();
    scratch.write("net.csv", "from,to,delay\nA,B,5\n");
    scratch.run("generate --topology net.csv").fails(1, "--default-capacity");
    let problem = scratch.run("generate --topology net.csv --default-capacity 70").succeeds().json();
    assert_eq!(problem["links"][0]["capacity"], 70.0);
}
