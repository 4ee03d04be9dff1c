//! The columns that set a solve's own time against that of the plain solve of the same problem.

use anyhow::Result;

use crate::child::Receipt;
use crate::markdown as md;
use crate::measure::Run;

const SHARED_COLUMNS: [&str; 6] =
    ["Problem", "Variant", "Status", "Solve seconds", "Ratio to plain", "Value"];
/// How many of them hold words.
const LABELS: usize = 3;

/// A table that has been begun.
pub struct Table {
    columns: usize,
}

impl Table {
    /// Prints the heading, with a mode's `own` columns last.
    pub fn begin(caption: &str, own: &[&str]) -> Result<Self> {
        let columns = [&SHARED_COLUMNS, own].concat();
        md::heading(caption, LABELS, &columns)?;
        Ok(Self { columns: columns.len() })
    }

    /// The rows of one problem, whose `plain` solve the others are measured by.
    pub fn rows<'a>(&self, problem: &'a str, plain: &(Run, Receipt)) -> Rows<'a> {
        Rows { columns: self.columns, problem, plain_seconds: plain.1.solve_seconds }
    }
}

pub struct Rows<'a> {
    columns: usize,
    problem: &'a str,
    plain_seconds: f64,
}

impl Rows<'_> {
    /// Columns beyond the `own` cells are left blank.
    pub fn print(&self, variant: &str, (run, receipt): &(Run, Receipt), own: &[String]) -> Result<()> {
        let seconds = receipt.solve_seconds;
        let figures =
            [md::seconds(seconds), md::ratio(seconds / self.plain_seconds), md::value(run.standing.value)];
        self.print_cells(variant, receipt.status.0.name(), &[&figures, own].concat())
    }

    /// Says why a variant has no figures.
    pub fn print_failure(&self, variant: &str, error: &anyhow::Error) -> Result<()> {
        self.print_cells(variant, &error.root_cause().to_string(), &[])
    }

    fn print_cells(&self, variant: &str, status: &str, figures: &[String]) -> Result<()> {
        let mut cells = vec![self.problem, variant, status];
        cells.extend(figures.iter().map(String::as_str));
        cells.resize(self.columns, md::BLANK);
        Ok(md::row(&cells)?)
    }
}
