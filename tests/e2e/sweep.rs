//! `sweep`.

use serde_json::json;

use crate::support::{SIX, Scratch, assert_is, two_routes};

#[test]
fn an_epsilon_sweep_solves_once_and_trims_at_every_point() {
    let run = Scratch::new()
        .run(&format!("sweep {SIX} --vary epsilon --from 0.01 --to 0.99 --step 0.01 --json -v"));
    assert_eq!(run.stderr.matches("solving").count(), 1);
    let rows = run.succeeds().json()["rows"].take();
    assert_eq!(rows.as_array().unwrap().len(), 99);
    for (hundredths, slowest) in [(1, 331.0), (49, 162.0), (51, 142.0)] {
        let (row, epsilon) = (&rows[hundredths - 1], hundredths as f64 / 100.0);
        assert_eq!(row["at"], epsilon);
        assert_is(&row["max_delay"], slowest);
        assert_is(&row["value"], (1.0 - epsilon) * 461.1318);
    }
}

#[test]
fn an_infeasible_point_is_a_row() {
    let scratch = Scratch::with(&two_routes(json!({"min_rate": 60})));
    (scratch
        .run("sweep p.json --objective delay --vary rate --from 1 --to 3 --points 3 -a exact,greedy")
        .succeeds())
    .prints("1 exact optimal 60 60 0% 10 10")
    .prints("2 exact optimal 120 120 0% 40 40")
    .prints("3 exact infeasible - 180 -")
    .prints("3 greedy relaxed 150 180 16.7% 40 - - 40 16.7%")
    .says("exact at rate 3: demand \"calls\"");
    scratch.run("sweep p.json --vary rate --values 5,6").succeeds().prints("6 exact infeasible");
}

#[test]
fn a_swept_delay_limit_replaces_each_demands_own() {
    let scratch = Scratch::with(&two_routes(json!({"max_delay": 15})));
    let run = scratch.run("sweep p.json --vary max-delay --values 5,10,40 --csv").succeeds();
    let rows: Vec<Vec<&str>> = run.stdout.lines().map(|line| line.split(',').collect()).collect();
    let columns: Vec<_> = rows.iter().map(|row| (row[0], row[4])).collect();
    assert_eq!(columns, [("max-delay", "value"), ("5", "0"), ("10", "100"), ("40", "150")]);
}

#[test]
fn files_take_csv_json_or_charts() {
    let scratch = Scratch::new();
    let sweep = format!("sweep {SIX} --vary max-delay --from 150 --to 100");
    scratch.run(&format!("{sweep} -o rows.csv --report page.html")).succeeds().prints("145 exact optimal");
    assert_eq!(scratch.read("rows.csv").lines().count(), 12);
    assert!(scratch.read("page.html").contains("Delay limit (ms)"));
    scratch.run(&format!("{sweep} -o rows.json")).succeeds();
    assert_eq!(scratch.json("rows.json")["parameter"], "max-delay");
}

#[test]
fn a_sweep_out_of_time_says_how_far_it_came() {
    let run = Scratch::new().run(&format!("sweep {SIX} --vary max-delay --from 100 --to 200 --time-limit 0"));
    run.exits(4).says("after 1 point of 11");
}

#[test]
fn a_factor_on_no_rates_is_refused() {
    Scratch::new().run(&format!("sweep {SIX} --vary rate --from 1 --to 2")).fails(1, "changes nothing");
}
