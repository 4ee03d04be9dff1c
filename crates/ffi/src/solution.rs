//! A solution as flat arrays that C reads in place.

use std::ffi::c_char;

use crate::error::Fault;
use crate::input;
use crate::owned::{Arrays, Backed, flowbound_free, hand_over, known};

/// What is known about the answer.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Stopped with no flow.
    Unknown = 0,
    /// Every limit is met and the gap is closed.
    Optimal = 1,
    /// Every limit is met and the gap is open.
    Feasible = 2,
    /// The flow breaks a `min_rate` or a `max_delay`, as the PASS family and greedy may.
    Relaxed = 3,
    /// Proved: no flow meets the limits.
    Infeasible = 4,
}

/// Why the solve stopped.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The algorithm ran to its end.
    Finished = 0,
    /// The time limit struck.
    TimeLimit = 1,
    /// `flowbound_cancel` was called.
    Cancelled = 2,
    /// The fixed amount of branching or path search ran out.
    WorkLimit = 3,
    /// The LP solver failed, or rounding error kept the gap open.
    Stalled = 4,
}

/// A flow, with what is proved about it. It is for reading only. A figure that is not known is NaN,
/// and no pointer is NULL. With no flow there are no paths, and every rate and load is 0.
#[repr(C)]
#[derive(Debug)]
pub struct Solution {
    /// What is known about the answer.
    pub status: Status,
    /// Why the solve stopped.
    pub stop: Stop,
    /// Why there is no flow, naming the demands or links at fault; otherwise "".
    pub reason: *const c_char,
    /// Anything else that a person should know, one note a line; otherwise "".
    pub notes: *const c_char,
    /// The flow's objective, with maximum delays.
    pub value: f64,
    /// Proved: no flow that meets every limit is better. With classes, each has its own instead.
    pub bound: f64,
    /// The relative distance between `value` and `bound`; with classes, the widest of their gaps.
    pub gap: f64,
    /// PASS family: the objective of the average-delay flow, before trimming.
    pub relaxation: f64,
    /// PASS family: each demand carries at least this times its required rate.
    pub rate_factor: f64,
    /// PASS family: no path is slower than this times its demand's limit.
    pub delay_factor: f64,
    /// PASS family: the value is no worse than this times the optimum, up to the relaxation's gap.
    pub objective_factor: f64,
    /// Wall-clock time of the solve.
    pub seconds: f64,
    /// The number of demands.
    pub demand_count: usize,
    /// For each demand, the traffic carried.
    pub demand_rate: *const f64,
    /// For each demand, its slowest path's delay; 0 with no path.
    pub demand_max_delay: *const f64,
    /// `demand_count` + 1 entries. Demand d has the paths from `demand_first_path[d]` to just before
    /// `demand_first_path[d + 1]`, fastest first.
    pub demand_first_path: *const usize,
    /// The number of paths, over all demands.
    pub path_count: usize,
    /// For each path, the traffic on it.
    pub path_rate: *const f64,
    /// For each path, its delay.
    pub path_delay: *const f64,
    /// `path_count` + 1 entries. Path p has the hops from `path_first_hop[p]` to just before
    /// `path_first_hop[p + 1]`, from its source to its destination.
    pub path_first_hop: *const usize,
    /// For each hop, its link.
    pub hop_link: *const u32,
    /// The number of links.
    pub link_count: usize,
    /// For each link, the traffic on it.
    pub link_load: *const f64,
    /// For each link, the most that room for one more Mbit/s can be worth; never negative.
    pub link_price: *const f64,
    /// For each path, how many of the steps of `flowbound_set_split_steps` it carries; 0 without them.
    pub path_steps: *const u32,
    /// Where `bound`, or infeasibility, rests on branching: the bound that the link prices prove alone.
    pub price_bound: f64,
    /// The number of classes, first served first. It is 0 unless there is a flow, the objective
    /// maximises, and the demands have several priorities.
    pub class_count: usize,
    /// For each class, the priority of its demands.
    pub class_priority: *const u32,
    /// For each class, the objective over its demands alone.
    pub class_value: *const f64,
    /// For each class, proved: no flow that meets every limit, and serves each earlier class as well as
    /// this one does, is better for it.
    pub class_bound: *const f64,
    /// For each class, the relative distance between its value and its bound.
    pub class_gap: *const f64,
    /// For each class, what `price_bound` is to `bound`.
    pub class_price_bound: *const f64,
}

/// What C has a pointer to. The view comes first, so that both have one address.
#[repr(C)]
struct Whole {
    view: Backed<Solution>,
    /// With the certificate, which files and `verify` need.
    original: flowbound::Solution,
}

impl Whole {
    fn new(original: flowbound::Solution) -> Self {
        Self { view: Backed::new(|arrays| Solution::of(&original, arrays)), original }
    }
}

impl Solution {
    pub(crate) fn hand_over(found: flowbound::Solution) -> *mut Self {
        hand_over(Whole::new(found)).cast()
    }

    /// A solution that is freed with `arrays`.
    pub(crate) fn keep(found: flowbound::Solution, arrays: &mut Arrays) -> *const Self {
        arrays.keep([Whole::new(found)]).cast()
    }

    /// # Safety
    /// `pointer` is null, misaligned, or a solution that the library made and that outlives the call.
    pub(crate) unsafe fn original<'call>(
        name: &str,
        pointer: *const Self,
    ) -> Result<&'call flowbound::Solution, Fault> {
        // SAFETY: the caller's promise; every solution is the start of a `Whole`.
        Ok(&unsafe { input::handle(name, pointer.cast::<Whole>()) }?.original)
    }

    fn of(found: &flowbound::Solution, arrays: &mut Arrays) -> Self {
        let guarantee = found.guarantee.clone().unwrap_or_default();
        let paths = || found.demands.iter().flat_map(|routing| &routing.paths);
        Self {
            status: status(found.status),
            stop: stop(found.stop),
            reason: arrays.keep_text(found.reason.as_deref().unwrap_or_default()),
            notes: arrays.keep_text(&[found.notes.as_slice(), &guarantee.notes].concat().join("\n")),
            value: known(found.value),
            bound: known(found.bound),
            gap: known(found.gap),
            relaxation: known(found.relaxation),
            rate_factor: known(guarantee.rate_factor),
            delay_factor: known(guarantee.delay_factor),
            objective_factor: known(guarantee.objective_factor),
            seconds: found.stats.seconds,
            demand_count: found.demands.len(),
            demand_rate: arrays.keep(found.demands.iter().map(|routing| routing.rate)),
            demand_max_delay: arrays.keep(found.demands.iter().map(|routing| routing.max_delay)),
            demand_first_path: arrays.keep_offsets(found.demands.iter().map(|routing| routing.paths.len())),
            path_count: paths().count(),
            path_rate: arrays.keep(paths().map(|path| path.rate)),
            path_delay: arrays.keep(paths().map(|path| path.delay)),
            path_first_hop: arrays.keep_offsets(paths().map(|path| path.links.len())),
            hop_link: arrays.keep(paths().flat_map(|path| &path.links).map(|link| link.index() as u32)),
            link_count: found.links.len(),
            link_load: arrays.keep(found.links.iter().map(|link| link.load)),
            link_price: arrays.keep(found.links.iter().map(|link| link.price)),
            path_steps: arrays.keep(paths().map(|path| path.steps.unwrap_or(0))),
            price_bound: known(found.price_bound),
            class_count: found.classes.len(),
            class_priority: arrays.keep(found.classes.iter().map(|class| class.priority)),
            class_value: arrays.keep(found.classes.iter().map(|class| class.value)),
            class_bound: arrays.keep_figures(found.classes.iter().map(|class| class.bound)),
            class_gap: arrays.keep_figures(found.classes.iter().map(|class| class.gap)),
            class_price_bound: arrays.keep_figures(found.classes.iter().map(|class| class.price_bound)),
        }
    }
}

pub(crate) fn status(status: flowbound::Status) -> Status {
    match status {
        flowbound::Status::Optimal => Status::Optimal,
        flowbound::Status::Feasible => Status::Feasible,
        flowbound::Status::Relaxed => Status::Relaxed,
        flowbound::Status::Infeasible => Status::Infeasible,
        _ => Status::Unknown,
    }
}

pub(crate) fn stop(stop: flowbound::Stop) -> Stop {
    match stop {
        flowbound::Stop::Finished => Stop::Finished,
        flowbound::Stop::TimeLimit => Stop::TimeLimit,
        flowbound::Stop::Cancelled => Stop::Cancelled,
        flowbound::Stop::WorkLimit => Stop::WorkLimit,
        _ => Stop::Stalled,
    }
}

/// `flowbound_free`, for a solution alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_solution_free(solution: *mut Solution) {
    // SAFETY: the header's rules.
    unsafe { flowbound_free(solution.cast()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_status_and_stop_has_a_c_value_of_its_own() {
        for &it in flowbound::Status::ALL {
            assert_eq!(format!("{:?}", status(it)), format!("{it:?}"));
        }
        for &it in flowbound::Stop::ALL {
            assert_eq!(format!("{:?}", stop(it)), format!("{it:?}"));
        }
    }
}
