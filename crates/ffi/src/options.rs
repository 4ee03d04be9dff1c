//! One function for each option, so that adding an option changes no layout.

use std::ffi::c_int;
use std::time::Duration;

use flowbound::{Options, Strategy};

use crate::error::{Code, Fault};
use crate::input;
use crate::solver::{Solver, call};

/// What to optimise. Under those that maximise, a demand carries between its `min_rate` and its
/// `rate`. The others fix its traffic at its `min_rate`, or at its `rate` where it has no `min_rate`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Maximise the sum of weight x utility. The default.
    Throughput = 0,
    /// Maximise the least weight x utility.
    WorstThroughput = 1,
    /// Minimise the sum of weight x penalty.
    Delay = 2,
    /// Minimise the greatest weight x penalty.
    WorstDelay = 3,
    /// Minimise the greatest load / capacity, which may exceed 1.
    Congestion = 4,
    /// Minimise the sum of rate x delay over all paths: a least-cost flow.
    TotalDelay = 5,
    /// Maximise the least rate / weight, then the next least, and so on. The value is the least.
    MaxMin = 6,
}

/// How a flow is found.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Optimises over all paths within the delay limits, and never breaks a limit. The default.
    Exact = 0,
    /// Limits average delay, then drops the slowest share epsilon of each demand.
    Pass = 1,
    /// Limits average delay, then drops every path that is too slow. It may miss a `min_rate`.
    PassM = 2,
    /// Limits average delay and keeps the whole flow. It may break a `max_delay`.
    PassT = 3,
    /// Takes demands in order, each on the fastest paths with room. It may miss a `min_rate`.
    Greedy = 4,
}

/// Which method `FLOWBOUND_ALGORITHM_EXACT` and the PASS family optimise by.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The LP on small problems, and the first-order method on the rest. The default.
    Auto = 0,
    /// The LP alone, to an optimal vertex whatever gap was asked for.
    Lp = 1,
    /// The first-order method, to the gap asked for. The LP helps only if the gap stops shrinking.
    FirstOrder = 2,
}

const OBJECTIVES: [(Objective, flowbound::Objective); 7] = [
    (Objective::Throughput, flowbound::Objective::Throughput),
    (Objective::WorstThroughput, flowbound::Objective::WorstThroughput),
    (Objective::Delay, flowbound::Objective::Delay),
    (Objective::WorstDelay, flowbound::Objective::WorstDelay),
    (Objective::Congestion, flowbound::Objective::Congestion),
    (Objective::TotalDelay, flowbound::Objective::TotalDelay),
    (Objective::MaxMin, flowbound::Objective::MaxMin),
];

const METHODS: [(c_int, Strategy); 3] = [
    (Method::Auto as c_int, Strategy::Auto),
    (Method::Lp as c_int, Strategy::Master),
    (Method::FirstOrder as c_int, Strategy::WarmUp),
];

const ALGORITHMS: [(c_int, flowbound::Algorithm); 5] = [
    (Algorithm::Exact as c_int, flowbound::Algorithm::Exact),
    (Algorithm::Pass as c_int, flowbound::Algorithm::Pass),
    (Algorithm::PassM as c_int, flowbound::Algorithm::PassM),
    (Algorithm::PassT as c_int, flowbound::Algorithm::PassT),
    (Algorithm::Greedy as c_int, flowbound::Algorithm::Greedy),
];

pub(crate) fn objective(objective: flowbound::Objective) -> Objective {
    OBJECTIVES.iter().find(|pair| pair.1 == objective).map_or(Objective::Throughput, |pair| pair.0)
}

/// # Safety
/// As for [`call`].
unsafe fn set(solver: *mut Solver, change: impl FnOnce(Options) -> Result<Options, Fault>) -> Code {
    // SAFETY: the caller's promise.
    unsafe {
        call(solver, |state| {
            let options = change(state.options.clone())?;
            // Whether pre-scaling suits the algorithm waits for the solve, so that any order of calls works.
            options.clone().with_prescale(false).validate()?;
            state.solver.set_options(options.clone());
            state.options = options;
            Ok(())
        })
    }
}

/// Sets what to optimise: a `flowbound_objective`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_objective(solver: *mut Solver, objective: c_int) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        call(solver, |state| {
            let choices = OBJECTIVES.map(|(value, objective)| (value as c_int, objective));
            let objective = input::choice("flowbound_objective", objective, choices)?;
            state.solver.problem_mut().set_objective(objective);
            Ok(())
        })
    }
}

/// Sets the algorithm: a `flowbound_algorithm`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_algorithm(solver: *mut Solver, algorithm: c_int) -> Code {
    let algorithm = || input::choice("flowbound_algorithm", algorithm, ALGORITHMS);
    // SAFETY: the header's rules.
    unsafe { set(solver, |options| Ok(options.with_algorithm(algorithm()?))) }
}

/// Sets the method: a `flowbound_method`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_method(solver: *mut Solver, method: c_int) -> Code {
    let method = || input::choice("flowbound_method", method, METHODS);
    // SAFETY: the header's rules.
    unsafe { set(solver, |options| Ok(options.with_strategy(method()?))) }
}

/// Sets the relative gap to prove, from 0 to below 1. In the PASS family it applies to the
/// relaxation. The default is 1e-4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_gap(solver: *mut Solver, gap: f64) -> Code {
    // SAFETY: the header's rules.
    unsafe { set(solver, |options| Ok(options.with_gap(gap))) }
}

/// Sets the share of each demand that PASS drops, between 0 and 1. The default is 0.03.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_epsilon(solver: *mut Solver, epsilon: f64) -> Code {
    // SAFETY: the header's rules.
    unsafe { set(solver, |options| Ok(options.with_epsilon(epsilon))) }
}

/// Unless `prescale` is 0, the default, PASS first tightens the limits so that its trimmed flow meets
/// the original ones. A solve with another algorithm then fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_prescale(solver: *mut Solver, prescale: c_int) -> Code {
    // SAFETY: the header's rules.
    unsafe { set(solver, |options| Ok(options.with_prescale(prescale != 0))) }
}

/// Makes each solve return its best flow so far after this many seconds. The default is INFINITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_time_limit(solver: *mut Solver, seconds: f64) -> Code {
    let change = |options: Options| {
        if seconds >= 0.0 {
            Ok(options.with_time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
        } else {
            Err(Fault::new(Code::BadValue, format!("the time limit is {seconds}; give 0 or more seconds")))
        }
    };
    // SAFETY: the header's rules.
    unsafe { set(solver, change) }
}

/// Sets how many threads a solve may use, the caller's included. The default, 0, is one for each
/// core. The answer is the same on any number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_set_threads(solver: *mut Solver, threads: c_int) -> Code {
    let change = |options: Options| match usize::try_from(threads) {
        Ok(threads) => Ok(options.with_threads(threads)),
        Err(_) => Err(Fault::new(Code::BadValue, format!("threads is {threads}; give 0 or more"))),
    };
    // SAFETY: the header's rules.
    unsafe { set(solver, change) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_objective_algorithm_and_method_has_a_c_value() {
        assert_eq!(OBJECTIVES.map(|(_, objective)| objective), flowbound::Objective::ALL);
        assert_eq!(ALGORITHMS.map(|(_, algorithm)| algorithm), flowbound::Algorithm::ALL);
        assert_eq!(METHODS.map(|(_, method)| method), Strategy::ALL);
    }
}
