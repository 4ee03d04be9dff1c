//! How the caller wants a problem solved.

use std::time::Instant;

use crate::control::interrupt::Interrupt;
use crate::task::DelayRule;

/// How the engine finds prices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// [`Master`](Self::Master) on small problems, [`WarmUp`](Self::WarmUp) on the rest.
    #[default]
    Auto,
    /// The master LP alone, to an optimal vertex whatever gap was asked for.
    Master,
    /// The warm-up to the gap asked for, and the master LP only if that stalls.
    WarmUp,
}

/// How to solve.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// What the delay limits apply to.
    pub rule: DelayRule,
    /// The relative gap to prove.
    pub gap: f64,
    /// At least 1.
    pub threads: usize,
    /// How to find prices.
    pub strategy: Strategy,
    /// When to stop early.
    pub interrupt: Interrupt<'a>,
    /// When the solve began.
    pub started: Instant,
}
