//! Utilities and penalties, each as a kind and a list of parameters.

use std::ffi::c_int;
use std::sync::Arc;

use flowbound::Demand;

use crate::error::{Code, Fault};
use crate::input::{self, Count};
use crate::solver::{Solver, call};
use crate::update::edit_all;

/// The most points in a piecewise curve.
pub const FLOWBOUND_MAX_CURVE_POINTS: usize = 10_000;

/// The worth of a carried rate r, under the throughput objectives.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Utility {
    /// r. No parameters.
    Linear = 0,
    /// ln(1 + r / s). One parameter: s.
    Log = 1,
    /// r^(1 - a) / (1 - a), and ln r where a is 1. One parameter: a.
    Alpha = 2,
    /// Straight lines through concave points, flat after the last. Parameters: x0, y0, x1, y1, ...
    Piecewise = 3,
}

/// The cost of a slowest path's delay M, under the delay objectives.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Penalty {
    /// M. No parameters.
    Linear = 0,
    /// M^p. One parameter: p, at least 1.
    Power = 1,
    /// Straight lines through convex points; the last slope continues. Parameters: x0, y0, x1, y1, ...
    Piecewise = 2,
}

fn utility(kind: c_int, parameters: &[f64]) -> Result<flowbound::Utility, Fault> {
    let kinds = [Utility::Linear, Utility::Log, Utility::Alpha, Utility::Piecewise];
    match input::choice("flowbound_utility", kind, kinds.map(|kind| (kind as c_int, kind)))? {
        Utility::Linear => exactly(parameters).map(|[]| flowbound::Utility::Linear),
        Utility::Log => exactly(parameters).map(|[scale]| flowbound::Utility::Log { scale }),
        Utility::Alpha => exactly(parameters).map(|[alpha]| flowbound::Utility::Alpha { alpha }),
        Utility::Piecewise => points(parameters).map(flowbound::Utility::Piecewise),
    }
}

fn penalty(kind: c_int, parameters: &[f64]) -> Result<flowbound::Penalty, Fault> {
    let kinds = [Penalty::Linear, Penalty::Power, Penalty::Piecewise];
    match input::choice("flowbound_penalty", kind, kinds.map(|kind| (kind as c_int, kind)))? {
        Penalty::Linear => exactly(parameters).map(|[]| flowbound::Penalty::Linear),
        Penalty::Power => exactly(parameters).map(|[exponent]| flowbound::Penalty::Power { exponent }),
        Penalty::Piecewise => points(parameters).map(flowbound::Penalty::Piecewise),
    }
}

fn exactly<const N: usize>(parameters: &[f64]) -> Result<[f64; N], Fault> {
    parameters.try_into().map_err(|_| wrong_count(parameters, &N.to_string()))
}

fn points(parameters: &[f64]) -> Result<Arc<[(f64, f64)]>, Fault> {
    match parameters.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|&[x, y]| (x, y)).collect()),
        _ => Err(wrong_count(parameters, "two for each point")),
    }
}

fn wrong_count(parameters: &[f64], wanted: &str) -> Fault {
    let count = parameters.len();
    Fault::new(Code::BadValue, format!("parameter_count is {count}; this kind of curve takes {wanted}"))
}

/// # Safety
/// As for [`Count::array`].
unsafe fn parameter_list<'call>(count: usize, parameters: *const f64) -> Result<&'call [f64], Fault> {
    let count = Count::new("parameter_count", count, 2 * FLOWBOUND_MAX_CURVE_POINTS)?;
    // SAFETY: the caller's promise.
    unsafe { count.array("parameters", parameters) }
}

/// # Safety
/// As for [`call`] and [`input::selection`].
unsafe fn update_curves<Curve: Clone>(
    solver: *mut Solver,
    count: usize,
    demands: *const u32,
    field: fn(&mut Demand) -> &mut Curve,
    read_curve: impl FnOnce() -> Result<Curve, Fault>,
) -> Code {
    // SAFETY: the caller's promise.
    unsafe {
        call(solver, |state| {
            let problem = state.solver.problem_mut();
            let (_, demands) = input::selection("demands", count, demands, problem.demands().len())?;
            let curve = read_curve()?;
            edit_all(problem, &demands, |_, demand: &mut Demand| *field(demand) = curve.clone())
        })
    }
}

/// Gives one utility to `count` demands, all or none. `kind` is a `flowbound_utility`.
/// `demands` lists them; NULL means the first `count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_utilities(
    solver: *mut Solver,
    count: usize,
    demands: *const u32,
    kind: c_int,
    parameter_count: usize,
    parameters: *const f64,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        update_curves(
            solver,
            count,
            demands,
            |demand| &mut demand.utility,
            || utility(kind, parameter_list(parameter_count, parameters)?),
        )
    }
}

/// Gives one penalty to `count` demands, all or none. `kind` is a `flowbound_penalty`.
/// `demands` lists them; NULL means the first `count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_update_penalties(
    solver: *mut Solver,
    count: usize,
    demands: *const u32,
    kind: c_int,
    parameter_count: usize,
    parameters: *const f64,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        update_curves(
            solver,
            count,
            demands,
            |demand| &mut demand.penalty,
            || penalty(kind, parameter_list(parameter_count, parameters)?),
        )
    }
}
