//! The paper's LP, with a variable for each demand on each link.

use anyhow::{Context, Result, ensure};
use flowbound::{DemandId, LinkId, Problem};

use super::scaled::typical;
use super::{DelayRule, NO_FLOW, Standing};

/// Each variable costs about a kilobyte, so a larger LP would exhaust the memory.
const MAX_VARIABLES: usize = 10_000_000;

/// The optimum under limits on average delay, the only kind that this LP can state.
///
/// # Errors
/// The problem is not linear, is too large or has no flow; or HiGHS failed.
pub fn arc_flow(problem: &Problem) -> Result<Standing> {
    super::ensure_linear(problem, DelayRule::Average)?;
    let variables = problem.demands().len() * problem.links().len();
    ensure!(variables <= MAX_VARIABLES, "not run: {} million variables", variables / 1_000_000);
    // In Mbit/s, the prices of `congestion` fall below HiGHS's tolerance, and it stops short.
    let unit = typical(problem.demands().iter().filter_map(|demand| demand.rate.or(demand.min_rate)));
    let scaled = flowbound_oracle::arc_flow(&with_rate_unit(problem, unit)?, None)?.context(NO_FLOW)?;
    let optimum = if problem.objective().is_maximised() { scaled * unit } else { scaled };
    Ok(Standing { value: Some(optimum), bound: Some(optimum), gap: Some(0.0) })
}

fn with_rate_unit(problem: &Problem, unit: f64) -> Result<Problem> {
    let mut problem = problem.clone();
    for index in 0..problem.links().len() {
        problem.update_link(LinkId::new(index), |link| link.capacity /= unit)?;
    }
    for index in 0..problem.demands().len() {
        problem.update_demand(DemandId::new(index), |demand| {
            demand.rate = demand.rate.map(|rate| rate / unit);
            demand.min_rate = demand.min_rate.map(|rate| rate / unit);
        })?;
    }
    Ok(problem)
}
