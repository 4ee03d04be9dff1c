//! Line and bar charts, and the page that holds only them.

use std::io::{self, Write};

use flowbound_model::Algorithm;
use serde::Serialize;

use crate::html::{Template, assets};

const TEMPLATE: Template =
    Template { body: assets!("charts.html"), styles: "", scripts: assets!("scripts/chart-page.js") };

/// A titled chart with labelled axes, a legend and a table of its figures.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Chart {
    title: String,
    note: Option<String>,
    x_label: String,
    y_label: String,
    #[serde(flatten)]
    shape: Shape,
    logarithmic: bool,
    series: Vec<Series>,
    /// The style of each category that is an algorithm.
    category_styles: Vec<Option<usize>>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "shape", content = "xs", rename_all = "camelCase")]
enum Shape {
    Lines(Vec<f64>),
    Bars(Vec<String>),
}

#[derive(Clone, Debug, Serialize)]
struct Series {
    name: String,
    ys: Vec<Option<f64>>,
    /// `None` takes the first style that is free.
    style: Option<usize>,
    /// Which figures come from a flow that breaks a limit.
    breaches: Vec<bool>,
}

/// An algorithm has the same colour, dash and marker on every chart, whichever others are there.
fn style_of(name: &str) -> Option<usize> {
    Algorithm::ALL.iter().position(|algorithm| algorithm.name() == name)
}

impl Chart {
    /// A chart with a line for each series, over the positions `xs`.
    pub fn lines(title: &str, x_label: &str, y_label: &str, xs: impl IntoIterator<Item = f64>) -> Self {
        Self::new(title, x_label, y_label, Shape::Lines(xs.into_iter().collect()))
    }

    /// A chart with a group of bars for each category, and in it a bar for each series.
    pub fn bars(
        title: &str,
        x_label: &str,
        y_label: &str,
        categories: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self::new(title, x_label, y_label, Shape::Bars(categories.into_iter().map(Into::into).collect()))
    }

    fn new(title: &str, x_label: &str, y_label: &str, shape: Shape) -> Self {
        let (title, x_label, y_label) = (title.into(), x_label.into(), y_label.into());
        let category_styles = match &shape {
            Shape::Bars(categories) => categories.iter().map(|name| style_of(name)).collect(),
            Shape::Lines(_) => Vec::new(),
        };
        Self {
            title,
            note: None,
            x_label,
            y_label,
            shape,
            logarithmic: false,
            series: Vec::new(),
            category_styles,
        }
    }

    /// Adds a figure for each position or category, in their order. A figure that is `None`, not finite
    /// or not given is missing: it leaves a gap in the chart and a dash in the table.
    #[must_use]
    pub fn with_series(mut self, name: &str, ys: impl IntoIterator<Item = impl Into<Option<f64>>>) -> Self {
        let ys = ys.into_iter().map(Into::into).collect();
        self.series.push(Series { name: name.into(), ys, style: style_of(name), breaches: Vec::new() });
        self
    }

    /// Says which figures of the last series come from a flow that breaks a limit. They are drawn hollow.
    #[must_use]
    pub fn with_breaches(mut self, breaches: impl IntoIterator<Item = bool>) -> Self {
        if let Some(series) = self.series.last_mut() {
            series.breaches = breaches.into_iter().collect();
        }
        self
    }

    /// Sets a line of explanation under the title.
    #[must_use]
    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    /// Makes the vertical axis logarithmic. Figures that are not above zero then show only in the table.
    #[must_use]
    pub fn with_log_scale(self) -> Self {
        Self { logarithmic: true, ..self }
    }
}

/// A page of charts.
#[derive(Clone, Debug, Serialize)]
pub struct ChartPage {
    title: String,
    notes: Vec<String>,
    charts: Vec<Chart>,
}

impl ChartPage {
    /// A page with a heading and no charts yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), notes: Vec::new(), charts: Vec::new() }
    }

    /// Adds a line of explanation under the heading.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a chart.
    #[must_use]
    pub fn with_chart(mut self, chart: Chart) -> Self {
        self.charts.push(chart);
        self
    }

    /// Writes the page, buffered.
    ///
    /// # Errors
    /// The write failed.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        TEMPLATE.write(self, out)
    }
}
