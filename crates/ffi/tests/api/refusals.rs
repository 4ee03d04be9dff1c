//! Bad input gets a code and a text, and changes nothing.

use super::*;

#[test]
fn every_function_refuses_a_null_solver() {
    let (solver, mut solution) = (null_mut(), std::ptr::dangling_mut());
    let codes = unsafe {
        flowbound_solver_free(solver);
        flowbound_solution_free(null_mut());
        [
            flowbound_update_links(solver, 0, null(), null(), null()),
            flowbound_update_demands(solver, 0, null(), null(), null(), null(), null()),
            flowbound_update_utilities(solver, 0, null(), 0, 0, null()),
            flowbound_update_penalties(solver, 0, null(), 0, 0, null()),
            flowbound_update_tags(solver, 0, null(), 0, null()),
            flowbound_update_avoid(solver, 0, null(), 0, null()),
            flowbound_update_policies(solver, 0, null(), null(), null(), null()),
            flowbound_set_max_utilisation(solver, 1.0),
            flowbound_set_split_steps(solver, 1),
            flowbound_set_objective(solver, 0),
            flowbound_set_algorithm(solver, 0),
            flowbound_set_gap(solver, 0.1),
            flowbound_set_epsilon(solver, 0.1),
            flowbound_set_prescale(solver, 0),
            flowbound_set_time_limit(solver, 1.0),
            flowbound_set_threads(solver, 1),
            flowbound_set_progress(solver, None, null_mut()),
            flowbound_solve(solver, &mut solution),
            flowbound_cancel(solver),
            flowbound_reset_cancel(solver),
        ]
    };
    codes.into_iter().for_each(|code| refused(code, Code::BadPointer, "solver is NULL"));
    assert!(solution.is_null());
}

#[test]
fn a_missing_or_misaligned_array_is_named() {
    let (solver, mut made) = (TRIANGLE.solver(), null_mut());
    let figures = [0.0f64; 2];
    unsafe {
        let new = |made| flowbound_solver_new(2, null(), 1, &0, &1, null(), &1.0, 0, null(), null(), made);
        refused(new(&mut made), Code::BadPointer, "link_capacity is NULL");
        refused(new(null_mut()), Code::BadPointer, "solver is NULL");
        refused(flowbound_solve(solver.raw(), null_mut()), Code::BadPointer, "solution is NULL");
        let code = flowbound_update_utilities(solver.raw(), 1, null(), Utility::Log as i32, 1, null());
        refused(code, Code::BadPointer, "parameters is NULL");
        let code = flowbound_update_links(solver.raw(), 1, null(), null(), figures.as_ptr().byte_add(1));
        refused(code, Code::BadPointer, "delay is not aligned");
    }
}

#[test]
fn an_unsound_network_makes_no_solver() {
    let cases = [
        (Triangle { node_count: usize::MAX, ..TRIANGLE }, Code::BadIndex, "node_count"),
        (Triangle { link_count: FLOWBOUND_MAX_LINKS + 1, ..TRIANGLE }, Code::BadIndex, "link_count"),
        (Triangle { demand_count: usize::MAX, ..TRIANGLE }, Code::BadIndex, "demand_count"),
        (Triangle { link_to: [2, 3, 2], ..TRIANGLE }, Code::BadIndex, "link_to[1] is 3"),
        (Triangle { demand_to: [u32::MAX, 2], ..TRIANGLE }, Code::BadIndex, "demand_to[0]"),
        (Triangle { demand_to: [2, 1], ..TRIANGLE }, Code::BadValue, "demand 1"),
        (Triangle { capacity: [1.0, 1.0, f64::NAN], ..TRIANGLE }, Code::BadValue, "link 2"),
    ];
    for (network, code, mentions) in cases {
        refused(network.try_solver().err().unwrap(), code, mentions);
    }
}

#[test]
fn a_refused_update_keeps_none_of_its_edits() {
    let solver = TRIANGLE.solver();
    refused(solver.set_capacities(&[0, 0, 2], &[1.0, 2.0, -1.0]), Code::BadValue, "link 2");
    refused(solver.set_capacities(&[0, 3], &[1.0, 1.0]), Code::BadIndex, "links[1] is 3");
    let rates = |count, rates: [f64; 2]| unsafe {
        flowbound_update_demands(solver.raw(), count, null(), rates.as_ptr(), null(), null(), null())
    };
    refused(rates(2, [1.0, f64::NAN]), Code::BadValue, "demand 1");
    refused(rates(usize::MAX, [1.0, 1.0]), Code::BadIndex, "at most 2");
    assert_close(&[solver.solve().value], &[35.0]);
}

#[test]
fn nan_is_refused_in_every_figure_of_a_demand() {
    let solver = TRIANGLE.solver();
    for (at, field) in [": rate", "min_rate", "max_delay", "weight"].into_iter().enumerate() {
        let mut figures = [9.0, 1.0, 50.0, 1.0];
        figures[at] = f64::NAN;
        refused(solver.update_demand(0, figures), Code::BadValue, field);
    }
}

#[test]
fn a_curve_of_the_wrong_kind_size_or_shape_is_refused() {
    let solver = TRIANGLE.solver();
    refused(solver.set_utility(4, &[]), Code::BadValue, "flowbound_utility");
    refused(solver.set_penalty(-1, &[]), Code::BadValue, "flowbound_penalty");
    refused(solver.set_utility(Utility::Log as i32, &[]), Code::BadValue, "takes 1");
    refused(solver.set_utility(Utility::Alpha as i32, &[f64::NAN]), Code::BadValue, "alpha");
    refused(solver.set_penalty(Penalty::Piecewise as i32, &[0.0; 5]), Code::BadValue, "two for each");
    let convex = [0.0, 0.0, 1.0, 1.0, 2.0, 9.0];
    refused(solver.set_utility(Utility::Piecewise as i32, &convex), Code::BadValue, "concave");
    let code = unsafe { flowbound_update_penalties(solver.raw(), 1, null(), 2, usize::MAX, convex.as_ptr()) };
    refused(code, Code::BadIndex, "parameter_count");
}

#[test]
fn a_refused_option_is_not_kept() {
    let solver = TRIANGLE.solver();
    let raw = solver.raw();
    unsafe {
        refused(flowbound_set_objective(raw, 7), Code::BadValue, "flowbound_objective");
        refused(flowbound_set_algorithm(raw, i32::MIN), Code::BadValue, "flowbound_algorithm");
        refused(flowbound_set_threads(raw, -1), Code::BadValue, "threads");
        for bad in [f64::NAN, -1.0] {
            refused(flowbound_set_gap(raw, bad), Code::BadValue, "gap");
            refused(flowbound_set_epsilon(raw, bad), Code::BadValue, "epsilon");
            refused(flowbound_set_time_limit(raw, bad), Code::BadValue, "time limit");
        }
    }
    assert_close(&[solver.solve().value], &[35.0]);
}

#[test]
fn options_that_clash_are_refused_by_the_solve() {
    let solver = TRIANGLE.solver();
    ok(unsafe { flowbound_set_prescale(solver.raw(), 1) });
    refused(unsafe { flowbound_solve(solver.raw(), &mut null_mut()) }, Code::BadValue, "pre-scaling");
    ok(unsafe { flowbound_set_algorithm(solver.raw(), Algorithm::Pass as i32) });
    assert_eq!(solver.solve().stop, Stop::Finished);
}
