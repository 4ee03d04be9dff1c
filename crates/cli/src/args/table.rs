//! Where the rows of a command that makes a table go.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::exit::Result;
use crate::output::{Claims, Output};

#[derive(Args)]
#[command(next_help_heading = crate::args::OUTPUT_HEADING)]
pub struct TableFlags {
    /// Print the rows as JSON, in place of the table
    #[arg(long)]
    json: bool,
    /// Print the rows as CSV, in place of the table
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write the rows: as JSON with --json or a name that ends in .json, else as CSV
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Write a self-contained HTML page
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    report: Option<PathBuf>,
}

pub struct TableFiles {
    /// The file and standard output, where each takes the rows for a program.
    pub data: [Option<Output>; 2],
    pub is_json: bool,
    pub report: Option<Output>,
    pub table: Option<Output>,
}

impl TableFiles {
    pub fn claim<'a>(flags: &TableFlags, inputs: impl IntoIterator<Item = &'a Path>) -> Result<Self> {
        let mut claims = Claims::new(inputs);
        let file = claims.claim_if("-o", flags.output.as_deref())?;
        let report = claims.claim_if("--report", flags.report.as_deref())?;
        let stdout = match (flags.json, flags.csv) {
            (true, _) => claims.claim_stdout("--json", file.as_ref())?,
            (_, true) => claims.claim_stdout("--csv", file.as_ref())?,
            _ => None,
        };
        let name =
            flags.output.as_ref().map(|path| path.to_string_lossy().to_lowercase()).unwrap_or_default();
        let is_json = flags.json || (!flags.csv && name.trim_end_matches(".gz").ends_with(".json"));
        Ok(Self { data: [file, stdout], is_json, report, table: claims.spare_stdout() })
    }
}
