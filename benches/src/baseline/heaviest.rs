//! The usual shortcut to limits on splitting: solve without them, and keep each demand's heaviest paths.

use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use flowbound::{Demand, Objective, Path, Problem, Routing, Solution};
use flowbound_model::splits::SplitLimit;

use super::flow::{rescaled, scaled_to_fit, solution};
use super::{DelayRule, ensure_linear, rate_lp};

/// How the rates on the paths that were kept are settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Fit {
    /// Under `congestion`: each demand carries its full rate.
    FullRate,
    /// An LP finds the best rates on those paths.
    Lp,
    /// The LP took too long or a utility is curved: each demand is scaled down by its worst overload.
    ScaledDown,
}

/// A flow within the limits on splitting.
#[derive(Debug)]
pub struct Rounded {
    /// It claims no bound.
    pub solution: Solution,
    /// How its rates were settled.
    pub fit: Fit,
    /// The time lost on an LP that was given up, which someone who knew better would not have spent.
    pub abandoned: Duration,
}

/// Rounds a `fractional` flow to the problem's limits on splitting, giving an LP up to `cap`.
///
/// # Errors
/// The objective is neither `throughput` nor `congestion`, a `min_rate` is missed, or HiGHS failed.
pub fn heaviest_paths(problem: &Problem, fractional: &[Routing], cap: Duration) -> Result<Rounded> {
    let round = |(demand, routing): (&Demand, &Routing)| match SplitLimit::of(problem, demand) {
        Some(limit) if routing.rate > 0.0 => within(limit, routing),
        _ => routing.clone(),
    };
    let kept: Vec<_> = problem.demands().iter().zip(fractional).map(round).collect();
    let (flow, fit, abandoned) = match problem.objective() {
        Objective::Congestion => (kept, Fit::FullRate, Duration::ZERO),
        Objective::Throughput => {
            let (started, is_linear) = (Instant::now(), ensure_linear(problem, DelayRule::Hard).is_ok());
            let best = if is_linear { rate_lp::best_rates(problem, &kept, cap)? } else { None };
            let spent = started.elapsed();
            match best.filter(|_| spent <= cap) {
                // HiGHS forgives more overload than verification does.
                Some(best) => (scaled_to_fit(problem, &best), Fit::Lp, Duration::ZERO),
                None => (scaled_to_fit(problem, &kept), Fit::ScaledDown, spent),
            }
        }
        _ => bail!("not run: it takes throughput and congestion"),
    };
    Ok(Rounded { solution: solution(problem, flow)?, fit, abandoned })
}

/// The same rate, on the heaviest paths.
fn within(limit: SplitLimit, routing: &Routing) -> Routing {
    let mut paths = routing.paths.clone();
    paths.sort_by(|a, b| b.rate.total_cmp(&a.rate));
    paths.truncate(limit.paths);
    if let Some(steps) = limit.steps {
        apportion(&mut paths, steps);
    }
    rescaled(&paths, routing.rate / total(&paths))
}

/// Turns rates into whole numbers that add up to `steps`, by largest remainders.
fn apportion(paths: &mut [Path], steps: u32) {
    let step = total(paths) / f64::from(steps);
    paths.iter_mut().for_each(|path| path.rate /= step);
    paths.sort_by(|a, b| b.rate.fract().total_cmp(&a.rate.fract()));
    paths.iter_mut().for_each(|path| path.rate = path.rate.floor());
    let left_over = (f64::from(steps) - total(paths)) as usize;
    paths.iter_mut().take(left_over).for_each(|path| path.rate += 1.0);
}

fn total(paths: &[Path]) -> f64 {
    paths.iter().map(|path| path.rate).sum()
}
