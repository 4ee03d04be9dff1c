//! Runs long work on a thread of its own, while the caller's thread stays free to hear Ctrl-C.
//!
//! Python handles signals only on its main thread, and only when asked, and a round can take many seconds.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use flowbound::{CancelToken, Options};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::columns::Dict;
use crate::errors;
use crate::given::{self, Given, Taken};

/// How often signals and cancellation are looked for. Work that ends is noticed at once.
const POLL: Duration = Duration::from_millis(50);
/// What a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// What the work returned, and the exception that cut it short, if one did.
pub type Ended<T> = (T, Option<Py<PyBaseException>>);

/// Progress that can be shown to Python.
pub trait Report: Send {
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>>;
}

/// The options of some work, and who watches it.
pub struct Supervisor {
    options: Options,
    /// That of the options, for work that shares it between solves.
    pub time_limit: Duration,
    /// Takes the fields of a [`Report`] as keywords.
    progress: Option<Py<PyAny>>,
    /// Like a `threading.Event`.
    cancel: Option<Py<PyAny>>,
}

impl Supervisor {
    pub fn new(keywords: &Dict<'_>) -> PyResult<Self> {
        let unset = Self { options: Options::new(), time_limit: Duration::MAX, progress: None, cancel: None };
        let supervisor = given::apply(unset, keywords, Self::with)?;
        supervisor.options.validate().map_err(errors::solving)?;
        Ok(supervisor)
    }

    fn with(mut self, given: &Given<'_, '_>) -> Taken<Self> {
        let options = self.options.clone();
        let seconds = || match given.number()? {
            seconds if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
            _ => Err(given.refusal("seconds, from 0")),
        };
        match given.name {
            "algorithm" => self.options = options.with_algorithm(given.keyword()?),
            "epsilon" => self.options = options.with_epsilon(given.number()?),
            "gap" => self.options = options.with_gap(given.number()?),
            "time_limit" => {
                self.time_limit = seconds()?;
                self.options = options.with_time_limit(self.time_limit);
            }
            "threads" => self.options = options.with_threads(given.whole()?),
            "prescale" => self.options = options.with_prescale(given.flag()?),
            "method" => self.options = options.with_strategy(given.keyword()?),
            "progress" => self.progress = Some(given.value.clone().unbind()),
            "cancel" if given.value.hasattr("is_set").unwrap_or(false) => {
                self.cancel = Some(given.value.clone().unbind());
            }
            "cancel" => return Err(given.refusal("a threading.Event")),
            _ => return Err(given.unknown()),
        }
        Ok(self)
    }

    /// Runs `work` without the interpreter lock. It waits while its reports are shown, on this thread.
    pub fn run<T: Send, R: Report>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Options, &mut dyn FnMut(R)) -> PyResult<T> + Send,
    ) -> PyResult<Ended<T>> {
        let token = CancelToken::new();
        let options = self.options.clone().with_cancel(token.clone());
        self.attend(py, None::<R>, &token)?;
        let (outcome, raised) = py.detach(|| {
            thread::scope(|scope| {
                let (sender, reports) = mpsc::channel();
                let mut report = move |report| {
                    if self.progress.is_some() {
                        let (receipt, shown) = mpsc::channel::<()>();
                        sender.send((report, receipt)).ok();
                        shown.recv().ok();
                    }
                };
                let worker = thread::Builder::new().name("flowbound".into()).stack_size(STACK_BYTES);
                let worker =
                    worker.spawn_scoped(scope, move || errors::guarded(|| work(options, &mut report)))?;
                let raised = self.watch(&reports, &token);
                PyResult::Ok((worker.join().expect("a panic of the work is caught"), raised))
            })
        })?;
        match (outcome, raised) {
            (Ok(value), raised) => Ok((value, raised.map(|raised| raised.into_value(py)))),
            (Err(error), raised) => Err(raised.unwrap_or(error)),
        }
    }

    /// Returns when the work has ended. The first exception cancels it.
    fn watch<R: Report>(
        &self,
        reports: &mpsc::Receiver<(R, mpsc::Sender<()>)>,
        token: &CancelToken,
    ) -> Option<PyErr> {
        let mut raised = None;
        loop {
            // The work goes on once its receipt is dropped.
            let (report, _receipt) = match reports.recv_timeout(POLL) {
                Ok(sent) => Some(sent).unzip(),
                Err(RecvTimeoutError::Timeout) => (None, None),
                Err(RecvTimeoutError::Disconnected) => return raised,
            };
            if raised.is_none() {
                raised =
                    Python::attach(|py| self.attend(py, report, token)).inspect_err(|_| token.cancel()).err();
            }
        }
    }

    fn attend(&self, py: Python<'_>, report: Option<impl Report>, token: &CancelToken) -> PyResult<()> {
        py.check_signals()?;
        if let Some((progress, report)) = self.progress.as_ref().zip(report) {
            progress.call(py, (), Some(&report.fields(py)?))?;
        }
        if let Some(event) = &self.cancel
            && event.call_method0(py, "is_set")?.is_truthy(py)?
        {
            token.cancel();
        }
        Ok(())
    }
}
