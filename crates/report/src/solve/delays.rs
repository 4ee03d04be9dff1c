//! How the carried traffic's delay is distributed.

use flowbound_model::tolerance::meets_delay;
use flowbound_model::{Problem, Solution};

use crate::Chart;
use crate::figure::short;

/// Bars from no delay up to the limit, or up to the slowest path.
const BARS: usize = 10;
/// The bars past the limit end at these percentages of it, and one more takes the rest.
const OVERRUN_ENDS: [usize; 3] = [110, 150, 200];
const Y_LABEL: &str = "Share of traffic (%)";

/// Delay against the limit, or in milliseconds where no carried demand has one. `None` with no traffic.
pub(super) fn chart(problem: &Problem, solution: &Solution) -> Option<Chart> {
    against_limits(problem, solution).or_else(|| in_milliseconds(solution))
}

fn against_limits(problem: &Problem, solution: &Solution) -> Option<Chart> {
    let ends: Vec<usize> = (1..=BARS).map(|bar| bar * 100 / BARS).chain(OVERRUN_ENDS).collect();
    let mut rates = vec![0.0; ends.len() + 1];
    for (demand, routing) in problem.demands().iter().zip(&solution.demands) {
        let Some(limit) = demand.max_delay else { continue };
        for path in &routing.paths {
            rates[ends.partition_point(|&end| !meets_delay(path.delay, limit * (end as f64 / 100.0)))] +=
                path.rate;
        }
    }
    let shares = percentages(&rates)?;
    let mut labels: Vec<String> = ends.iter().map(|end| format!("≤{end}")).collect();
    labels.push(format!(">{}", ends[ends.len() - 1]));
    let has_overrun = shares[BARS..].iter().any(|share| *share > 0.0);
    labels.truncate(if has_overrun { shares.len() } else { BARS });
    let chart = Chart::bars("Delay against limit", "Path delay (% of the demand's limit)", Y_LABEL, labels)
        .with_note("The traffic of demands with a delay limit.")
        .with_series("Within the limit", shares[..BARS].iter().copied());
    let overruns = shares.iter().enumerate().map(|(bar, share)| (bar >= BARS).then_some(*share));
    Some(if has_overrun { chart.with_series("Over the limit", overruns) } else { chart })
}

fn in_milliseconds(solution: &Solution) -> Option<Chart> {
    let slowest = solution.demands.iter().map(|routing| routing.max_delay).fold(0.0, f64::max);
    let width = round_width(slowest / BARS as f64);
    let bar_of = |delay: f64| ((delay / width).ceil() as usize).clamp(1, BARS) - 1;
    let mut rates = vec![0.0; bar_of(slowest) + 1];
    for path in solution.demands.iter().flat_map(|routing| &routing.paths) {
        rates[bar_of(path.delay.min(slowest))] += path.rate;
    }
    let labels = (1..=rates.len()).map(|bar| format!("≤{}", short(bar as f64 * width)));
    let chart = Chart::bars("Delay", "Path delay (ms)", Y_LABEL, labels);
    Some(chart.with_note("No carried demand has a delay limit.").with_series("Traffic", percentages(&rates)?))
}

/// The first of 1, 2 and 5 times a power of ten that reaches `least`.
fn round_width(least: f64) -> f64 {
    if !least.is_normal() {
        return 1.0;
    }
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0) * power
}

fn percentages(rates: &[f64]) -> Option<Vec<f64>> {
    let total: f64 = rates.iter().sum();
    (total > 0.0).then(|| rates.iter().map(|rate| short(100.0 * rate / total)).collect())
}
