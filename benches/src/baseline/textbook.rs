//! Column generation as the textbooks give it: solve the master, price every demand, repeat.

use anyhow::Result;
use flowbound::Problem;
use flowbound_model::measure::GapScale;

use super::master::Master;
use super::pricing::Pricing;
use super::scaled::Scaled;
use super::{DelayRule, Standing};

/// A penalty that is still paid this near the optimum is too low; finishing first would waste rounds.
const PENALTY_GAP: f64 = 0.05;

/// Solves until the Lagrangian bound proves `gap`, or no path improves the master. It calls `report`
/// after each round, and prices on `threads` threads; 0 is one per core.
///
/// # Errors
/// The problem is not linear, no flow was found, or HiGHS failed.
pub fn textbook(
    problem: &Problem,
    rule: DelayRule,
    gap: f64,
    threads: usize,
    mut report: impl FnMut(Standing),
) -> Result<Standing> {
    let (scaled, scale) = (Scaled::new(problem, rule)?, GapScale::of(problem));
    let (pricing, pool) = (Pricing::new(&scaled), super::thread_pool(threads)?);
    let mut master = Master::new(&scaled)?;
    master.add(&pool.install(|| pricing.fastest_columns()))?;
    let mut best_bound = f64::NEG_INFINITY;
    loop {
        let optimum = master.solve()?;
        let (columns, bound) = pool.install(|| pricing.price(&optimum.prices));
        best_bound = best_bound.max(bound);
        let (value, bound) = (optimum.cost * scaled.value_per_cost, best_bound * scaled.value_per_cost);
        let reached = scale.gap(value, bound);
        let standing = Standing {
            value: optimum.is_feasible.then_some(value),
            bound: Some(bound),
            gap: optimum.is_feasible.then_some(reached),
        };
        report(standing);
        let is_solved = (optimum.is_feasible && reached <= gap) || !master.add(&columns)?;
        if optimum.is_feasible && is_solved {
            return Ok(standing);
        }
        if !optimum.is_feasible && (is_solved || reached <= PENALTY_GAP) {
            master.raise_penalty()?;
        }
    }
}
