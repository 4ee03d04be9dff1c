//! Progress, cancellation and the thread rules.

use std::ffi::c_void;
use std::thread;

use super::*;

fn solve_with_progress<F: FnMut(&Progress)>(solver: &Handle, mut listener: F) -> Answer {
    unsafe extern "C" fn relay<F: FnMut(&Progress)>(progress: *const Progress, listener: *mut c_void) {
        unsafe { (*listener.cast::<F>())(&*progress) }
    }
    ok(unsafe { flowbound_set_progress(solver.raw(), Some(relay::<F>), (&raw mut listener).cast()) });
    let answer = solver.solve();
    ok(unsafe { flowbound_set_progress(solver.raw(), None, null_mut()) });
    answer
}

fn on_another_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| scope.spawn(work).join().unwrap())
}

#[test]
fn progress_comes_on_the_calling_thread_and_brackets_the_answer() {
    let mut reports = Vec::new();
    solve_with_progress(&TRIANGLE.solver(), |progress| reports.push((thread::current().id(), *progress)));
    assert!(
        reports.iter().all(|(id, progress)| *id == thread::current().id() && progress.stage != Stage::Other)
    );
    let (_, last) = reports.last().unwrap();
    assert!(last.round > 0 && last.value > 0.0 && last.value < 35.0 + 1e-6, "{last:?}");
    assert_close(&[last.bound, last.gap], &[35.0, 1.0 - last.value / 35.0]);
}

#[test]
fn another_thread_cancels_a_running_solve_and_later_ones_until_a_reset() {
    let solver = TRIANGLE.solver();
    let cancel = |_: &Progress| ok(on_another_thread(|| unsafe { flowbound_cancel(solver.raw()) }));
    let answer = solve_with_progress(&solver, cancel);
    assert_eq!((answer.status, answer.stop), (Status::Feasible, Stop::Cancelled));
    assert!(answer.value < answer.bound);
    assert_eq!(solver.solve().stop, Stop::Cancelled);
    ok(unsafe { flowbound_reset_cancel(solver.raw()) });
    assert_eq!(solver.solve().status, Status::Optimal);
}

#[test]
fn a_call_that_overlaps_a_solve_is_busy() {
    let solver = TRIANGLE.solver();
    let mut codes = Vec::new();
    let answer = solve_with_progress(&solver, |_| {
        codes.push(unsafe { flowbound_solve(solver.raw(), &mut null_mut()) });
        codes.push(on_another_thread(|| solver.set_capacities(&[0], &[0.0])));
    });
    codes.dedup();
    assert_eq!(codes, [Code::Busy]);
    assert_close(&[answer.value], &[35.0]);
}

#[test]
fn independent_solvers_run_at_once() {
    let value = |direct| Triangle { capacity: [direct, 20.0, 25.0], ..TRIANGLE }.solver().solve().value;
    let values = thread::scope(|scope| {
        [1.0, 2.0, 3.0, 4.0]
            .map(|direct| scope.spawn(move || value(direct)))
            .map(|solve| solve.join().unwrap())
    });
    assert_close(&values, &[26.0, 27.0, 28.0, 29.0]);
}

#[test]
fn the_last_error_belongs_to_its_thread() {
    assert_eq!(unsafe { flowbound_cancel(null_mut()) }, Code::BadPointer);
    assert_eq!(on_another_thread(|| text(flowbound_last_error())), "");
    assert_eq!(text(flowbound_last_error()), "solver is NULL");
}
