//! Upgrades, ranked by re-solving.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::support::{Running, Scratch, assert_near, network, two_routes};

const HEADING: &str = "Upgrades that pay";

fn upgrades(problem: &Value, flags: &str) -> Vec<String> {
    Scratch::with(problem).run(&format!("solve p.json {flags}")).succeeds().list(HEADING)
}

#[test]
fn links_in_series_are_named_together_and_apart_from_other_bottlenecks() {
    let links =
        [("A", "B", 100.0), ("B", "C", 100.0), ("C", "D", 500.0), ("D", "E", 100.0), ("X", "Y", 30.0)];
    assert_eq!(
        upgrades(&network(&links, &[("A", "E", 180.0), ("X", "Y", 99.0)]), ""),
        [
            "link 0 (A -> B) 300 80 210",
            "only with link 1 (B -> C)",
            "only with link 3 (D -> E)",
            "link 4 (X -> Y) 30 30 160"
        ]
    );
}

#[test]
fn the_real_gain_ranks_and_not_the_price() {
    let mut problem = network(&[("A", "B", 100.0), ("X", "Y", 30.0)], &[("A", "B", 101.0), ("X", "Y", 99.0)]);
    problem["demands"][0]["weight"] = json!(5);
    assert_eq!(upgrades(&problem, ""), ["link 1 (X -> Y) 30 30 560", "link 0 (A -> B) 100 5 535"]);
}

#[test]
fn every_objective_gets_its_gain() {
    for (objective, rate, gain) in [
        ("throughput", 300, "100 250"),
        ("worst-throughput", 300, "100 250"),
        ("congestion", 120, "0.32 0.48"),
        ("total-delay", 120, "600 1,200"),
        ("delay", 120, "30 10"),
        ("worst-delay", 120, "30 10"),
    ] {
        let found = upgrades(&two_routes(json!({"rate": rate})), &format!("--objective {objective}"));
        assert_eq!(found.first(), Some(&format!("link 0 (A -> B) 100 {gain}")), "{objective}");
    }
}

#[test]
fn the_list_is_that_of_doubling_every_link_in_turn() {
    let scratch = Scratch::new();
    for seed in 1..=3 {
        scratch.run(&format!("generate --nodes 8 --load 1.5 --seed {seed} -o p.json")).succeeds();
        let run = scratch.run("solve p.json -o s.json").succeeds();
        let (mut problem, base) = (scratch.json("p.json"), scratch.json("s.json")["value"].as_f64().unwrap());
        problem["links"] = problem["links"].as_array().unwrap().iter().flat_map(one_way).collect();
        let gain = |link: usize| {
            let mut doubled = problem.clone();
            doubled["links"][link]["capacity"] =
                json!(2.0 * problem["links"][link]["capacity"].as_f64().unwrap());
            scratch.run_with_input("solve - --json", &doubled.to_string()).json()["value"].as_f64().unwrap()
                - base
        };
        let mut gains: Vec<f64> = (0..problem["links"].as_array().unwrap().len()).map(gain).collect();
        gains.sort_by(|a, b| b.total_cmp(a));
        let rows = run.list(HEADING);
        let is_alone = |at: &usize| !rows[*at..].iter().take(2).any(|row| row.starts_with("only with"));
        let listed: Vec<usize> = (0..rows.len()).filter(is_alone).collect();
        assert!(!listed.is_empty(), "{}", run.stdout);
        for (at, gain) in listed.into_iter().zip(gains) {
            let shown: f64 = rows[at].rsplit(' ').nth(1).unwrap().replace(',', "").parse().unwrap();
            assert_near(&json!(shown), gain, 1e-3);
        }
    }
}

fn one_way(link: &Value) -> Vec<Value> {
    let (capacity, delay) = (&link["capacity"], &link["delay"]);
    let way = |from, to| json!({"from": link[from], "to": link[to], "capacity": capacity, "delay": delay});
    [way("from", "to")].into_iter().chain((link["duplex"] == true).then(|| way("to", "from"))).collect()
}

#[test]
fn a_missing_list_has_its_reason() {
    for (fields, flags, reason) in [
        (json!({"rate": 150}), "--upgrades", "none found: no full link has a price"),
        (json!({"rate": 200}), "-a pass-t", "not ranked: only --algorithm exact can prove a gain"),
        (json!({"rate": 200}), "-a greedy --upgrades", "not ranked: only --algorithm exact"),
        (json!({"min_rate": 200}), "--upgrades", "not ranked: there is no flow"),
    ] {
        let run = Scratch::with(&two_routes(fields)).run(&format!("solve p.json {flags}"));
        run.prints(&format!("upgrades {reason}")).omits(HEADING);
    }
    Scratch::with(&two_routes(json!({"rate": 150}))).run("solve p.json").omits("upgrades").omits("prices");
}

#[test]
fn a_large_problem_is_searched_on_request_and_its_solution_stays_the_same() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 70 -o p.json").succeeds();
    scratch.run("solve p.json --gap 1e-2 -o a.json").succeeds().prints("pass --upgrades").omits(HEADING);
    scratch.run("solve p.json --gap 1e-2 -o b.json --upgrades").succeeds().prints(HEADING);
    let [mut plain, mut searched] = ["a.json", "b.json"].map(|name| scratch.json(name));
    (plain["stats"], searched["stats"]) = (Value::Null, Value::Null);
    assert!(plain == searched);
}

#[test]
fn nothing_is_re_solved_unless_a_person_will_read_it() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 200})));
    let run = scratch.run("solve p.json --upgrades --json -v").succeeds().says("--upgrades is not applied");
    assert!(!run.stderr.contains("solving upgrades"));
    scratch.run("solve p.json --upgrades --json -v --report page.html").says("solving upgrades");
    assert!(scratch.read("page.html").contains(r#"{"links":[0],"added":100.0"#));
}

#[test]
fn ctrl_c_ends_the_search_and_keeps_the_solution() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 150 -o p.json").succeeds();
    let mut running = Running::start(&mut scratch.command("solve p.json --upgrades -v -o s.json"));
    running.wait_for(|line| line == "solving upgrades");
    running.send(Signal::INT);
    running
        .finish()
        .succeeds()
        .prints("status optimal")
        .prints("the search stopped after")
        .prints(", on Ctrl-C");
    assert_eq!(scratch.json("s.json")["stop"], "finished");
}
