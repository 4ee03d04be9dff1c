//! How the caller wants a problem solved, and what follows from that.

use std::time::Instant;

use flowbound_model::measure::GapScale;
use flowbound_model::{Problem, keywords};

use super::interrupt::Interrupt;
use super::termination::Termination;
use crate::params::Params;
use crate::tolerance::FINEST_GAP;

/// Which method turns paths into flows and link prices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// [`Master`](Self::Master) on small problems, [`WarmUp`](Self::WarmUp) on the rest.
    #[default]
    Auto,
    /// The master LP alone, to an optimal vertex whatever gap was asked for.
    Master,
    /// The first-order method, an augmented Lagrangian, to the gap asked for. The master LP helps only if
    /// the measured gap stops shrinking.
    WarmUp,
}

keywords!(Strategy as "method" {
    Auto => "auto",
    Master => "lp",
    WarmUp => "first-order",
});

/// How to solve.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// The relative gap to prove.
    pub gap: f64,
    /// At least 1.
    pub threads: usize,
    /// Which method to use.
    pub strategy: Strategy,
    /// The tuning.
    pub params: &'a Params,
    /// When to stop early.
    pub interrupt: Interrupt<'a>,
    /// When the solve began.
    pub started: Instant,
}

impl Settings<'_> {
    /// Whether `problem` goes to the LP first, so that its ties and second stages are settled exactly.
    pub fn prefers_lp(&self, problem: &Problem) -> bool {
        Policy::new(problem, self).prefers_lp
    }
}

/// The settings, resolved for one problem.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// The gap that is pursued.
    pub gap: f64,
    /// The gap that is enough where that proves hard to reach.
    pub gap_asked: f64,
    /// How the problem's gaps are measured.
    pub scale: GapScale,
    /// Whether the LP goes first, and answers are exact.
    pub prefers_lp: bool,
    /// Whether the first-order method may be used.
    pub allows_first_order: bool,
    /// Whether LPs and exact pricing may be used freely: they are cheap, or the caller asked for them.
    pub is_small: bool,
}

impl Policy {
    pub fn new(problem: &Problem, Settings { gap, strategy, params, .. }: &Settings<'_>) -> Self {
        let (demands, links) = (problem.demands().len(), problem.links().len());
        let is_small =
            links <= params.control.small_network && demands * links <= params.control.small_problem;
        let prefers_lp = *strategy == Strategy::Master || (*strategy == Strategy::Auto && is_small);
        Self {
            gap: if prefers_lp { FINEST_GAP } else { gap.max(FINEST_GAP) },
            gap_asked: *gap,
            scale: GapScale::of(problem),
            prefers_lp,
            allows_first_order: *strategy != Strategy::Master,
            is_small: is_small || prefers_lp,
        }
    }

    /// The termination criteria of the problem's own objective.
    pub fn termination(&self) -> Termination {
        Termination { scale: self.scale, ..Termination::gap(self.gap) }
    }
}
