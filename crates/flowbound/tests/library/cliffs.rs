//! The first-order method alone, on the kinds of network that are hardest for it.

use std::time::Duration;

use flowbound::generate::{Shape, Wan};
use flowbound::{
    Algorithm, CancelToken, Objective, Options, Problem, Solver, Stage, Status, Stop, Strategy, Utility,
};
use flowbound_oracle::arc_flow;

use crate::networks::{with_demands, with_links, with_objective, with_traffic_times};
use crate::support::*;

/// HiGHS can cycle on an arc-flow LP, which must fail the test and not hang it.
const ORACLE_PATIENCE: Duration = Duration::from_secs(120);
const GAP: f64 = 1e-5;
/// Equal links with many tied paths, dense meshes, and a sparse carrier network.
const NETWORKS: [(Shape, usize); 6] = [
    (Shape::Torus, 64),
    (Shape::Expander, 50),
    (Shape::FatTree, 45),
    (Shape::Cloud, 30),
    (Shape::Nearest, 40),
    (Shape::Chains, 100),
];

/// Successive seeds take the networks in turn, and then the loads: congested, and ten times that.
fn network(seed: u64, demands: usize) -> Problem {
    let ((shape, nodes), load) = (NETWORKS[seed as usize % 6], [1.0, 10.0][seed as usize / 6 % 2]);
    Wan::new(nodes)
        .with_shape(shape)
        .with_seed(seed)
        .with_demands(demands)
        .with_load(load)
        .generate()
        .unwrap()
}

fn first_order(algorithm: Algorithm) -> Options {
    Options::new().with_algorithm(algorithm).with_gap(GAP).with_strategy(Strategy::WarmUp)
}

#[test]
fn it_finds_the_relaxation_of_an_arc_flow_lp() {
    for_seeds(12, |seed| {
        for objective in [Objective::Throughput, Objective::Congestion] {
            // The oracle needs everyday figures.
            let small =
                with_links(&with_traffic_times(&network(seed, 16), 1e-3), |link| link.capacity *= 1e-3);
            let problem = with_objective(&small, objective);
            let solution = solved_without_lp(&problem, &first_order(Algorithm::PassT));
            assert_near(
                solution.relaxation.unwrap(),
                arc_flow(&problem, Some(ORACLE_PATIENCE)).unwrap().unwrap(),
                2.0 * GAP,
            );
        }
    });
}

#[test]
fn it_finds_the_optimum_of_the_master_lp_under_hard_limits() {
    for_seeds(12, |seed| {
        for objective in [Objective::Throughput, Objective::WorstThroughput, Objective::Congestion] {
            let problem = with_objective(&network(seed, 300), objective);
            let found = solved_without_lp(&problem, &first_order(Algorithm::Exact));
            let vertex = solved(&problem, &Options::new().with_strategy(Strategy::Master));
            assert_eq!(found.status, Status::Optimal, "{objective}");
            assert_near(found.value.unwrap(), vertex.value.unwrap(), 2.0 * GAP);
        }
    });
}

#[test]
fn required_rates_at_an_earlier_optimum_need_no_lp() {
    for_seeds(12, |seed| {
        let (problem, options) = (network(seed, 1000), first_order(Algorithm::Exact).with_gap(1e-4));
        let earlier = solved_without_lp(&problem, &options);
        let held = with_demands(&problem, |index, demand| {
            demand.min_rate = demand.rate.map(|offered| offered.min(earlier.demands[index].rate));
        });
        let again = solved_without_lp(&held, &options);
        assert_eq!(again.status, Status::Optimal);
        assert_near(again.value.unwrap(), earlier.value.unwrap(), 1e-4);
    });
}

#[test]
fn required_rates_at_a_fair_optimum_need_no_lp() {
    for_seeds(6, |seed| {
        let problem = with_demands(&network(seed, 600), |_, demand| {
            (demand.rate, demand.utility) = (None, Utility::Alpha { alpha: 1.0 });
        });
        let options = first_order(Algorithm::Exact).with_gap(1e-4);
        let earlier = solved_without_lp(&problem, &options);
        let held =
            with_demands(&problem, |index, demand| demand.min_rate = Some(earlier.demands[index].rate));
        assert_eq!(solved_without_lp(&held, &options).status, Status::Optimal);
    });
}

#[test]
fn a_node_that_its_own_traffic_fills_proves_the_congestion_from_the_first_round() {
    let mesh = with_objective(&network(0, 3000), Objective::Congestion);
    let node = mesh.demands()[0].from;
    for is_leaving in [true, false] {
        let is_at_node = |from, to| node == if is_leaving { from } else { to };
        let problem = with_links(&mesh, |link| {
            link.capacity = if is_at_node(link.from, link.to) { 1.0 } else { link.capacity };
        });
        let links = problem.links().iter().filter(|it| is_at_node(it.from, it.to)).count();
        let own = problem.demands().iter().filter(|it| is_at_node(it.from, it.to));
        let least = own.map(|it| it.rate.unwrap()).sum::<f64>() / links as f64;
        let mut bounds = Vec::new();
        let solution = Solver::new(problem.clone(), first_order(Algorithm::Exact))
            .solve_with_progress(|progress| bounds.extend(progress.bound));
        assert_eq!(verified(&problem, solution.unwrap()).status, Status::Optimal);
        assert_near(bounds[0], least, 1e-12);
    }
}

#[test]
fn thousands_of_unlimited_curved_demands_need_no_lp() {
    for_seeds(6, |seed| {
        let problem = with_demands(&network(seed, 3000), |_, demand| {
            (demand.rate, demand.utility) =
                (None, Utility::Alpha { alpha: [1.0, 2.0, 0.5][seed as usize % 3] });
        });
        assert_eq!(solved_without_lp(&problem, &Options::new()).status, Status::Optimal);
    });
}

#[test]
fn a_solve_that_is_cut_short_measures_where_it_stands() {
    for objective in [Objective::Throughput, Objective::Congestion] {
        let problem = with_objective(&with_traffic_times(&network(0, 3000), 1.5), objective);
        let (rounds, token) = (solved_without_lp(&problem, &Options::new()).stats.rounds, CancelToken::new());
        let options = Options::new().with_cancel(token.clone()).with_param("control.grace=1000").unwrap();
        let cut = Solver::new(problem.clone(), options).solve_with_progress(|progress| {
            if progress.round == 3 * rounds / 4 {
                token.cancel();
            }
        });
        let cut = verified(&problem, cut.unwrap());
        assert!(cut.stop == Stop::Cancelled && cut.gap.unwrap() < 0.1, "{objective}: {:?}", cut.gap);
    }
}

#[test]
fn least_congestion_that_is_cut_short_in_its_first_rounds_still_gets_a_useful_gap() {
    for_seeds(6, |seed| {
        let (problem, token) =
            (with_objective(&network(seed, 3000), Objective::Congestion), CancelToken::new());
        let options = first_order(Algorithm::Exact).with_cancel(token.clone());
        let mut solver = Solver::new(problem.clone(), options.with_param("control.grace=1000").unwrap());
        let cut = solver.solve_with_progress(|progress| {
            if progress.round == 6 {
                token.cancel();
            }
        });
        let gap = verified(&problem, cut.unwrap()).gap.unwrap();
        assert!(gap < 0.1, "{gap}");
    });
}

#[test]
fn an_overloaded_fat_tree_that_is_cut_short_at_once_still_gets_a_useful_bound() {
    let flooded = network(8, 3000);
    for utility in [Utility::Linear, Utility::Log { scale: 10.0 }] {
        let problem = with_demands(&flooded, |_, demand| demand.utility = utility.clone());
        let (optimum, token) = (solved(&problem, &Options::new()).value.unwrap(), CancelToken::new());
        let options = first_order(Algorithm::Exact).with_cancel(token.clone());
        let mut solver = Solver::new(problem.clone(), options.with_param("control.grace=1000").unwrap());
        let cut = verified(&problem, solver.solve_with_progress(|_| token.cancel()).unwrap());
        assert_eq!(cut.stop, Stop::Cancelled);
        assert_near(cut.bound.unwrap(), optimum, 0.1);
    }
}

#[test]
fn an_lp_with_no_budget_hands_the_run_back() {
    let mut options = Options::new();
    for impatient in [
        "checkpoints.patience=0",
        "checkpoints.patience_share=0",
        "checkpoints.period=4",
        "checkpoints.headway=0.01",
    ] {
        options = options.with_param(impatient).unwrap();
    }
    let mut stages = Vec::new();
    let problem = network(0, 3000);
    let solution = Solver::new(problem.clone(), options.with_param("master.budget=0").unwrap())
        .solve_with_progress(|progress| stages.push(progress.stage));
    assert_eq!(verified(&problem, solution.unwrap()).status, Status::Optimal);
    stages.dedup();
    assert!(stages.starts_with(&[Stage::WarmUp, Stage::Master, Stage::WarmUp]), "{stages:?}");
}
