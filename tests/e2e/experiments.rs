//! `experiments`, against figures recomputed over all simple paths.

use std::collections::HashMap;
use std::fs;

use serde_json::Value;

use crate::support::{SIX, Scratch, assert_near, repository};

/// Figures that are known to two decimals.
const TWO_DECIMALS: f64 = 2e-5;
/// Tied optima move the third experiment's means a little.
const TIES: f64 = 0.015;

#[test]
fn the_three_experiments_give_the_known_figures_and_six_charts() {
    let scratch = Scratch::new();
    let all = scratch.run("experiments --json --report page.html").succeeds().says_nothing().json();
    let check = |experiment: usize, name: &str, expected: &[(&str, f64)], tolerance| {
        let figures = all["experiments"][experiment - 1]["figures"].as_array().unwrap();
        let figure = figures.iter().find(|figure| figure["name"] == name).expect(name);
        expected
            .iter()
            .for_each(|&(algorithm, value)| assert_near(&figure["measured"][algorithm], value, tolerance));
    };
    let means = [("greedy", 401.53), ("pass", 358.73), ("pass-t", 368.63), ("exact", 350.02)];
    check(1, "mean over R = 116 to 239", &means, TWO_DECIMALS);
    check(1, "R = 230", &[("exact", 440.0), ("pass-t", 519.0)], TWO_DECIMALS);

    let values = [("exact", 231.0), ("greedy", 231.0), ("pass-m", 231.0), ("pass-t", 461.1318)];
    check(2, "throughput at epsilon 0.01", &values, TWO_DECIMALS);
    for (epsilon, delay) in [(0.01, 331.0), (0.49, 162.0), (0.51, 142.0)] {
        check(2, &format!("slowest path at epsilon {epsilon}"), &[("pass", delay)], TWO_DECIMALS);
    }

    check(3, "value", &[("exact", 1291.95), ("pass-t", 2721.01)], TWO_DECIMALS);
    check(3, "rate, VA to SI", &[("pass", 138.0), ("pass-m", 71.0)], TIES);
    check(3, "rate, OR to TO", &[("pass", 302.0), ("pass-m", 154.0)], TIES);
    check(3, "slowest path, VA to SI", &[("pass", 195.0), ("pass-t", 222.0)], TIES);
    check(3, "slowest path, OR to TO", &[("pass", 301.0), ("pass-t", 322.0)], TIES);

    assert_eq!(scratch.read("page.html").matches("\"shape\":\"lines\"").count(), 6);
}

#[test]
fn the_embedded_network_is_the_example() {
    let read = |path| fs::read_to_string(repository().join(path)).unwrap();
    assert_eq!(read("crates/cli/src/commands/experiments/six-datacentres.json"), read(SIX));
}

#[test]
fn the_manuals_witness_carries_230_twice_within_capacity_in_440_ms() {
    let network = Scratch::new().json(SIX);
    let figure = |hop: &[&str], field: &str| {
        let joins = |link: &&Value| hop.iter().all(|end| link["from"] == *end || link["to"] == *end);
        network["links"].as_array().unwrap().iter().find(joins).unwrap()[field].as_f64().unwrap()
    };
    let page = fs::read_to_string(repository().join("docs/experiments.md")).unwrap();
    let (mut loads, mut demands) = (HashMap::new(), HashMap::new());
    for row in page.lines().filter(|line| line.starts_with("| VA-") || line.starts_with("| OR-")) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let (route, rate) = (cells[1].split('-').collect::<Vec<_>>(), cells[2].parse::<f64>().unwrap());
        let delay: f64 = route.windows(2).map(|hop| figure(hop, "delay")).sum();
        assert_eq!(delay.to_string(), cells[3]);
        route.windows(2).for_each(|hop| *loads.entry([hop[0], hop[1]]).or_insert(0.0) += rate);
        let (carried, slowest) = demands.entry((route[0], route[route.len() - 1])).or_insert((0.0, 0.0));
        (*carried, *slowest) = (*carried + rate, delay.max(*slowest));
    }
    assert!(loads.iter().all(|(hop, &load)| load <= figure(hop, "capacity")), "{loads:?}");
    assert_eq!(demands, HashMap::from([(("VA", "SI"), (230.0, 278.0)), (("OR", "TO"), (230.0, 162.0))]));
}
