//! Writes rows as a table, CSV or JSON, and their charts as a page.

use std::collections::HashSet;

use flowbound::Objective;
use flowbound_report::ChartPage;
use serde::Serialize;

use super::measure::Measure;
use super::row::Row;
use crate::args::TableFiles;
use crate::exit::Result;
use crate::output::{Delivery, Output};
use crate::terminal;
use crate::text::{Table, counted, figure, or_dash};

/// A long sweep can have the same thing to say at every point.
const MAX_REMARKS: usize = 5;

type Figure = fn(&Row) -> Option<f64>;

/// Scripts count on these columns and their order, so a new one goes last.
const CSV_FIGURES: [(&str, Figure); 9] = [
    ("value", |row| row.value),
    ("bound", |row| row.bound),
    ("gap", |row| row.gap),
    ("carried", |row| row.carried),
    ("max_delay", |row| row.max_delay),
    ("rate_miss", |row| row.rate_miss),
    ("delay_miss", |row| row.delay_miss),
    ("seconds", |row| Some(row.seconds)),
    ("offered", |row| Some(row.offered)),
];

#[derive(Serialize)]
struct Document<'a> {
    objective: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    parameter: Option<&'a str>,
    rows: &'a [Row],
}

impl TableFiles {
    /// `parameter` names what a sweep varies.
    pub fn write_trials(
        &self,
        objective: Objective,
        parameter: Option<&str>,
        rows: &[Row],
        page: ChartPage,
    ) -> Result {
        let found_nothing = Row::found_nothing(rows);
        let (mut delivery, remarks) = (Delivery::default(), remarks(parameter, rows));
        let page = remarks.iter().fold(page, |page, remark| page.with_note(remark));
        delivery.write(Output::unless_kept(&self.report, found_nothing), |out| Ok(page.write(out)?))?;
        for output in self.data.iter().map(|output| Output::unless_kept(output, found_nothing)) {
            match self.is_json {
                true => delivery.json(output, &Document { objective: objective.name(), parameter, rows })?,
                false => delivery.text(output, || csv(parameter, rows))?,
            }
        }
        delivery.text(self.table.as_ref(), || table(parameter, rows).to_string())?;
        remarks.iter().for_each(terminal::note);
        delivery.commit()
    }
}

fn table(parameter: Option<&str>, rows: &[Row]) -> Table {
    let words: Vec<&str> = parameter.into_iter().chain(["algorithm", "status"]).collect();
    let measures: Vec<_> = Measure::shown(rows).collect();
    let mut table = Table::new(&words, &Vec::from_iter(measures.iter().map(|measure| measure.column)));
    for row in rows {
        let words = row.at.map(figure).into_iter().chain([row.algorithm.to_string(), row.status.to_string()]);
        table.push(words.chain(measures.iter().map(|measure| or_dash((measure.of)(row), measure.show))));
    }
    table
}

/// Every cell is a number or one of our own words, so none needs quotes.
fn csv(parameter: Option<&str>, rows: &[Row]) -> String {
    let header =
        parameter.into_iter().chain(["algorithm", "status", "stop"]).chain(CSV_FIGURES.map(|(name, _)| name));
    let line = |row: &Row| {
        let words = [row.algorithm.name(), row.status.name(), row.stop.name()].map(String::from);
        let figures = CSV_FIGURES.map(|(_, of)| of(row).map(|it| it.to_string()).unwrap_or_default());
        row.at.map(|at| at.to_string()).into_iter().chain(words).chain(figures).collect::<Vec<_>>()
    };
    let lines = [header.map(String::from).collect()].into_iter().chain(rows.iter().map(line));
    lines.map(|cells| cells.join(",") + "\n").collect()
}

/// What the rows have to say beyond their figures, each thing once.
fn remarks(parameter: Option<&str>, rows: &[Row]) -> Vec<String> {
    let mut said = HashSet::new();
    let of_row = |row: &Row, text: &str| {
        let place = parameter.zip(row.at).map(|(name, at)| format!(" at {name} {}", figure(at)));
        format!("{}{}: {text}", row.algorithm, place.unwrap_or_default())
    };
    let remark = |row: &Row| Some(of_row(row, &row.remark().filter(|remark| said.insert(remark.clone()))?));
    let mut remarks: Vec<String> = rows.iter().filter_map(remark).collect();
    if remarks.len() > MAX_REMARKS {
        let rest = counted(remarks.len() - MAX_REMARKS, "more reason");
        remarks.splice(MAX_REMARKS.., [format!("--json gives {rest}")]);
    }
    for row in rows {
        for note in row.notes.iter().filter(|note| said.insert((*note).clone())) {
            let is_general = rows.iter().all(|row| !row.status.has_flow() || row.notes.contains(note));
            remarks.push(if is_general { note.clone() } else { of_row(row, note) });
        }
    }
    remarks
}
