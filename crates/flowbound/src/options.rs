//! How to solve.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use flowbound_colgen::{Interrupt, Params, Settings, Strategy};

use crate::{Algorithm, Error, Stop};

/// The share of each demand that PASS drops in the paper's experiments.
const DEFAULT_EPSILON: f64 = 0.03;
/// Finer than any traffic forecast.
const DEFAULT_GAP: f64 = 1e-4;
/// Each thread keeps a table the size of the network, and pricing gains nothing from more.
const MAX_THREADS: usize = 256;

/// Cancels solves from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every solve that has this token return its best flow so far, until [`reset`](Self::reset).
    /// It only sets a flag, so a signal handler may call it.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets later solves run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether the token is cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The settings of a solve.
///
/// ```
/// use flowbound::{Algorithm, Options};
///
/// let options = Options::new().with_algorithm(Algorithm::Pass).with_epsilon(0.05).with_gap(1e-3);
/// assert!(options.validate().is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    algorithm: Algorithm,
    epsilon: f64,
    gap: f64,
    time_limit: Option<Duration>,
    /// When the time limit began, where several solves share it.
    shared_start: Option<Instant>,
    threads: usize,
    prescale: bool,
    strategy: Strategy,
    cancel: CancelToken,
    params: Tuning,
}

/// The engine's parameters, which are no business of a caller's debug output.
#[derive(Clone, Default)]
struct Tuning(Arc<Params>);

impl std::fmt::Debug for Tuning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("..")
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            epsilon: DEFAULT_EPSILON,
            gap: DEFAULT_GAP,
            time_limit: None,
            shared_start: None,
            threads: 0,
            prescale: false,
            strategy: Strategy::default(),
            cancel: CancelToken::new(),
            params: Tuning::default(),
        }
    }
}

impl Options {
    /// [`Algorithm::Exact`] to a gap of 1e-4, on every core, with no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the share of each demand that PASS drops, between 0 and 1. The default is 0.03.
    #[must_use]
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets the relative gap to prove, from 0 to below 1. In the PASS family it applies to the
    /// relaxation. A gap of 1e-8 counts as closed in any case.
    #[must_use]
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// Returns the best flow so far once this much time has passed.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets how many threads may work, the caller's included; 0 is one per core. The answer is the same
    /// on any number.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// For [`Algorithm::Pass`]: first divides the rates by 1 − epsilon and multiplies the delay limits by
    /// epsilon, so that the trimmed flow meets the original limits.
    #[must_use]
    pub fn with_prescale(self, prescale: bool) -> Self {
        Self { prescale, ..self }
    }

    /// Overrides the choice between the first-order method and the master LP.
    #[must_use]
    pub fn with_strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Returns the best flow so far once `token` is cancelled.
    #[must_use]
    pub fn with_cancel(self, token: CancelToken) -> Self {
        Self { cancel: token, ..self }
    }

    /// Sets one of the engine's tuning parameters, for Flowbound's own benchmarks. This is not public API.
    #[doc(hidden)]
    pub fn with_param(mut self, assignment: &str) -> Result<Self, Error> {
        Arc::make_mut(&mut self.params.0).set(assignment).map_err(Error::Options)?;
        Ok(self)
    }

    /// The algorithm.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The share of each demand that PASS drops.
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// The relative gap to prove.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// Checks the settings, as every solve does.
    ///
    /// # Errors
    /// [`Error::Options`], naming the setting.
    pub fn validate(&self) -> Result<(), Error> {
        let fault = if !(self.epsilon > 0.0 && self.epsilon < 1.0) {
            format!("epsilon is {}; give a number between 0 and 1, such as {DEFAULT_EPSILON}", self.epsilon)
        } else if !(0.0..1.0).contains(&self.gap) {
            format!("the gap is {}; give a number from 0 to below 1, such as {DEFAULT_GAP:e}", self.gap)
        } else if self.prescale && self.algorithm != Algorithm::Pass {
            format!("pre-scaling is for the algorithm pass, not {}", self.algorithm)
        } else {
            return Ok(());
        };
        Err(Error::Options(fault))
    }

    pub(crate) fn prescales(&self) -> bool {
        self.prescale
    }

    /// The same options, for solves that share one time limit from `started`.
    pub(crate) fn until_deadline(&self, started: Instant) -> Self {
        Self { shared_start: Some(started), ..self.clone() }
    }

    /// Why no more solves should begin, if they should not.
    pub(crate) fn interruption(&self) -> Option<Stop> {
        self.interrupt(Instant::now()).requested()
    }

    pub(crate) fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        if self.threads == 0 { cores() } else { self.threads }.min(MAX_THREADS)
    }

    fn interrupt(&self, started: Instant) -> Interrupt<'_> {
        let deadline =
            self.time_limit.and_then(|limit| self.shared_start.unwrap_or(started).checked_add(limit));
        Interrupt { deadline, cancelled: Some(&self.cancel.0) }
    }

    pub(crate) fn settings(&self, started: Instant) -> Settings<'_> {
        Settings {
            params: &self.params.0,
            gap: self.gap,
            threads: self.thread_count(),
            strategy: self.strategy,
            interrupt: self.interrupt(started),
            started,
        }
    }
}
