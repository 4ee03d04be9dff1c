//! `compare`.

use serde_json::json;

use crate::support::{SIX, Scratch, assert_is, two_routes};

#[test]
fn the_table_has_every_algorithm_with_its_worst_misses() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 100, "max_delay": 25})));
    (scratch.run("compare p.json --epsilon 0.5").succeeds().says_nothing())
        .prints("algorithm status carried offered value bound gap slowest ms below required delay miss time")
        .prints("exact optimal 100 unlimited 100 100 0% 10 0% 0%")
        .prints("pass relaxed 75 unlimited 75 150 50% 10 25% 0%")
        .prints("pass-m feasible 100 unlimited 100 150 33.3% 10 0% 0%")
        .prints("pass-t relaxed 150 unlimited 150 150 0% 40 0% 60%")
        .prints("greedy feasible 100 unlimited 100 - - 10 0% 0%");
}

#[test]
fn the_pass_family_shares_one_solve() {
    let run = Scratch::new().run(&format!("compare {SIX} -v")).succeeds();
    let solves: Vec<_> = run.stderr.lines().filter(|line| line.starts_with("solving")).collect();
    assert_eq!(solves, ["solving greedy", "solving the relaxation", "solving exact"]);
}

#[test]
fn the_rows_come_as_json_csv_and_charts_in_the_order_asked() {
    let scratch = Scratch::new();
    let rows = scratch.run(&format!("compare {SIX} -a pass-t,exact,pass-t --json --report page.html")).json()
        ["rows"]
        .take();
    assert_eq!(rows.as_array().unwrap().len(), 2);
    assert_is(&rows[0]["value"], 461.1318);
    assert_is(&rows[0]["delay_miss"], 331.0 / 150.0 - 1.0);
    assert_eq!(rows[1]["algorithm"], "exact");
    assert!(scratch.read("page.html").contains("Worst miss of a delay limit"));
    assert!(scratch.read("page.html").contains(r#""breaches":[true,false]"#));
    scratch
        .run(&format!("compare {SIX} -a greedy --csv"))
        .prints("seconds,offered greedy,feasible,finished,231,,,231,146,0,0,");
}

#[test]
fn an_infeasible_problem_gets_its_table_its_reason_and_exit_3() {
    let run = Scratch::with(&two_routes(json!({"min_rate": 151}))).run("compare p.json");
    run.exits(3)
        .prints("exact infeasible - unlimited -")
        .prints("greedy relaxed 150")
        .says("exact: demand \"calls\"");
}
