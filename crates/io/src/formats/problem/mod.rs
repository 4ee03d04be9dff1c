//! Flowbound's own problem file.

mod read;
mod write;

pub(super) use read::{TELLING_FIELDS, read, read_demands_file};
pub use write::write_problem;

/// The newest version that is read.
const VERSION: u32 = 2;
