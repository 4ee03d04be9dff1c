//! Markdown tables, printed a row at a time since a row may take minutes.

use std::io::{self, Write};

use crate::{job, machine};

/// Stands for a figure that does not exist.
pub const BLANK: &str = "-";

/// Prints the hardware, the settings and the heads of the columns. The first `labels` hold words.
pub fn heading(caption: &str, labels: usize, columns: &[&str]) -> io::Result<()> {
    let build = if cfg!(debug_assertions) { "; DEBUG BUILD, use --release" } else { "" };
    let tuning: String = job::tuning().split_terminator(',').map(|it| format!(", {it}")).collect();
    writeln!(io::stdout(), "Hardware: {}. Settings: {caption}{tuning}{build}.\n", machine::hardware())?;
    row(columns)?;
    row(&(0..columns.len()).map(|index| if index < labels { "---" } else { "--:" }).collect::<Vec<_>>())
}

pub fn row(cells: &[&str]) -> io::Result<()> {
    let cells: Vec<_> = cells.iter().map(|cell| cell.replace('|', "\\|").replace('\n', " ")).collect();
    writeln!(io::stdout(), "| {} |", cells.join(" | "))
}

/// Text under a table.
pub fn paragraph(text: &str) -> io::Result<()> {
    writeln!(io::stdout(), "\n{text}")
}

pub fn seconds(seconds: f64) -> String {
    significant(seconds, 3)
}

pub fn memory(bytes: Option<f64>) -> String {
    bytes.map_or(BLANK.into(), |bytes| format!("{:.0} MB", bytes / 1e6))
}

pub fn value(value: Option<f64>) -> String {
    value.map_or(BLANK.into(), |value| significant(value, 8))
}

pub fn gap(gap: Option<f64>) -> String {
    gap.map_or(BLANK.into(), |gap| if gap == 0.0 { "0".into() } else { format!("{gap:.1e}") })
}

pub fn ratio(ratio: impl Into<Option<f64>>) -> String {
    ratio.into().map_or(BLANK.into(), |ratio| format!("{} x", significant(ratio, 3)))
}

pub fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

/// For shares as small as a gap.
pub fn fine_percent(share: Option<f64>) -> String {
    share.map_or(BLANK.into(), |share| format!("{:.4}%", 100.0 * share))
}

/// A figure from 0 to 1.
pub fn score(score: Option<f64>) -> String {
    score.map_or(BLANK.into(), |score| format!("{score:.5}"))
}

/// At least `digits` significant digits, with no exponent.
fn significant(figure: f64, digits: i32) -> String {
    let whole_digits = if figure.is_normal() { figure.abs().log10().floor() as i32 + 1 } else { digits };
    format!("{figure:.*}", (digits - whole_digits).max(0) as usize)
}
