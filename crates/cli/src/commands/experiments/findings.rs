//! What one experiment found, as a table, JSON and charts.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use flowbound::{Algorithm, Solution};
use flowbound_report::Chart;
use serde::Serialize;

use super::runs::Run;
use crate::text::{Table, or_dash};

#[derive(Serialize)]
pub struct Findings {
    pub title: &'static str,
    #[serde(skip)]
    pub algorithms: &'static [Algorithm],
    pub figures: Vec<Figure>,
    /// Text that follows the table.
    #[serde(skip)]
    pub remark: Option<String>,
    #[serde(skip)]
    pub charts: Vec<Chart>,
}

/// One measure, for each algorithm.
#[derive(Serialize)]
pub struct Figure {
    name: String,
    measured: BTreeMap<&'static str, Option<f64>>,
    /// What the paper prints, where it does.
    paper: BTreeMap<&'static str, f64>,
}

impl Findings {
    pub fn new(title: &'static str, algorithms: &'static [Algorithm]) -> Self {
        Self { title, algorithms, figures: Vec::new(), remark: None, charts: Vec::new() }
    }

    /// Adds each algorithm's mean of `measure` over `runs`, beside the `paper`'s figures.
    pub fn add_mean(
        &mut self,
        name: &str,
        runs: &[Run],
        measure: impl Fn(&Solution) -> Option<f64>,
        paper: &[(Algorithm, f64)],
    ) {
        let mean = |&algorithm: &Algorithm| {
            let sum: Option<f64> = runs.iter().map(|run| run.measure(algorithm, &measure)).sum();
            (algorithm.name(), sum.map(|sum| sum / runs.len() as f64))
        };
        self.figures.push(Figure {
            name: name.to_owned(),
            measured: self.algorithms.iter().map(mean).collect(),
            paper: paper.iter().map(|&(algorithm, figure)| (algorithm.name(), figure)).collect(),
        });
    }

    /// Adds `chart`, with a line for each algorithm over `runs`.
    pub fn add_chart(&mut self, chart: Chart, runs: &[Run], figure: impl Fn(&Run, Algorithm) -> Option<f64>) {
        let with_line = |chart: Chart, &algorithm: &Algorithm| {
            chart.with_series(algorithm.name(), runs.iter().map(|run| figure(run, algorithm)))
        };
        self.charts.push(self.algorithms.iter().fold(chart, with_line));
    }
}

impl Display for Findings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.algorithms.iter().map(|algorithm| algorithm.name()).collect();
        let mut table = Table::new(&[""], &names);
        for Figure { name, measured, paper } in &self.figures {
            let cells = names.iter().map(|name| or_dash(measured[name], |it| format!("{it:.2}")));
            table.push([name.clone()].into_iter().chain(cells));
            if !paper.is_empty() {
                let cells = names.iter().map(|name| paper.get(name).map(f64::to_string).unwrap_or_default());
                table.push(["  in the paper".to_owned()].into_iter().chain(cells));
            }
        }
        write!(formatter, "{}\n\n{table}", self.title)?;
        self.remark.iter().try_for_each(|remark| write!(formatter, "\n{remark}"))
    }
}
