//! Flags that several commands share, and the parsers of their values.

mod input;
mod policy;
mod solver;
mod table;
pub mod values;

use std::path::Path;

pub use input::{FileArgs, ProblemArgs, source_name};
pub use solver::{AlgorithmArgs, SolverArgs};
pub use table::{TableFiles, TableFlags};

pub const OUTPUT_HEADING: &str = "Output (- is standard output; a name that ends in .gz is compressed)";

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}
