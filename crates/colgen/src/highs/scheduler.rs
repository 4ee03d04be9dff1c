//! Runs HiGHS without troubling a host that uses the same copy of it.
//!
//! HiGHS gives a thread a task scheduler at its first run there, and from then on refuses any run on that
//! thread that asks for another number of threads. So ours must neither find the host's nor be left behind.
//! Resetting it will not do: we may have been called from a run of the host's, which is using it. Our runs
//! therefore go to a thread of their own, which lasts for the solve, since starting one costs a small LP's time.

use std::cell::Cell;
use std::ffi::c_void;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, JoinHandle};

use highs_sys as sys;

/// A model on loan to another thread.
struct Loan(*mut c_void);

// SAFETY: a model is tied to no thread between runs, and the lender waits for the borrower.
unsafe impl Send for Loan {}

struct Runner {
    loans: Sender<Loan>,
    returns: Receiver<()>,
    thread: JoinHandle<()>,
}

thread_local! {
    static RUNNER: Cell<Option<Runner>> = const { Cell::new(None) };
}

impl Runner {
    fn start() -> Option<Self> {
        let ((loans, borrowed), (done, returns)) = (channel(), channel());
        let serve = move || {
            for Loan(highs) in borrowed {
                // SAFETY: the promise made to `run`, which is waiting.
                unsafe { sys::Highs_run(highs) };
                done.send(()).ok();
            }
        };
        Some(Self { loans, returns, thread: Builder::new().name("flowbound-lp".into()).spawn(serve).ok()? })
    }
}

/// Runs a model on this thread's runner, or here if no thread can be had.
///
/// # Safety
/// `highs` is a live model that nothing else is using, and any thread may call its callback.
pub(super) unsafe fn run(highs: *mut c_void) {
    let is_lent = RUNNER.try_with(|kept| {
        let runner = kept.take().or_else(Runner::start)?;
        runner.loans.send(Loan(highs)).ok()?;
        runner.returns.recv().ok().map(|()| kept.set(Some(runner)))
    });
    if !matches!(is_lent, Ok(Some(()))) {
        // SAFETY: the caller's promise.
        unsafe { sys::Highs_run(highs) };
    }
}

/// Ends this thread's runner, if it has one, so that no thread outlives a solve.
pub fn dismiss_runner() {
    if let Ok(Some(Runner { loans, thread, .. })) = RUNNER.try_with(Cell::take) {
        drop(loans);
        thread.join().ok();
    }
}
