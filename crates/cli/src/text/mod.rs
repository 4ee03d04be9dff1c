//! Numbers and tables for people.

mod number;
mod table;

pub use number::{counted, figure, gap, or_dash, percent, rough, seconds};
pub use table::Table;
