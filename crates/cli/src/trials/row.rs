//! One solve, reduced to the figures by which solves are compared.

use std::fmt::Display;

use flowbound::{Algorithm, Problem, Solution, Status, Stop};
use flowbound_model::text::printable;
use serde::{Serialize, Serializer};

use crate::score::{Miss, Score};
use crate::summary::why_stopped;
use crate::text::{figure, gap, percent, rough, seconds};

/// The field names are those of the JSON and the CSV, which scripts rely on.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    /// In a sweep, the parameter's value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<f64>,
    #[serde(serialize_with = "as_word")]
    pub algorithm: Algorithm,
    #[serde(serialize_with = "as_word")]
    pub status: Status,
    #[serde(serialize_with = "as_word")]
    pub stop: Stop,
    value: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    relaxation: Option<f64>,
    carried: Option<f64>,
    max_delay: Option<f64>,
    rate_miss: Option<f64>,
    delay_miss: Option<f64>,
    seconds: f64,
    reason: Option<String>,
}

/// One of a row's figures, and what each kind of output calls it.
pub struct Measure {
    pub field: &'static str,
    pub column: &'static str,
    /// A chart's title and vertical axis, and the factor from the figure to that axis.
    pub chart: Option<(&'static str, &'static str, f64)>,
    pub of: fn(&Row) -> Option<f64>,
    pub show: fn(f64) -> String,
}

#[rustfmt::skip]
pub const MEASURES: [Measure; 8] = [
    Measure { field: "value", column: "value", of: |row| row.value, show: figure,
              chart: Some(("Value", "Objective", 1.0)) },
    Measure { field: "bound", column: "bound", of: |row| row.bound, show: figure, chart: None },
    Measure { field: "gap", column: "gap", of: |row| row.gap, show: gap, chart: None },
    Measure { field: "carried", column: "Mbit/s", of: |row| row.carried, show: figure,
              chart: Some(("Traffic carried", "Mbit/s", 1.0)) },
    Measure { field: "max_delay", column: "slowest ms", of: |row| row.max_delay, show: rough,
              chart: Some(("Slowest path", "Delay (ms)", 1.0)) },
    Measure { field: "rate_miss", column: "rate miss", of: |row| row.rate_miss, show: percent,
              chart: Some(("Worst miss of a required rate", "Below the requirement (%)", 100.0)) },
    Measure { field: "delay_miss", column: "delay miss", of: |row| row.delay_miss, show: percent,
              chart: Some(("Worst miss of a delay limit", "Over the limit (%)", 100.0)) },
    Measure { field: "seconds", column: "time", of: |row| Some(row.seconds), show: seconds,
              chart: Some(("Time", "Seconds", 1.0)) },
];

impl Row {
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let score = Score::of(problem, solution);
        let worst = |misses: &[Miss]| misses.first().map_or(0.0, |miss| miss.share());
        let slowest = solution.demands.iter().map(|routing| routing.max_delay).fold(0.0, f64::max);
        Self {
            at: None,
            algorithm: solution.algorithm,
            status: solution.status,
            stop: solution.stop,
            value: solution.value,
            bound: solution.bound,
            gap: solution.gap,
            relaxation: solution.relaxation,
            carried: score.as_ref().map(|score| score.carried),
            max_delay: score.as_ref().map(|_| slowest),
            rate_miss: score.as_ref().map(|score| worst(&score.rate_misses)),
            delay_miss: score.as_ref().map(|score| worst(&score.delay_misses)),
            seconds: solution.stats.seconds,
            reason: solution.reason.as_deref().map(printable),
        }
    }

    /// Whether no row has a flow, or a proof that there is none.
    pub fn found_nothing(rows: &[Self]) -> bool {
        rows.iter().all(|row| row.status == Status::Unknown)
    }

    /// Why there is no flow, or why the solve stopped early.
    pub fn remark(&self) -> Option<String> {
        self.reason.clone().or_else(|| why_stopped(self.stop).map(|why| format!("stopped {why}")))
    }
}

fn as_word<S: Serializer>(word: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(word)
}
