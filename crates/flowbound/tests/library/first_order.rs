//! Corners of the first-order method.

use flowbound::{
    Algorithm, CancelToken, Demand, Link, LinkId, Objective, Options, Penalty, Problem, Solution, Solver,
    Status, Stop, Strategy, Utility,
};

use crate::networks::{Wish, grid, sketch, with_demands, with_objective, with_traffic_times};
use crate::support::*;

fn first_order() -> Options {
    Options::new().with_strategy(Strategy::WarmUp)
}

fn total(solution: &Solution, figure: impl Fn(usize, &flowbound::Routing) -> f64) -> f64 {
    solution.demands.iter().enumerate().map(|(index, routing)| figure(index, routing)).sum()
}

#[test]
fn no_demand_lives_on_the_tolerance_of_a_link_that_required_rates_fill() {
    for objective in [Objective::Throughput, Objective::WorstThroughput] {
        for utility in [Utility::Linear, Utility::Alpha { alpha: 1.0 }, Utility::Alpha { alpha: 2.0 }] {
            let blocked = |demand: Demand| demand.with_weight(1e3).with_utility(utility.clone());
            let filling = |demand: Demand| demand.with_min_rate(4e5).with_rate(4e5);
            let links = [("A", "B", 4e5, 1.0), ("B", "C", 4e5, 1.0)];
            let problem = sketch(objective, &links, &[("A", "B", &filling), ("A", "C", &blocked)]);
            for strategy in STRATEGIES {
                let solution = solved(&problem, &Options::new().with_strategy(strategy));
                assert!(
                    solution.demands[1].rate <= 4e5 * 1e-13,
                    "{objective} {utility:?}: {:?}",
                    solution.demands[1]
                );
            }
        }
    }
}

#[test]
fn the_second_stage_of_worst_throughput_comes_close_to_the_most_utility() {
    let unlimited = with_demands(&grid(2, [8, 8], 200), |_, demand| demand.rate = None);
    let solution = solved_without_lp(&with_objective(&unlimited, Objective::WorstThroughput), &first_order());
    let level = solution.value.unwrap();
    let at_least_level = with_demands(&unlimited, |_, demand| demand.min_rate = Some(level / demand.weight));
    let most = solved(&at_least_level, &Options::new().with_strategy(Strategy::Master)).value.unwrap();
    assert_near(
        total(&solution, |index, routing| unlimited.demands()[index].weight * routing.rate),
        most,
        0.02,
    );
}

#[test]
fn the_second_stage_of_congestion_comes_close_to_the_least_delay() {
    let unlimited = with_demands(&grid(3, [10, 10], 300), |_, demand| demand.max_delay = None);
    let problem = with_objective(&unlimited, Objective::Congestion);
    let vertex = solved(&problem, &Options::new().with_strategy(Strategy::Master));
    let [found, least] = [solved_without_lp(&problem, &first_order()), vertex]
        .map(|solution| total(&solution, |_, routing| routing.rate * routing.mean_delay));
    assert_near(found, least, 0.02);
}

#[test]
fn a_few_unlimited_demands_on_a_wide_network_need_no_lp() {
    let problem = with_demands(&grid(5, [18, 18], 40), |_, demand| {
        (demand.rate, demand.utility) = (None, Utility::Log { scale: 10.0 });
    });
    let solution = solved(&problem, &Options::new().with_gap(1e-3));
    assert_eq!((solution.status, solution.stats.lp_solves), (Status::Optimal, 0));
}

#[test]
fn a_worst_delay_of_no_penalty_at_all_is_not_a_stall() {
    for seed in 0..12 {
        let light = with_objective(&with_traffic_times(&grid(seed, [4, 4], 10), 0.7), Objective::WorstDelay);
        let problem = with_demands(&light, |_, demand| {
            let target = demand.max_delay.take().unwrap();
            demand.penalty = Penalty::Piecewise([(0.0, 0.0), (target, 0.0), (2.0 * target, 1.0)].into());
        });
        assert_eq!(solved(&problem, &Options::new().with_algorithm(Algorithm::PassT)).stop, Stop::Finished);
    }
}

#[test]
fn exact_delay_keeps_the_bound_that_it_had_when_it_is_cancelled() {
    let problem: Problem = with_objective(&with_traffic_times(&grid(7, [6, 6], 40), 0.3), Objective::Delay);
    let (token, mut reported) = (CancelToken::new(), None);
    let solution = Solver::new(problem.clone(), first_order().with_cancel(token.clone()))
        .solve_with_progress(|progress| {
            reported = reported.or(progress.bound);
            token.cancel();
        });
    assert!(reported.is_some() && verified(&problem, solution.unwrap()).bound >= reported);
}

#[test]
fn a_re_solve_after_a_small_drift_takes_a_fraction_of_the_rounds() {
    let mut solver = Solver::new(grid(9, [12, 12], 1500), first_order().with_gap(1e-2));
    let cold = solver.solve().unwrap();
    solver.problem_mut().update_link(LinkId::new(0), |link| link.capacity *= 0.95).unwrap();
    let warm = solver.solve().unwrap();
    assert_eq!((verified(solver.problem(), warm.clone()).status, warm.stats.lp_solves), (Status::Optimal, 0));
    assert!(5 * warm.stats.rounds <= cold.stats.rounds, "{:?} after {:?}", warm.stats, cold.stats);
}

#[test]
fn a_worst_average_delay_that_congestion_is_very_sensitive_to_is_still_found() {
    // The two slow ways differ by so little that the tolerance on a limit is worth much of a link.
    let links = [("A", "B", 1.0, 100.0), ("A", "B", 1.0, 100.1), ("A", "B", 9.0, 150.0)];
    let problem = sketch(Objective::WorstDelay, &links, &[("A", "B", &|demand| demand.with_rate(1.5))]);
    let solution = solved(&problem, &Options::new().with_algorithm(Algorithm::PassT));
    assert_eq!(solution.stop, Stop::Finished);
    assert_near(solution.relaxation.unwrap(), (100.0 + 0.5 * 100.1) / 1.5, 1e-8);
}

#[test]
fn a_worst_delay_that_starts_from_the_least_total_delay_is_still_lowered() {
    let links = [("B", "A", 1.0, 1.0), ("B", "A", 36.0, 1.5), ("C", "B", 48.0, 1.0), ("C", "A", 38.0, 3.7)];
    let demands: [Wish<'_>; 2] =
        [("C", "A", &|it| it.with_rate(15.25)), ("C", "A", &|it| it.with_rate(0.25))];
    let options = precise(Algorithm::Pass).with_strategy(Strategy::WarmUp);
    let mut solver = Solver::new(sketch(Objective::Delay, &links, &demands), options);
    solver.solve().unwrap();
    solver.problem_mut().set_objective(Objective::WorstDelay);
    assert_relaxation(&solver.solve().unwrap(), Some((2.0 + 14.5 * 2.5) / 15.5));
}

#[test]
fn traffic_that_pays_nothing_but_rounding_gives_no_false_bound() {
    let mut links =
        vec![("A", "B", 7.0, 2.0), ("A", "C", 54.0, 54.0), ("C", "B", 54.0, 54.0), ("C", "B", 1.0, 1.0)];
    links.extend([("A", "B", 1.0, 1.0); 4]);
    links.extend([("B", "A", 7.0, 2.0), ("B", "C", 1.0, 1.0)]);
    links.extend([("B", "A", 1.0, 1.0); 4]);
    let problem = sketch(Objective::Congestion, &links, &[("A", "B", &|demand| demand.with_rate(0.25))]);
    assert_near(solved(&problem, &first_order().with_gap(0.05)).value.unwrap(), 0.25 / 65.0, 0.06);
}

#[test]
fn more_tight_links_than_sixteen_bits_can_number_all_hold() {
    const HOPS: usize = 35_000;
    let mut builder = Problem::builder();
    let nodes = Vec::from_iter((0..2 * HOPS).map(|it| builder.node(&it.to_string())));
    for at in 0..HOPS {
        builder.add_link(Link::new(nodes[at], nodes[at + 1], 10.0, 1.0));
    }
    for at in HOPS..2 * HOPS {
        builder.add_link(Link::new(nodes[(at + 1) % (2 * HOPS)], nodes[at], 20.0, 2.0));
    }
    for weight in [1.0, 2.0] {
        builder.add_demand(Demand::new(nodes[0], nodes[HOPS]).with_rate(25.0).with_weight(weight));
    }
    let solution = solved_without_lp(&builder.build().unwrap(), &first_order().with_gap(1e-2));
    assert_eq!(solution.status, Status::Optimal);
    assert_near(solution.value.unwrap(), 2.0 * 25.0 + 5.0, 1e-2);
}
