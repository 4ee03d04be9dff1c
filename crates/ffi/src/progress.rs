//! What a running solve reports, and to whom.

use std::ffi::c_void;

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
}

/// Hears of each round, on the thread that called `flowbound_solve`. `progress` lasts until it returns,
/// and it must return: no exception or longjmp may leave it. To stop the solve, call `flowbound_cancel`.
pub type ProgressCallback = Option<unsafe extern "C" fn(progress: *const Progress, context: *mut c_void)>;

#[derive(Default)]
pub(crate) struct Listener {
    pub(crate) callback: ProgressCallback,
    pub(crate) context: *mut c_void,
}

impl Listener {
    pub(crate) fn report(&self, progress: &flowbound::Progress) {
        let Some(callback) = self.callback else { return };
        let stage = match progress.stage {
            flowbound::Stage::Feasibility => Stage::Feasibility,
            flowbound::Stage::WarmUp => Stage::WarmUp,
            flowbound::Stage::Master => Stage::Master,
            flowbound::Stage::Levels => Stage::Levels,
            flowbound::Stage::Branching => Stage::Branching,
            flowbound::Stage::Polishing => Stage::Polishing,
            _ => Stage::Other,
        };
        let [value, bound, gap] =
            [progress.value, progress.bound, progress.gap].map(|it| it.unwrap_or(f64::NAN));
        let progress =
            Progress { stage, round: progress.round, seconds: progress.seconds, value, bound, gap };
        // SAFETY: whoever set the callback vouched for it and its context.
        unsafe { callback(&progress, self.context) }
    }
}
