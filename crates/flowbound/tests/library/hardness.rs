//! Figures far apart, heavy ties, and a graph built against the label search.

use flowbound::{Algorithm, CancelToken, Demand, Link, Objective, Options, Problem, Solver, Status, Stop};
use flowbound_oracle::{Dice, arc_flow};

use crate::networks::{
    grid, lopsided_problem, sketch, with_demands, with_links, with_objective, with_traffic_times,
};
use crate::support::*;

const VOICE: f64 = 0.064;
const BACKBONE: f64 = 400_000.0;

#[test]
fn a_voice_call_keeps_its_rate_beside_a_backbone_flow_a_million_times_its_weight() {
    let links = [("A", "B", BACKBONE, 1.0), ("B", "C", BACKBONE, 1.0), ("A", "C", BACKBONE, 50.0)];
    let call = |demand: Demand| demand.with_min_rate(VOICE).with_max_delay(2.0);
    let problem =
        sketch(Objective::Throughput, &links, &[("A", "C", &call), ("A", "C", &|d| d.with_weight(1e6))]);
    for algorithm in [Algorithm::Exact, Algorithm::PassM, Algorithm::PassT] {
        for strategy in STRATEGIES {
            let solution = solved(&problem, &precise(algorithm).with_strategy(strategy));
            assert_eq!(solution.status, Status::Optimal, "{algorithm} {strategy:?}");
            assert!(solution.demands[0].rate >= VOICE * (1.0 - 1e-8));
            assert_near(solution.demands[1].rate, 2.0 * BACKBONE - VOICE, 1e-6);
        }
    }
}

#[test]
fn one_voice_call_too_many_for_a_backbone_link_is_infeasible() {
    for (bulk, status) in [(BACKBONE - VOICE, Status::Optimal), (BACKBONE, Status::Infeasible)] {
        for objective in [Objective::Throughput, Objective::Delay] {
            let (call, bulk) = (|d: Demand| d.with_min_rate(VOICE), |d: Demand| d.with_min_rate(bulk));
            let problem =
                sketch(objective, &[("A", "B", BACKBONE, 1.0)], &[("A", "B", &call), ("A", "B", &bulk)]);
            assert_eq!(exact(&problem).status, status, "{objective}");
        }
    }
}

#[test]
fn voice_calls_and_backbone_flows_share_a_grid() {
    for_seeds(4, |seed| {
        let mut dice = Dice::new(seed);
        let backbone = with_links(&grid(seed, [6, 6], 90), |link| link.capacity *= BACKBONE / 400.0);
        let mixed = with_demands(&with_traffic_times(&backbone, BACKBONE / 400.0), |_, demand| {
            demand.weight = dice.pick(&[1.0, 1e3, 1e6]);
            if dice.chance(0.4) {
                (demand.rate, demand.min_rate) = (Some(VOICE), Some(VOICE));
            }
        });
        for objective in [Objective::Throughput, Objective::WorstThroughput, Objective::Congestion] {
            for strategy in STRATEGIES {
                let solution = solved(
                    &with_objective(&mixed, objective),
                    &precise(Algorithm::Exact).with_strategy(strategy),
                );
                assert_eq!(solution.status, Status::Optimal, "{objective} {strategy:?}");
            }
        }
    });
}

#[test]
fn figures_a_million_apart_get_proved_answers() {
    for_seeds_and(300, &[920, 1119, 2003], |seed| {
        let problem = lopsided_problem(seed);
        for &algorithm in Algorithm::ALL {
            let solution = solved(&problem, &Options::new().with_algorithm(algorithm).with_threads(1));
            assert_ne!(solution.status, Status::Unknown, "{algorithm}");
            let is_open = solution.status == Status::Feasible && solution.value.is_some_and(f64::is_finite);
            assert!(!(is_open && algorithm == Algorithm::Exact), "{}, gap {:?}", solution.stop, solution.gap);
        }
    });
}

#[test]
fn max_min_takes_few_rounds_where_weights_are_thirty_orders_apart() {
    let links = [
        ("A", "C", 36.0, 2.0),
        ("A", "C", 5.7, 7e6),
        ("A", "C", 4.3, 0.0),
        ("C", "A", 5.7, 7e6),
        ("C", "A", 4.3, 0.0),
        ("C", "B", 53.0, 12.0),
        ("C", "B", 0.49, 0.0),
    ];
    let hurried = |it: Demand| it.with_rate(4e10).with_max_delay(5.0);
    let heavy = |it: Demand| it.with_weight(6e29);
    let light = |it: Demand| it.with_rate(5.6).with_min_rate(7e-7).with_weight(5e-5);
    let problem =
        sketch(Objective::MaxMin, &links, &[("C", "B", &hurried), ("A", "C", &heavy), ("C", "A", &light)]);
    for strategy in STRATEGIES {
        let solution = solved(&problem, &Options::new().with_gap(0.0).with_strategy(strategy));
        assert!(solution.stats.rounds < 1000, "{strategy:?}: {:?}", solution.stats);
        for (routing, rate) in solution.demands.iter().zip([0.49, 46.0, 5.6]) {
            assert_near(routing.rate, rate, 1e-3);
        }
    }
}

#[test]
fn max_min_comes_to_an_end_where_only_a_steep_utility_fills_a_demand() {
    let links = [
        ("A", "B", 7.142857142857143e-7, 2.5714285714285716),
        ("A", "C", 1.6e6, 5.0),
        ("C", "A", 1.6e6, 5.0),
        ("A", "B", 3.8e-7, 2.0),
        ("C", "B", 1.0, 5.0),
        ("A", "C", 61.0, 4.5e-7),
        ("C", "A", 61.0, 4.5e-7),
        ("A", "B", 2.7142857142857144, 8.142857142857142),
    ];
    let heavy = |it: Demand| it.with_rate(8.25).with_max_delay(10.178571428571427).with_weight(1e30);
    let light = |it: Demand| it.with_max_delay(6.25);
    let hurried = |it: Demand| {
        it.with_rate(2.285714285737143)
            .with_min_rate(1.4285714285714286e-6)
            .with_max_delay(3.2142862767857143)
    };
    let problem =
        sketch(Objective::MaxMin, &links, &[("A", "B", &heavy), ("C", "B", &light), ("C", "B", &hurried)]);
    let token = CancelToken::new();
    let options = Options::new().with_algorithm(Algorithm::PassT).with_cancel(token.clone());
    let solution = Solver::new(problem.clone(), options).solve_with_progress(|progress| {
        if progress.round > 10_000 {
            token.cancel();
        }
    });
    assert_ne!(verified(&problem, solution.unwrap()).stop, Stop::Cancelled);
}

#[test]
fn equal_links_and_cycles_of_no_delay_end_at_the_optimum() {
    for delay in [0.0, 1.0] {
        let even = with_links(&grid(8, [5, 5], 30), |link| (link.capacity, link.delay) = (10.0, delay));
        for &objective in Objective::ALL {
            let rate = if objective.is_maximised() { 10.0 } else { 4.0 };
            let problem = with_demands(&with_objective(&even, objective), |_, demand| {
                (demand.rate, demand.weight, demand.max_delay) = (Some(rate), 1.0, Some(8.0 * delay));
            });
            let truth = arc_flow(&problem, None).unwrap();
            for strategy in STRATEGIES {
                assert_relaxation(
                    &solved(&problem, &precise(Algorithm::PassT).with_strategy(strategy)),
                    truth,
                );
                let hard = solved(&problem, &precise(Algorithm::Exact).with_strategy(strategy));
                assert!(hard.status.has_flow(), "{objective} {strategy:?}: {}", hard.status);
                if delay == 0.0 {
                    assert_optimum(&hard, truth);
                }
            }
        }
    }
}

/// Each stage has a slow link, and an instant one that a local demand values at the delay that it saves.
/// All 2^60 paths then lie on one line of price against delay, and the best within a limit is a subset sum.
#[test]
fn a_graph_built_to_explode_the_label_search_gets_a_flow_and_a_true_bound() {
    const WORTH: f64 = 100.0;
    let (mut dice, mut builder) = (Dice::new(9), Problem::builder());
    let nodes: Vec<_> = (0..=60).map(|index| builder.node(&format!("n{index}"))).collect();
    let mut total = 0.0;
    for ends in nodes.windows(2) {
        let delay = dice.between(1.0, 2.0);
        builder.add_link(Link::new(ends[0], ends[1], 10.0, delay));
        builder.add_link(Link::new(ends[0], ends[1], 2.0, 0.0));
        builder.add_demand(Demand::new(ends[0], ends[1]).with_weight(delay).with_max_delay(0.0));
        total += delay;
    }
    let through = Demand::new(nodes[0], nodes[60]).with_rate(1.0).with_weight(WORTH);
    builder.add_demand(through.with_max_delay(total / 2.0));
    let solution = solved(&builder.build().unwrap(), &precise(Algorithm::Exact).with_gap(1e-4));
    let on_the_hull = 2.0 * total + WORTH - total / 2.0;
    assert_near(solution.bound.unwrap(), on_the_hull, 1e-4);
    let on_the_instant_links = 2.0 * total + WORTH - total;
    assert!(solution.value.unwrap() >= on_the_instant_links - slack(on_the_instant_links));
}
