//! One solve, reduced to the figures by which solves are compared.

use std::fmt::Display;

use flowbound::{Algorithm, Problem, Solution, Status, Stop};
use flowbound_model::text::printable;
use flowbound_report::brief::{Limits, Miss, Score, offered};
use serde::{Serialize, Serializer};

use crate::summary::why_stopped;

const OVERLOAD: &str = "a value above 1 means that links are over capacity";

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
    pub value: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    relaxation: Option<f64>,
    pub carried: Option<f64>,
    pub max_delay: Option<f64>,
    pub rate_miss: Option<f64>,
    pub delay_miss: Option<f64>,
    pub seconds: f64,
    reason: Option<String>,
    /// Infinite where a demand is unlimited.
    pub offered: f64,
    /// The share of the offer that is not carried.
    #[serde(skip)]
    pub lost: Option<f64>,
    #[serde(skip)]
    pub limits: Limits,
    #[serde(skip)]
    is_overloaded: bool,
    #[serde(skip)]
    pub notes: Vec<String>,
}

impl Row {
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let score = Score::of(problem, solution);
        let worst = |misses: &[Miss]| misses.first().map_or(0.0, |miss| miss.share());
        let slowest = solution.demands.iter().map(|routing| routing.max_delay).fold(0.0, f64::max);
        let is_overloaded = score.as_ref().is_some_and(|score| !score.overloads.is_empty());
        Self {
            at: None,
            algorithm: solution.algorithm,
            status: solution.status,
            stop: solution.stop,
            value: solution.value,
            bound: solution.bound,
            gap: solution.gap,
            relaxation: solution.relaxation,
            carried: score.as_ref().map(|score| score.traffic.carried),
            max_delay: score.as_ref().map(|_| slowest),
            rate_miss: score.as_ref().map(|score| worst(&score.rate_misses)),
            delay_miss: score.as_ref().map(|score| worst(&score.delay_misses)),
            seconds: solution.stats.seconds,
            reason: solution.reason.as_deref().map(printable),
            offered: offered(problem).unwrap_or(f64::INFINITY),
            lost: score.as_ref().and_then(|score| score.traffic.lost_share()),
            limits: Limits::of(problem),
            is_overloaded,
            notes: solution.notes.iter().cloned().chain(is_overloaded.then(|| OVERLOAD.into())).collect(),
        }
    }

    /// Whether no row has a flow, or a proof that there is none.
    pub fn found_nothing(rows: &[Self]) -> bool {
        rows.iter().all(|row| row.status == Status::Unknown)
    }

    /// Whether the flow misses a required rate, is too slow or overloads a link.
    pub fn breaks_a_limit(&self) -> bool {
        self.status == Status::Relaxed || self.is_overloaded
    }

    /// Why there is no flow, or why the solve stopped early.
    pub fn remark(&self) -> Option<String> {
        self.reason.clone().or_else(|| why_stopped(self.stop).map(|why| format!("stopped {why}")))
    }
}

fn as_word<S: Serializer>(word: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(word)
}
