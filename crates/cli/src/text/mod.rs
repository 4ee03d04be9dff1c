//! Numbers and tables for people.

mod table;

pub use flowbound_report::number::{counted, figure, gap, or_dash, percent, rough, seconds, strict_percent};
pub use table::Table;
