//! Path rules, limits on splitting, priorities and max-min together.

use flowbound::{Algorithm, CancelToken, DemandId, LinkId, Objective, Problem, Solver, Strategy, solve};
use flowbound_oracle::{Dice, with_priorities, with_rules, with_split_limits};

use crate::networks::{grid, ruled, with_demands, with_objective};
use crate::support::*;
use crate::truth::{MAXIMISED, assert_best, objective_in_turn, problem_of_straight_pieces};

/// Adds the policies whose bits are set in `which`.
fn problem_with(which: u64, seed: u64, objective: Objective) -> Problem {
    let policies = [with_rules, with_split_limits, with_priorities].into_iter().enumerate();
    let chosen = policies.filter(|(bit, _)| which >> bit & 1 == 1);
    chosen.fold(problem_of_straight_pieces(seed, objective), |problem, (_, add)| add(problem, seed))
}

/// Three classes under path rules.
fn classed_grid(objective: Objective, size: [usize; 2], demands: usize) -> Problem {
    let problem = with_objective(&ruled(&grid(24, size, demands)), objective);
    with_demands(&problem, |index, demand| demand.priority = index as u32 % 3)
}

fn edit_a_policy(problem: &mut Problem, dice: &mut Dice) {
    let link = LinkId::new(dice.below(problem.links().len()));
    let demand = DemandId::new(dice.below(problem.demands().len()));
    let limit = dice.pick(&[None, Some(1), Some(2)]);
    match dice.below(7) {
        0 => problem
            .update_link(link, |link| link.tags.push("sea".into()))
            .and_then(|()| problem.update_demand(demand, |demand| demand.avoid = vec!["sea".into()])),
        1 => problem.update_demand(demand, |demand| demand.avoid.clear()),
        2 => problem.update_demand(demand, |demand| demand.max_hops = limit.map(|hops| hops + 1)),
        3 => problem.update_demand(demand, |demand| demand.max_paths = limit),
        4 => problem.update_demand(demand, |demand| demand.priority = limit.unwrap_or(0)),
        5 => problem.set_split_steps(limit),
        _ => problem.set_max_utilisation(dice.pick(&[1.0, 0.8, 0.6])),
    }
    .unwrap();
}

#[test]
fn exact_is_the_best_under_every_mix_of_policies() {
    for_seeds(150, |seed| {
        let problem = problem_with([2, 3, 5, 6, 7][seed as usize % 5], seed, MAXIMISED[seed as usize % 3]);
        assert_best(&problem, &exact(&problem));
        assert!(solved(&problem, &precise(Algorithm::Greedy)).status.has_flow());
    });
}

#[test]
fn a_re_solve_after_a_change_of_policy_finds_the_new_optimum() {
    for_seeds(56, |seed| {
        let problem = problem_with([3, 5, 7][seed as usize % 3], seed, objective_in_turn(seed));
        let (mut solver, mut dice) = (Solver::new(problem, precise(Algorithm::Exact)), Dice::new(seed));
        for _ in 0..4 {
            let solution = solver.solve().unwrap();
            assert_best(solver.problem(), &verified(solver.problem(), solution));
            edit_a_policy(solver.problem_mut(), &mut dice);
        }
    });
}

#[test]
fn a_re_solve_on_a_grid_gives_up_the_paths_that_new_rules_forbid() {
    let free = grid(25, [8, 8], 160);
    for strategy in STRATEGIES {
        let options = precise(Algorithm::Exact).with_gap(1e-4).with_strategy(strategy);
        let mut solver = Solver::new(free.clone(), options.clone());
        for problem in [&free, &ruled(&free), &free] {
            solver.problem_mut().clone_from(problem);
            let (warm, cold) = (verified(problem, solver.solve().unwrap()), solved(problem, &options));
            assert_near(warm.value.unwrap(), cold.value.unwrap(), 2e-4);
        }
    }
}

#[test]
fn a_solve_of_classes_cancelled_at_any_round_claims_nothing_false() {
    for (objective, max_paths) in MAXIMISED.into_iter().flat_map(|it| [(it, None), (it, Some(1))]) {
        let problem =
            with_demands(&classed_grid(objective, [4, 4], 12), |_, demand| demand.max_paths = max_paths);
        for (strategy, reports) in
            STRATEGIES.into_iter().flat_map(|it| [1, 4, 12, 40].map(|count| (it, count)))
        {
            let (token, mut seen) = (CancelToken::new(), 0);
            let options = precise(Algorithm::Exact).with_strategy(strategy).with_cancel(token.clone());
            let solution = Solver::new(problem.clone(), options).solve_with_progress(|_| {
                seen += 1;
                (seen == reports).then(|| token.cancel());
            });
            verified(&problem, solution.unwrap());
        }
    }
}

#[test]
fn the_answer_under_every_policy_is_the_same_on_any_thread_count() {
    let mut stepped = classed_grid(Objective::Throughput, [10, 10], 600);
    stepped.set_split_steps(Some(4)).unwrap();
    for problem in [stepped, classed_grid(Objective::MaxMin, [8, 8], 200)] {
        let options = precise(Algorithm::Exact).with_gap(1e-2).with_strategy(Strategy::WarmUp);
        let [one, three] =
            [1, 3].map(|threads| solve(&problem, &options.clone().with_threads(threads)).unwrap());
        assert!(without_stats(one.clone()) == without_stats(three), "{}", problem.objective());
        assert_eq!(verified(&problem, one).classes.len(), 3);
    }
}
