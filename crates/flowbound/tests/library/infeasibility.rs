//! An infeasible problem is proved so, and says why in the user's terms.

use flowbound::{Algorithm, Demand, Objective, Problem, Status};

use crate::networks::{datacentres, grid, sketch, with_demands, with_objective, with_traffic_times};
use crate::support::*;

const LINKS: [(&str, &str, f64, f64); 3] =
    [("Oslo", "Rome", 30.0, 42.0), ("Rome", "Lima", 900.0, 1.0), ("Lima", "Oslo", 0.0, 1.0)];

#[track_caller]
fn assert_reason(problem: &Problem, words: &[&str]) {
    for algorithm in [Algorithm::Exact, Algorithm::Pass, Algorithm::PassM, Algorithm::PassT] {
        let solution = solved(problem, &precise(algorithm));
        assert_eq!(solution.status, Status::Infeasible, "{algorithm}");
        let reason = solution.reason.unwrap();
        assert!(
            words.iter().all(|word| reason.contains(word)),
            "{algorithm}: not all of {words:?} in: {reason}"
        );
    }
}

fn calls(demand: Demand) -> Demand {
    demand.with_name("calls").with_min_rate(17.0)
}

#[test]
fn a_demand_with_no_route_is_named() {
    for &objective in Objective::ALL {
        assert_reason(&sketch(objective, &LINKS, &[("Rome", "Oslo", &calls)]), &["calls", "no route"]);
    }
}

#[test]
fn a_limit_below_the_fastest_path_gives_both_delays() {
    for &objective in Objective::ALL {
        let problem =
            sketch(objective, &LINKS, &[("Oslo", "Lima", &|demand| calls(demand).with_max_delay(25.0))]);
        assert_reason(&problem, &["calls", "43 ms", "25"]);
    }
}

#[test]
fn a_bottleneck_gives_the_links_what_they_hold_and_what_is_needed() {
    for objective in
        [Objective::Throughput, Objective::WorstThroughput, Objective::Delay, Objective::WorstDelay]
    {
        let video = |demand: Demand| demand.with_name("video").with_min_rate(19.0);
        let problem = sketch(objective, &LINKS, &[("Oslo", "Rome", &calls), ("Oslo", "Lima", &video)]);
        assert_reason(&problem, &["calls", "video", "Oslo -> Rome", "36", "30"]);
    }
}

/// The least congestion says how far traffic can grow; a thousandth to either side decides.
fn assert_edge_is_found(problem: &Problem, algorithm: Algorithm, objectives: &[Objective]) {
    let options = precise(algorithm).with_gap(1e-4);
    let congestion = solved(&with_objective(problem, Objective::Congestion), &options).value.unwrap();
    for &objective in objectives {
        let required =
            with_demands(&with_objective(problem, objective), |_, demand| demand.min_rate = demand.rate);
        let status_at =
            |load: f64| solved(&with_traffic_times(&required, load / congestion), &options).status;
        assert!(status_at(0.999).has_flow(), "{algorithm} {objective}");
        assert_eq!(status_at(1.001), Status::Infeasible, "{algorithm} {objective}");
    }
}

#[test]
fn a_thousandth_decides_feasibility_on_six_nodes() {
    let problem = datacentres(Objective::Throughput, |demand| demand.with_rate(100.0).with_max_delay(200.0));
    let objectives =
        [Objective::Throughput, Objective::WorstThroughput, Objective::Delay, Objective::WorstDelay];
    for algorithm in [Algorithm::Exact, Algorithm::PassT] {
        assert_edge_is_found(&problem, algorithm, &objectives);
    }
}

#[test]
fn a_thousandth_decides_feasibility_on_a_thousand_nodes() {
    let problem = grid(6, [40, 25], 150);
    assert_edge_is_found(&problem, Algorithm::Exact, &[Objective::Throughput]);
    assert_edge_is_found(&problem, Algorithm::PassT, &[Objective::Delay]);
}
