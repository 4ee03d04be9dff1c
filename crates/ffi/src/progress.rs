//! What a running solve reports, and to whom.

use std::ffi::c_void;

use flowbound::failures::StudyProgress;

use crate::owned::known;

/// What a solve is busy with.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Something not listed here.
    Other = 0,
    /// Looking for any flow that meets the required rates.
    Feasibility = 1,
    /// The first-order method: moving traffic and link prices towards each other, with no LP.
    WarmUp = 2,
    /// Solving the master LP.
    Master = 3,
    /// Testing levels of the worst-off demand.
    Levels = 4,
    /// Branching on delay caps.
    Branching = 5,
    /// Choosing the most sensible of the best flows.
    Polishing = 6,
    /// Trying failures. `round` counts those that are done.
    Failures = 7,
}

/// The state of a solve after a round of pricing. A figure that is not known yet is NaN.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// What the solve is busy with.
    pub stage: Stage,
    /// Rounds so far.
    pub round: u64,
    /// Time since the solve began.
    pub seconds: f64,
    /// The best value so far; in the PASS family, that of the relaxation.
    pub value: f64,
    /// The best proved bound so far.
    pub bound: f64,
    /// The relative distance between the two.
    pub gap: f64,
    /// In a study of failures, how many are to be tried; otherwise 0.
    pub case_count: u64,
}

/// Hears of each round, on the thread that called `flowbound_solve` or `flowbound_failures`. `progress`
/// lasts until it returns, and it must return: no exception or longjmp may leave it. To stop the solve,
/// call `flowbound_cancel`.
pub type ProgressCallback = Option<unsafe extern "C" fn(progress: *const Progress, context: *mut c_void)>;

#[derive(Default)]
pub(crate) struct Listener {
    pub(crate) callback: ProgressCallback,
    pub(crate) context: *mut c_void,
}

impl Listener {
    pub(crate) fn report(&self, progress: &flowbound::Progress) {
        let stage = match progress.stage {
            flowbound::Stage::Feasibility => Stage::Feasibility,
            flowbound::Stage::WarmUp => Stage::WarmUp,
            flowbound::Stage::Master => Stage::Master,
            flowbound::Stage::Levels => Stage::Levels,
            flowbound::Stage::Branching => Stage::Branching,
            flowbound::Stage::Polishing => Stage::Polishing,
            _ => Stage::Other,
        };
        let [value, bound, gap] = [progress.value, progress.bound, progress.gap].map(known);
        let (round, seconds) = (progress.round, progress.seconds);
        self.tell(&Progress { stage, round, seconds, value, bound, gap, case_count: 0 });
    }

    pub(crate) fn report_study(&self, progress: &StudyProgress) {
        let (round, case_count, seconds) = (progress.done as u64, progress.cases as u64, progress.seconds);
        let [value, bound, gap] = [f64::NAN; 3];
        self.tell(&Progress { stage: Stage::Failures, round, seconds, value, bound, gap, case_count });
    }

    fn tell(&self, progress: &Progress) {
        if let Some(callback) = self.callback {
            // SAFETY: whoever set the callback vouched for it and its context.
            unsafe { callback(progress, self.context) }
        }
    }
}
