//! What a controller does between solves: names, getters, new demands, clones, warm starts and checks.

use super::*;

/// Each array of names, where an empty one is NULL.
fn set_names(solver: &Handle, [nodes, links, demands]: [&[&str]; 3]) -> Code {
    let or_null = |count, names| if count == 0 { null() } else { names };
    with_words(nodes, |node_count, nodes| {
        with_words(links, |link_count, links| {
            with_words(demands, |count, demands| unsafe {
                let (nodes, links) = (or_null(node_count, nodes), or_null(link_count, links));
                flowbound_set_names(solver.raw(), nodes, links, or_null(count, demands))
            })
        })
    })
}

/// Demand 0 wants 8 Mbit/s, and is on the slow route, where it went while link 0 was down.
fn after_a_repair() -> (Handle, Answer) {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(0, [8.0, f64::NEG_INFINITY, f64::INFINITY, 1.0]));
    ok(solver.set_capacities(&[0], &[0.0]));
    let detour = solver.solve();
    ok(solver.set_capacities(&[0], &[10.0]));
    (solver, detour)
}

#[test]
fn the_problem_shows_every_update() {
    let solver = Triangle { transit: [0, 9, 1], ..TRIANGLE }.solver();
    let raw = solver.raw();
    unsafe {
        ok(with_words(&["sea", "leased"], |count, tags| flowbound_update_tags(raw, 1, &2, count, tags)));
        ok(with_words(&["duct"], |count, risks| flowbound_update_risks(raw, 2, null(), count, risks)));
        ok(with_words(&["sea"], |count, tags| flowbound_update_avoid(raw, 1, &0, count, tags)));
        ok(flowbound_update_policies(raw, 1, &1, &3, &2, &7));
        ok(flowbound_set_objective(raw, Objective::MaxMin as i32));
        ok(flowbound_set_split_steps(raw, 4));
        ok(flowbound_set_max_utilisation(raw, 0.5));
    }
    ok(solver.update_demand(0, [f64::INFINITY, 2.0, 40.0, 3.0]));
    // Naming makes the problem anew, which must lose nothing.
    ok(set_names(&solver, [&["A", "B", "Zürich"], &["direct", "", ""], &["calls", ""]]));
    let it = solver.problem();
    drop(solver);

    assert_eq!((it.objective, it.split_steps, it.max_utilisation), (Objective::MaxMin, 4, 0.5));
    assert_eq!((it.node_count, it.link_count, it.demand_count, text(it.notes)), (3, 3, 2, String::new()));
    assert_eq!(it.texts(it.node_name, 3), ["A", "B", "Zürich"]);
    assert_eq!(it.array(it.node_transit, 3), [0, 1, 1]);
    assert_eq!(it.texts(it.link_name, 3), ["direct", "", ""]);
    assert_eq!([it.link_from, it.link_to].map(|at| it.array(at, 3)), [[0, 0, 1], [2, 1, 2]]);
    assert_eq!(it.array(it.link_capacity, 3), [10.0, 20.0, 25.0]);
    assert_eq!(it.array(it.link_delay, 3), [5.0, 10.0, 20.0]);
    let firsts = [it.link_first_tag, it.link_first_risk].map(|at| it.array(at, 4));
    assert_eq!(firsts, [[0, 0, 0, 2], [0, 1, 2, 2]]);
    assert_eq!([it.tag_name, it.risk_name].map(|at| it.texts(at, 2)), [["sea", "leased"], ["duct", "duct"]]);
    assert_eq!(it.texts(it.demand_name, 2), ["calls", ""]);
    let wholes = [it.demand_from, it.demand_to, it.demand_max_hops, it.demand_max_paths, it.demand_priority];
    let none = FLOWBOUND_NO_LIMIT;
    assert_eq!(wholes.map(|at| it.array(at, 2)), [[0, 1], [2, 2], [none, 3], [none, 2], [0, 7]]);
    let figures = [it.demand_rate, it.demand_min_rate, it.demand_max_delay, it.demand_weight];
    let endless = f64::INFINITY;
    assert_eq!(
        figures.map(|at| it.array(at, 2)),
        [[endless, 5.0], [2.0, -endless], [40.0, endless], [3.0, 1.0]]
    );
    assert_eq!(it.array(it.demand_first_avoid, 3), [0, 1, 1]);
    assert_eq!(it.texts(it.avoid_name, 1), ["sea"]);
}

#[test]
fn reasons_use_the_names_and_a_refused_naming_changes_none() {
    let solver = TRIANGLE.solver();
    ok(set_names(&solver, [&["A", "B", "C"], &[], &["calls", "backup"]]));
    refused(set_names(&solver, [&["X", "X", "Z"], &[], &["p", "q"]]), Code::BadValue, "listed twice");
    let with_a_hole = [c"p".as_ptr(), null()];
    let code = unsafe { flowbound_set_names(solver.raw(), null(), null(), with_a_hole.as_ptr()) };
    refused(code, Code::BadPointer, "demand_name[1]");
    ok(solver.update_demand(0, [5.0, 5.0, 1.0, 1.0]));
    let reason = text(solver.solve().reason);
    assert!(reason.contains("\"calls\" (A -> C)"), "{reason}");
}

#[test]
fn a_new_demand_joins_the_plan_without_moving_the_others() {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(0, [18.0, f64::NEG_INFINITY, f64::INFINITY, 1.0]));
    let before = solver.solve();
    let add = |from: &[u32], to: &[u32]| unsafe {
        flowbound_add_demands(solver.raw(), from.len(), from.as_ptr(), to.as_ptr())
    };
    refused(add(&[0, 0], &[1, 3]), Code::BadIndex, "demand_to[1] is 3");
    refused(add(&[0, 1], &[1, 1]), Code::BadValue, "demand 3");
    ok(add(&[0], &[1]));
    let after = solver.solve();
    assert_close(after.array(after.demand_rate, after.demand_count), &[18.0, 5.0, 12.0]);
    assert_eq!(moved(&before, &after), 0.0);
}

#[test]
fn a_warm_start_keeps_traffic_where_another_solver_had_it() {
    let (_, detour) = after_a_repair();
    let [cold, warm] = [false, true].map(|is_warm| {
        let solver = TRIANGLE.solver();
        ok(solver.update_demand(0, [8.0, f64::NEG_INFINITY, f64::INFINITY, 1.0]));
        if is_warm {
            ok(unsafe { flowbound_warm_start(solver.raw(), detour.0) });
        }
        moved(&detour, &solver.solve())
    });
    assert_close(&[cold, warm], &[8.0, 0.0]);
}

#[test]
fn a_clone_has_the_problem_the_options_and_the_flow_and_shares_nothing() {
    let (solver, detour) = after_a_repair();
    ok(unsafe { flowbound_cancel(solver.raw()) });
    let clone = || Handle::from(made(|to| unsafe { flowbound_solver_clone(solver.raw(), to) }));
    let copy = clone();
    let answer = copy.solve();
    assert_eq!((answer.stop, moved(&detour, &answer)), (Stop::Finished, 0.0));
    ok(copy.set_capacities(&[0], &[1.0]));
    let original = solver.problem();
    assert_eq!(original.array(original.link_capacity, 1), [10.0]);

    ok(unsafe { flowbound_set_time_limit(solver.raw(), 0.0) });
    assert_eq!(clone().solve().stop, Stop::TimeLimit);
}

#[test]
fn a_solution_is_verified_against_the_problem_as_it_stands() {
    let solver = TRIANGLE.solver();
    let answer = solver.solve();
    let verdict = solver.verify(&answer);
    assert_eq!((verdict.fault_count, text(verdict.faults)), (0, String::new()));
    assert_close(&[verdict.proved_bound], &[35.0]);

    ok(solver.set_capacities(&[0], &[9.0]));
    let verdict = solver.verify(&answer);
    assert!(verdict.fault_count > 0 && text(verdict.faults).contains("link 0"), "{}", text(verdict.faults));
    let stranger = Triangle { link_count: 1, demand_count: 1, ..TRIANGLE }.try_solver().unwrap();
    assert!(stranger.verify(&answer).fault_count > 0);
}

#[test]
fn the_method_is_the_one_that_was_set() {
    unsafe extern "C" fn note(progress: *const Progress, stages: *mut std::ffi::c_void) {
        unsafe { (*stages.cast::<Vec<Stage>>()).push((*progress).stage) }
    }
    for (method, is_first_order) in [(Method::Lp, false), (Method::FirstOrder, true)] {
        let (solver, mut stages) = (TRIANGLE.solver(), Vec::<Stage>::new());
        ok(unsafe { flowbound_set_method(solver.raw(), method as i32) });
        ok(unsafe { flowbound_set_progress(solver.raw(), Some(note), (&raw mut stages).cast()) });
        assert_eq!(solver.solve().status, Status::Optimal);
        assert_eq!(stages.contains(&Stage::WarmUp), is_first_order, "{stages:?}");
        refused(unsafe { flowbound_set_method(solver.raw(), 3) }, Code::BadValue, "flowbound_method");
    }
}

#[test]
fn a_missing_solution_is_refused() {
    let solver = TRIANGLE.solver();
    let (answer, mut figure) = (solver.solve(), 0.0);
    unsafe {
        refused(flowbound_warm_start(solver.raw(), null()), Code::BadPointer, "plan is NULL");
        refused(code_of(|to| flowbound_verify(solver.raw(), null(), to)), Code::BadPointer, "solution");
        refused(flowbound_moved(answer.0, null(), &raw mut figure), Code::BadPointer, "after is NULL");
        refused(flowbound_moved(answer.0, answer.0, null_mut()), Code::BadPointer, "moved is NULL");
        flowbound_free(null_mut());
    }
    assert!(figure.is_nan());
}
