//! Which prices a person is shown.

use serde_json::json;

use crate::support::{Scratch, assert_is, network, two_routes};

#[test]
fn under_congestion_a_price_is_what_a_unit_of_capacity_takes_off_the_value() {
    let scratch = Scratch::with(&network(&[("A", "B", 100.0)], &[("A", "B", 20.0)]));
    let run = scratch.run("solve p.json --objective congestion -o s.json").succeeds();
    assert_eq!(run.list("Highest prices (upper bounds"), ["link 0 (A -> B) 100 0.002"]);
    assert_is(&scratch.json("s.json")["links"][0]["price"], 0.002);
    scratch.run("verify p.json s.json").succeeds();
}

#[test]
fn a_link_with_room_shows_no_price_but_the_solution_file_keeps_its_proof() {
    let scratch = Scratch::with(&two_routes(json!({})));
    scratch.run("solve p.json -a pass --epsilon 0.5 -o s.json --links-csv l.csv").succeeds().omits("prices");
    assert!(scratch.read("l.csv").lines().skip(1).all(|row| row.ends_with(",0")));
    assert_is(&scratch.json("s.json")["links"][0]["price"], 1.0);
}

#[test]
fn the_table_of_a_large_problem_prices_only_full_links() {
    let scratch = Scratch::new();
    scratch.run("generate --nodes 100 -o p.json").succeeds();
    scratch.run("solve p.json --gap 1e-2 -o s.json --links-csv l.csv").succeeds();
    let table = scratch.read("l.csv");
    let cells = |row: &str| row.rsplit(',').take(2).map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
    let shown: Vec<_> = table.lines().skip(1).map(cells).filter(|cells| cells[0] > 0.0).collect();
    assert!(!shown.is_empty() && shown.iter().all(|cells| cells[1] >= 0.999));
    let links = scratch.json("s.json")["links"].take();
    assert!(links.as_array().unwrap().iter().filter(|link| link["price"] != 0.0).count() > shown.len());
}

#[test]
fn prices_with_no_unit_are_not_shown() {
    let scratch = Scratch::with(&two_routes(json!({"rate": 120})));
    scratch.run("solve p.json --objective worst-delay").succeeds().omits("Highest prices");
}
