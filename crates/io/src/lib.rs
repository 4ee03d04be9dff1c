//! Reads problems in the formats that network people have, reads and writes solutions, and
//! writes what a study of failures finds.
//!
//! A problem goes from bytes to text (`input`), through its format's reader (`formats`) into a `draft`
//! that may lack figures, and from there to a validated problem. What is assumed or dropped on the way
//! becomes a note. Formats whose columns or attributes people name freely share one vocabulary (`fields`).

pub mod limits;
pub mod listed;

mod cell;
mod choices;
mod draft;
mod error;
mod fields;
mod findings;
mod flags;
mod formats;
mod input;
mod json;
mod lines;
mod listing;
mod load;
mod notes;
mod options;
mod outages;
mod solution;
mod text;
mod units;
mod xml;

pub use choices::{DecimalMark, Direction, Encoding, Ends, Format};
pub use error::{ReadError, WriteError};
pub use findings::{write_findings, write_findings_csv};
pub use formats::write_problem;
pub use load::{Loaded, read_problem, read_problem_from};
pub use options::ReadOptions;
pub use outages::find_failures;
pub use solution::{
    WarmStart, read_solution, read_solution_from, read_warm_start, read_warm_start_from, write_links_csv,
    write_paths_csv, write_solution,
};
pub use units::{DelayUnit, LengthUnit, RateUnit};
