//! How the value and the bound closed on each other.

use flowbound_model::measure::GapScale;
use flowbound_model::{Problem, Solution, Status};

use crate::Chart;

/// A chart is no wider than this many pixels, so more samples would not show.
const MAX_SAMPLES: usize = 600;
const X_LABEL: &str = "Time (s)";

/// The best value and bound known at one moment of a solve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    seconds: f64,
    value: Option<f64>,
    bound: Option<f64>,
}

impl Sample {
    /// `seconds` after the solve began. `None` is a figure not yet known.
    pub fn new(seconds: f64, value: Option<f64>, bound: Option<f64>) -> Self {
        let finite = |figure: Option<f64>| figure.filter(|figure| figure.is_finite());
        Self { seconds, value: finite(value), bound: finite(bound) }
    }
}

/// Value and bound over time, and their gap where it was ever open.
pub(super) fn charts(problem: &Problem, solution: &Solution, history: &[Sample]) -> Vec<Chart> {
    let known: Vec<&Sample> =
        history.iter().filter(|sample| sample.value.or(sample.bound).is_some()).collect();
    if known.is_empty() || solution.status == Status::Infeasible {
        return Vec::new();
    }
    let stride = known.len().div_ceil(MAX_SAMPLES);
    // Counted from the end, so that the last sample is kept.
    let samples = || known.iter().skip((known.len() - 1) % stride).step_by(stride);
    let seconds = || samples().map(|sample| sample.seconds);
    let subject = match solution.relaxation {
        Some(_) => "The average-delay relaxation, before trimming.",
        None => "The best flow found, and the bound that no flow can beat.",
    };
    let thinning = if stride > 1 { format!(" One sample in {stride} is shown.") } else { String::new() };
    let mut charts = vec![
        Chart::lines("Convergence", X_LABEL, "Objective", seconds())
            .with_note(format!("{subject}{thinning}"))
            .with_series("Value", samples().map(|sample| sample.value))
            .with_series("Bound", samples().map(|sample| sample.bound)),
    ];
    let scale = GapScale::of(problem);
    let gaps = || samples().map(|sample| Some(scale.gap(sample.value?, sample.bound?)));
    if gaps().flatten().filter(|gap| *gap > 0.0).count() > 1 {
        let chart = Chart::lines("Gap", X_LABEL, "Relative gap", seconds()).with_log_scale();
        charts.push(chart.with_note("The distance between value and bound.").with_series("Gap", gaps()));
    }
    charts
}
