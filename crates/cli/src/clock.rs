//! The time limit, which covers the whole process: reading, solving and writing.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::exit::{Exit, Failure, Result};

/// Reading may overrun the limit by this much, so that a tiny limit still ends in a solution file.
const READING_GRACE: Duration = Duration::from_millis(700);

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    started: Instant,
    limit: Option<Duration>,
}

impl Clock {
    pub fn start() -> Self {
        Self { started: Instant::now(), limit: None }
    }

    pub fn with_limit(self, limit: Option<Duration>) -> Self {
        Self { limit, ..self }
    }

    /// The time left; `None` with no limit.
    pub fn left(self) -> Option<Duration> {
        self.limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    pub fn elapsed(self) -> Duration {
        self.started.elapsed()
    }

    pub fn has_run_out(self) -> bool {
        self.left() == Some(Duration::ZERO)
    }

    /// Keeps `time` back for the output, but leaves the solve at least half of what is left.
    pub fn reserving(self, time: Duration) -> Self {
        Self { limit: self.limit.zip(self.left()).map(|(limit, left)| limit - time.min(left / 2)), ..self }
    }

    /// Runs `read`, and gives up on it if time runs out: a pipe can stall for ever.
    pub fn watch_reading<T: Send + 'static>(
        self,
        read: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let Some(left) = self.left() else { return read() };
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new()
            .spawn(move || sender.send(read()).ok())
            .map_err(|error| Failure::fault(format_args!("cannot start a thread: {error}")))?;
        receiver.recv_timeout(left.saturating_add(READING_GRACE)).map_err(|error| match error {
            RecvTimeoutError::Timeout => Failure::new(
                Exit::NoFlow,
                "the time limit struck while reading the input; raise --time-limit",
            ),
            RecvTimeoutError::Disconnected => Failure::fault("reading failed, which is a bug in Flowbound"),
        })?
    }
}
