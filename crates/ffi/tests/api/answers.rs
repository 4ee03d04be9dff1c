//! What goes in reaches the solver, and what it finds comes out.

use super::*;

const UNLIMITED: f64 = f64::INFINITY;
const NO_MINIMUM: f64 = f64::NEG_INFINITY;

#[test]
fn a_solution_holds_paths_rates_and_loads_and_outlives_its_solver() {
    let answer = TRIANGLE.solver().solve();
    assert_eq!((answer.status, answer.stop), (Status::Optimal, Stop::Finished));
    assert_close(&[answer.value, answer.bound, answer.gap], &[35.0, 35.0, 0.0]);
    assert!(answer.relaxation.is_nan() && text(answer.reason).is_empty());
    assert_eq!((answer.demand_count, answer.path_count, answer.link_count), (2, 3, 3));
    assert_close(answer.array(answer.demand_rate, 2), &[30.0, 5.0]);
    assert_close(answer.array(answer.demand_max_delay, 2), &[30.0, 20.0]);
    assert_eq!(answer.array(answer.demand_first_path, 3), [0, 2, 3]);
    assert_close(answer.array(answer.path_rate, 3), &[10.0, 20.0, 5.0]);
    assert_close(answer.array(answer.path_delay, 3), &[5.0, 30.0, 20.0]);
    assert_eq!(answer.array(answer.path_first_hop, 4), [0, 1, 3, 4]);
    assert_eq!(answer.array(answer.hop_link, 4), [0, 1, 2, 2]);
    assert_close(answer.array(answer.link_load, 3), &[10.0, 20.0, 25.0]);
}

#[test]
fn a_full_link_is_priced_at_the_weight_of_what_it_holds_back() {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(0, [UNLIMITED, NO_MINIMUM, 25.0, 3.0]));
    let answer = solver.solve();
    assert_close(answer.array(answer.link_price, 3), &[3.0, 0.0, 0.0]);
}

#[test]
fn no_path_crosses_a_node_without_transit() {
    assert_close(&[Triangle { transit: [1, 0, 1], ..TRIANGLE }.solver().solve().value], &[15.0]);
}

#[test]
fn each_resolve_sees_the_updates_before_it() {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(0, [UNLIMITED, NO_MINIMUM, 25.0, 1.0]));
    assert_close(&[solver.solve().value], &[15.0]);
    ok(unsafe { flowbound_update_links(solver.raw(), 2, null(), null(), [5.0, 5.0].as_ptr()) });
    assert_close(&[solver.solve().value], &[35.0]);
    ok(solver.set_capacities(&[0, 0], &[99.0, 0.0]));
    assert_close(&[solver.solve().value], &[25.0]);
}

#[test]
fn an_infeasible_problem_is_a_status_with_a_reason() {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(0, [UNLIMITED, 5.0, 1.0, 1.0]));
    let answer = solver.solve();
    assert_eq!((answer.status, answer.path_count), (Status::Infeasible, 0));
    assert!(answer.value.is_nan());
    assert!(text(answer.reason).contains("demand 0 (0 -> 2)"), "{}", text(answer.reason));
    assert_eq!(answer.array(answer.demand_first_path, 3), [0, 0, 0]);
    assert_close(answer.array(answer.link_load, answer.link_count), &[0.0; 3]);
}

#[test]
fn each_kind_of_utility_shapes_the_value() {
    let solver = TRIANGLE.solver();
    let cases: [(Utility, &[f64], f64); 4] = [
        (Utility::Log, &[10.0], 4f64.ln()),
        (Utility::Alpha, &[0.5], 2.0 * 30f64.sqrt()),
        (Utility::Piecewise, &[0.0, 0.0, 10.0, 20.0, 50.0, 40.0], 30.0),
        (Utility::Linear, &[], 30.0),
    ];
    ok(unsafe { flowbound_set_gap(solver.raw(), 0.0) });
    for (kind, parameters, utility) in cases {
        ok(solver.set_utility(kind as i32, parameters));
        assert_close(&[solver.solve().value], &[utility + 5.0]);
    }
}

#[test]
fn each_kind_of_penalty_shapes_the_value() {
    let solver = TRIANGLE.solver();
    ok(unsafe { flowbound_set_objective(solver.raw(), Objective::Delay as i32) });
    ok(solver.update_demand(0, [8.0, NO_MINIMUM, UNLIMITED, 1.0]));
    let cases: [(Penalty, &[f64], f64); 3] = [
        (Penalty::Power, &[2.0], 25.0),
        (Penalty::Piecewise, &[0.0, 0.0, 1.0, 3.0], 15.0),
        (Penalty::Linear, &[], 5.0),
    ];
    for (kind, parameters, penalty) in cases {
        ok(solver.set_penalty(kind as i32, parameters));
        assert_close(&[solver.solve().value], &[penalty + 20.0]);
    }
}

#[test]
fn pass_drops_epsilon_and_states_its_guarantee() {
    let solver = TRIANGLE.solver();
    ok(unsafe { flowbound_set_algorithm(solver.raw(), Algorithm::Pass as i32) });
    ok(unsafe { flowbound_set_epsilon(solver.raw(), 0.2) });
    let answer = solver.solve();
    assert_close(&[answer.relaxation, answer.value], &[35.0, 28.0]);
    assert_close(&[answer.rate_factor, answer.delay_factor, answer.objective_factor], &[0.8, 5.0, 0.8]);
}

#[test]
fn a_time_limit_stops_a_solve_until_it_is_lifted() {
    let solver = TRIANGLE.solver();
    ok(unsafe { flowbound_set_time_limit(solver.raw(), 0.0) });
    assert_eq!(solver.solve().stop, Stop::TimeLimit);
    ok(unsafe { flowbound_set_time_limit(solver.raw(), UNLIMITED) });
    assert_eq!(solver.solve().stop, Stop::Finished);
}

#[test]
fn an_empty_problem_needs_no_arrays() {
    let mut solver = null_mut();
    ok(unsafe {
        flowbound_solver_new(0, null(), 0, null(), null(), null(), null(), 0, null(), null(), &mut solver)
    });
    let answer = Handle(solver).solve();
    assert_eq!((answer.status, answer.value, answer.path_count), (Status::Optimal, 0.0, 0));
}
