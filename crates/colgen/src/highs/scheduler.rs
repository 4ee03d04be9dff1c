//! Runs HiGHS without troubling a host that uses the same copy of it.
//!
//! HiGHS gives a thread a task scheduler at its first run there, and from then on refuses any run on that
//! thread that asks for another number of threads. So ours must neither find the host's nor be left behind.
//! Resetting it will not do: we may have been called from a run of the host's, which is using it.

use std::ffi::c_void;
use std::thread;

use highs_sys as sys;

/// A model on loan to another thread.
#[derive(Clone, Copy)]
struct Loan(*mut c_void);

// SAFETY: a model is tied to no thread between runs, and the lender waits for the borrower.
unsafe impl Send for Loan {}

impl Loan {
    /// # Safety
    /// As for [`run`].
    unsafe fn run(self) {
        // SAFETY: the caller's promise.
        unsafe { sys::Highs_run(self.0) };
    }
}

/// Runs a model on a thread of its own, whose scheduler ends with it, or here if no thread can be had.
///
/// # Safety
/// `highs` is a live model that nothing else is using, and any thread may call its callback.
pub(super) unsafe fn run(highs: *mut c_void) {
    let loan = Loan(highs);
    // SAFETY: the caller's promise, and one thread alone gets to run it.
    let run = move || unsafe { loan.run() };
    match thread::Builder::new().name("flowbound-lp".into()).spawn(run) {
        Ok(borrower) => drop(borrower.join()),
        Err(_) => run(),
    }
}
