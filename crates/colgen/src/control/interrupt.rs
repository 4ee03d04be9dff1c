//! Stopping a solve early.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use flowbound_model::Stop;

/// Tells a solve to stop early. Every long loop asks it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interrupt<'a> {
    /// When time is up.
    pub deadline: Option<Instant>,
    /// Set from any thread to cancel.
    pub cancelled: Option<&'a AtomicBool>,
}

impl Interrupt<'_> {
    /// An error if the solve must stop now.
    pub fn check(&self) -> Result<(), Stop> {
        self.requested().map_or(Ok(()), Err)
    }

    /// Why the solve must stop now, if it must.
    pub fn requested(&self) -> Option<Stop> {
        if self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Some(Stop::Cancelled)
        } else {
            self.deadline.filter(|deadline| Instant::now() >= *deadline).map(|_| Stop::TimeLimit)
        }
    }
}
