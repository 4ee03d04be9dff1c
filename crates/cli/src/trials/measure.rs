//! A row's figures, and what each kind of output calls them.

use flowbound_report::Chart;

use super::row::Row;
use crate::text::{figure, gap, percent, rough, seconds, strict_percent};

pub struct Measure {
    pub column: &'static str,
    /// A chart's title and vertical axis, and the factor from the figure to that axis.
    chart: Option<(&'static str, &'static str, f64)>,
    pub of: fn(&Row) -> Option<f64>,
    pub show: fn(f64) -> String,
    /// A miss of 0% would reassure, where the problem has no such limit to miss.
    applies: fn(&Row) -> bool,
}

#[rustfmt::skip]
static MEASURES: [Measure; 10] = [
    Measure { column: "carried", of: |row| row.carried, show: figure, applies: |_| true,
              chart: Some(("Traffic carried", "Mbit/s", 1.0)) },
    Measure { column: "offered", of: |row| Some(row.offered), show: offer, applies: |_| true, chart: None },
    Measure { column: "lost", of: |row| row.lost, show: strict_percent, applies: |row| row.lost.is_some(),
              chart: Some(("Traffic lost", "Share of the offer (%)", 100.0)) },
    Measure { column: "value", of: |row| row.value, show: figure, applies: |_| true,
              chart: Some(("Value", "Objective", 1.0)) },
    Measure { column: "bound", of: |row| row.bound, show: figure, applies: |_| true, chart: None },
    Measure { column: "gap", of: |row| row.gap, show: gap, applies: |_| true, chart: None },
    Measure { column: "slowest ms", of: |row| row.max_delay, show: rough, applies: |_| true,
              chart: Some(("Slowest path", "Delay (ms)", 1.0)) },
    Measure { column: "below required", of: |row| row.rate_miss, show: percent, applies: |row| row.limits.on_rate,
              chart: Some(("Worst miss of a required rate", "Below the requirement (%)", 100.0)) },
    Measure { column: "delay miss", of: |row| row.delay_miss, show: percent, applies: |row| row.limits.on_delay,
              chart: Some(("Worst miss of a delay limit", "Over the limit (%)", 100.0)) },
    Measure { column: "time", of: |row| Some(row.seconds), show: seconds, applies: |_| true,
              chart: Some(("Time", "Seconds", 1.0)) },
];

impl Measure {
    /// Those that tell a person something about `rows`.
    pub fn shown(rows: &[Row]) -> impl Iterator<Item = &'static Self> {
        MEASURES.iter().filter(|measure| rows.iter().any(measure.applies))
    }

    /// A chart for each measure that has one. `blank` makes it from its title and vertical axis. Each
    /// of the `series` has a row for each of its positions, and a name unless it is the only one.
    pub fn charts(
        rows: &[Row],
        series: &[(Option<&str>, Vec<&Row>)],
        blank: impl Fn(&str, &str) -> Chart,
    ) -> Vec<Chart> {
        let chart = |measure: &Self| {
            let (title, axis, factor) = measure.chart?;
            Some(series.iter().fold(blank(title, axis), |chart, (name, rows)| {
                let figures = rows.iter().map(|row| Some(factor * (measure.of)(row)?));
                let breaches = rows.iter().map(|row| row.breaks_a_limit());
                chart.with_series(name.unwrap_or(title), figures).with_breaches(breaches)
            }))
        };
        Self::shown(rows).filter_map(chart).collect()
    }
}

fn offer(rate: f64) -> String {
    if rate.is_finite() { figure(rate) } else { "unlimited".into() }
}
