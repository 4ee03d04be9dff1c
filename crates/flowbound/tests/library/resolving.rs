//! A long-lived solver gives what a fresh one would.

use flowbound::{Algorithm, DemandId, LinkId, Objective, Problem, Solution, Solver, Status};
use flowbound_oracle::{Dice, optimum, random_problem, relaxation};

use crate::networks::{grid, with_traffic_times};
use crate::support::*;

fn edit_at_random(problem: &mut Problem, dice: &mut Dice) {
    let link = LinkId::new(dice.below(problem.links().len()));
    let demand = DemandId::new(dice.below(problem.demands().len()));
    let factor = dice.between(0.5, 1.6);
    let scale = |figure: &mut Option<f64>| *figure = figure.map(|figure| figure * factor);
    match dice.below(7) {
        0 => problem.update_link(link, |link| link.capacity = 0.0),
        1 => problem.update_link(link, |link| link.capacity = link.capacity.max(5.0) * factor),
        2 => problem.update_link(link, |link| link.delay = link.delay.max(1.0) * factor),
        3 => problem.update_demand(demand, |demand| scale(&mut demand.max_delay)),
        4 => problem.update_demand(demand, |demand| demand.weight *= factor),
        5 => problem.update_demand(demand, |demand| std::mem::swap(&mut demand.from, &mut demand.to)),
        _ => problem.update_demand(demand, |demand| {
            [&mut demand.rate, &mut demand.min_rate].into_iter().for_each(scale)
        }),
    }
    .unwrap();
}

#[track_caller]
fn resolved(solver: &mut Solver) -> Solution {
    let solution = solver.solve().unwrap().clone();
    verified(solver.problem(), solution)
}

#[test]
fn a_re_solve_after_random_edits_finds_the_new_optimum() {
    for_seeds_and(100, &[580], |seed| {
        for algorithm in [Algorithm::Exact, Algorithm::Pass] {
            let (mut solver, mut dice) =
                (Solver::new(random_problem(seed), precise(algorithm)), Dice::new(seed));
            for _ in 0..5 {
                let solution = resolved(&mut solver);
                match algorithm {
                    Algorithm::Exact => assert_optimum(&solution, optimum(solver.problem()).unwrap()),
                    _ => assert_relaxation(&solution, relaxation(solver.problem()).unwrap()),
                }
                edit_at_random(solver.problem_mut(), &mut dice);
            }
        }
    });
}

#[test]
fn a_re_solve_on_a_grid_equals_a_cold_solve_within_the_gap() {
    const GAP: f64 = 1e-4;
    for objective in [Objective::Throughput, Objective::Congestion] {
        let options = precise(Algorithm::Exact).with_gap(GAP);
        let (mut solver, mut dice) = (Solver::new(grid(10, [10, 10], 300), options.clone()), Dice::new(10));
        solver.problem_mut().set_objective(objective);
        for _ in 0..4 {
            let (warm, cold) = (resolved(&mut solver), solved(solver.problem(), &options));
            assert_eq!(warm.status, cold.status);
            assert_near(warm.value.unwrap_or(0.0), cold.value.unwrap_or(0.0), GAP);
            (0..6).for_each(|_| edit_at_random(solver.problem_mut(), &mut dice));
        }
    }
}

#[test]
fn a_small_change_moves_little_traffic() {
    let mut solver = Solver::new(grid(11, [10, 10], 300), precise(Algorithm::Exact).with_gap(1e-3));
    let before = resolved(&mut solver);
    *solver.problem_mut() = with_traffic_times(solver.problem(), 1.001);
    let after = resolved(&mut solver);
    let (mut kept, mut carried) = (0.0, 0.0);
    for (old, new) in before.demands.iter().zip(&after.demands) {
        for path in &old.paths {
            let same = new.paths.iter().find(|other| other.links == path.links);
            kept += same.map_or(0.0, |same| same.rate.min(path.rate));
            carried += path.rate;
        }
    }
    assert!(kept >= 0.95 * carried, "{kept} of {carried} Mbit/s stayed");
}

#[test]
fn a_warm_start_from_another_problem_or_a_corrupt_solution_does_no_harm() {
    for_seeds(100, |seed| {
        let problem = random_problem(seed);
        let mut corrupt = exact(&problem);
        corrupt.links.iter_mut().step_by(2).for_each(|link| link.price = f64::NAN);
        for (index, path) in corrupt.demands.iter_mut().flat_map(|routing| &mut routing.paths).enumerate() {
            match index % 3 {
                0 => path.rate *= -1e9,
                1 => path.links.reverse(),
                _ => path.links.push(LinkId::new(usize::MAX)),
            }
        }
        for start in [corrupt, exact(&random_problem(seed + 1)), Solution::default()] {
            let mut solver = Solver::new(problem.clone(), precise(Algorithm::Exact));
            solver.warm_start(start);
            assert_optimum(&resolved(&mut solver), optimum(&problem).unwrap());
        }
    });
}

#[test]
fn a_solver_may_change_its_objective_and_algorithm_between_solves() {
    for_seeds_and(40, &[2524], |seed| {
        let mut solver = Solver::new(random_problem(seed), precise(Algorithm::Greedy));
        for &objective in Objective::ALL {
            solver.set_options(precise(Algorithm::PassM));
            assert_ne!(resolved(&mut solver).status, Status::Unknown);
            solver.problem_mut().set_objective(objective);
            solver.set_options(precise(Algorithm::Exact));
            assert_optimum(&resolved(&mut solver), optimum(solver.problem()).unwrap());
        }
    });
}
