//! A host that uses HiGHS itself shares our copy of it, and with that each thread's task scheduler.
#![allow(unsafe_code)]
#![allow(clippy::undocumented_unsafe_blocks, reason = "each model is live until the end of its function")]

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null;
use std::thread;

use flowbound::{Demand, Link, Options, Problem, Solver, Status, Strategy};
use highs_sys as sys;

type Callback<'a> = &'a mut dyn FnMut();

unsafe extern "C" fn call_back(
    _: c_int,
    _: *const c_char,
    _: *const sys::HighsCallbackDataOut,
    _: *mut sys::HighsCallbackDataIn,
    callback: *mut c_void,
) {
    unsafe { (*callback.cast::<Callback<'_>>())() }
}

/// The host packs a knapsack on so many `threads`, and HiGHS calls `meanwhile` as it goes.
fn host_solves(threads: c_int, mut meanwhile: Callback<'_>) {
    unsafe {
        let highs = sys::Highs_create();
        sys::Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
        sys::Highs_setStringOptionValue(highs, c"presolve".as_ptr(), c"off".as_ptr());
        sys::Highs_setIntOptionValue(highs, c"threads".as_ptr(), threads);
        for (item, worth) in (0..).zip([10.0, 13.0, 7.0]) {
            sys::Highs_addCol(highs, -worth, 0.0, 1.0, 0, null(), null());
            sys::Highs_changeColIntegrality(highs, item, sys::kHighsVarTypeInteger);
        }
        sys::Highs_addRow(highs, 0.0, 8.0, 3, [0, 1, 2].as_ptr(), [4.0, 6.0, 3.0].as_ptr());
        sys::Highs_setCallback(highs, Some(call_back), (&raw mut meanwhile).cast());
        sys::Highs_startCallback(highs, sys::kHighsCallbackMipInterrupt);
        assert_eq!(sys::Highs_run(highs), sys::STATUS_OK);
        assert_eq!(sys::Highs_getObjectiveValue(highs).round(), -17.0);
        sys::Highs_destroy(highs);
    }
}

/// A problem for the LP alone, which calls `meanwhile` after each round.
fn we_solve(meanwhile: Callback<'_>) {
    let mut network = Problem::builder();
    let (a, b) = (network.node("A"), network.node("B"));
    for (capacity, delay) in [(10.0, 1.0), (20.0, 2.0), (30.0, 3.0)] {
        network.add_link(Link::new(a, b, capacity, delay));
    }
    network.add_demand(Demand::new(a, b));
    let mut solver = Solver::new(network.build().unwrap(), Options::new().with_strategy(Strategy::Master));
    let solution = solver.solve_with_progress(|_| meanwhile()).unwrap();
    assert_eq!((solution.status, solution.value.map(f64::round)), (Status::Optimal, Some(60.0)));
    assert!(solution.stats.lp_solves > 0 && solution.notes.is_empty(), "{:?}", solution.notes);
}

/// Runs `test` for each of the host's thread counts, on a thread that HiGHS has not seen.
fn for_each_count(test: fn(c_int)) {
    [1, 2].into_iter().for_each(|threads| thread::spawn(move || test(threads)).join().unwrap());
}

#[test]
fn the_host_may_run_after_us() {
    for_each_count(|threads| {
        we_solve(&mut || {});
        host_solves(threads, &mut || {});
    });
}

#[test]
fn the_host_may_run_before_us_and_again_afterwards() {
    for_each_count(|threads| {
        host_solves(threads, &mut || {});
        we_solve(&mut || {});
        host_solves(threads, &mut || {});
    });
}

#[test]
fn the_host_may_run_from_our_callback() {
    for_each_count(|threads| we_solve(&mut || host_solves(threads, &mut || {})));
}

#[test]
fn we_may_run_from_the_hosts_callback() {
    for_each_count(|threads| {
        let mut solves = 0;
        host_solves(threads, &mut || {
            we_solve(&mut || {});
            solves += 1;
        });
        assert!(solves > 0);
    });
}
