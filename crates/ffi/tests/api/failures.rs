//! Studies of failures.

use std::ffi::c_void;

use super::*;

const LINKS: i32 = FailureKind::Link as i32;

fn study(
    solver: &Handle,
    plan: *const Solution,
    kinds: i32,
    names: &[&str],
    top: usize,
) -> Result<Owned<Findings>, Code> {
    with_words(names, |count, names| {
        attempt(|to| unsafe { flowbound_failures(solver.raw(), plan, kinds, count, names, top, to) })
    })
}

#[test]
fn each_link_has_a_row_and_the_worst_is_first() {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(0, [12.0, f64::NEG_INFINITY, f64::INFINITY, 1.0]));
    let it = study(&solver, null(), LINKS, &[], 0).unwrap();
    drop(solver);
    assert_eq!((it.stop, it.case_count, it.unfinished_count, it.row_count), (Stop::Finished, 3, 0, 3));
    assert_close(&[unsafe { (*it.base).value }], &[17.0]);
    assert_eq!(it.texts(it.row_name, 3), ["1:2", "0:1", "0:2"]);
    assert_eq!(
        (it.array(it.row_first_link, 4), it.array(it.failed_link, 3)),
        (&[0, 1, 2, 3][..], &[2, 1, 0][..])
    );
    assert_eq!(it.array(it.row_kind, 3), [FailureKind::Link; 3]);
    assert_eq!(it.array(it.row_status, 3), [Status::Optimal; 3]);
    assert_close(it.array(it.row_hit, 3), &[7.0, 2.0, 10.0]);
    for figures in [it.row_value, it.row_bound, it.row_carried] {
        assert_close(it.array(figures, 3), &[10.0, 15.0, 17.0]);
    }
    assert_close(it.array(it.row_lost, 3), &[7.0, 2.0, 0.0]);
    assert_close(it.array(it.row_moved, 3), &[0.0, 0.0, 10.0]);
    assert_eq!([it.row_cut_off, it.row_too_slow].map(|at| it.array(at, 3)), [[1, 0, 0], [0; 3]]);
}

#[test]
fn failures_are_chosen_by_kind_by_name_and_by_rank() {
    let solver = TRIANGLE.solver();
    ok(with_words(&["duct"], |count, risks| unsafe {
        flowbound_update_risks(solver.raw(), 2, null(), count, risks)
    }));
    let names = |kinds, names: &[&str], top| {
        let it = study(&solver, null(), kinds, names, top).unwrap();
        it.texts(it.row_name, it.row_count)
    };
    assert_eq!(names(FailureKind::Risk as i32, &["0:2", "duct"], 0), ["duct", "0:2"]);
    assert_eq!(names(LINKS | FailureKind::Risk as i32, &[], 1), ["duct"]);
    let node = study(&solver, null(), 0, &["node:1"], 0).unwrap();
    assert_eq!(node.array(node.row_kind, node.row_count), [FailureKind::Node]);
    assert_close(node.array(node.row_own, 1), &[5.0]);

    refused(study(&solver, null(), 8, &[], 0).err().unwrap(), Code::BadValue, "flowbound_failure_kind");
    refused(study(&solver, null(), 0, &["dcut"], 0).err().unwrap(), Code::BadValue, "dcut");
}

#[test]
fn a_row_has_its_classes_or_its_reason() {
    let solver = TRIANGLE.solver();
    ok(solver.update_demand(1, [5.0, 5.0, f64::INFINITY, 1.0]));
    ok(unsafe { flowbound_update_policies(solver.raw(), 1, &0, null(), null(), &4) });
    let it = study(&solver, null(), 0, &["0:2", "1:2"], 0).unwrap();
    assert_eq!(it.array(it.row_status, 2), [Status::Infeasible, Status::Optimal]);
    assert!(it.texts(it.row_reason, 1)[0].contains("demand 1") && it.array(it.row_value, 1)[0].is_nan());
    assert_eq!(
        (it.array(it.row_first_class, 3), it.array(it.class_priority, 2)),
        (&[0, 0, 2][..], &[0, 4][..])
    );
    assert_close(it.array(it.class_value, 2), &[5.0, 20.0]);
}

#[test]
fn traffic_is_hit_on_the_plan_that_is_given() {
    let solver = TRIANGLE.solver();
    ok(solver.set_capacities(&[0], &[4.0]));
    let plan = solver.solve();
    ok(solver.set_capacities(&[0], &[10.0]));
    let it = study(&solver, plan.0, 0, &["0:2"], 0).unwrap();
    assert_close(it.array(it.row_hit, 1), &[4.0]);
    let verdict = made(|to| unsafe { flowbound_verify(solver.raw(), it.base, to) });
    assert_eq!(verdict.fault_count, 0);

    let stranger = Triangle { demand_count: 1, ..TRIANGLE }.try_solver().unwrap();
    refused(study(&stranger, plan.0, LINKS, &[], 0).err().unwrap(), Code::BadValue, "another problem");
}

#[test]
fn a_study_reports_its_cases_and_can_be_cancelled() {
    unsafe extern "C" fn note(progress: *const Progress, last: *mut c_void) {
        unsafe { *last.cast() = ((*progress).stage, (*progress).round, (*progress).case_count) }
    }
    let (solver, mut last) = (TRIANGLE.solver(), (Stage::Other, 0_u64, 0_u64));
    ok(unsafe { flowbound_set_progress(solver.raw(), Some(note), (&raw mut last).cast()) });
    study(&solver, null(), LINKS, &[], 0).unwrap();
    assert_eq!(last, (Stage::Failures, 3, 3));

    ok(unsafe { flowbound_set_progress(solver.raw(), None, null_mut()) });
    ok(unsafe { flowbound_cancel(solver.raw()) });
    let it = study(&solver, null(), LINKS, &[], 0).unwrap();
    assert_eq!((it.stop, it.row_count, it.unfinished_count), (Stop::Cancelled, 0, 3));
}
