//! Numbers and tables for people.

mod number;
mod table;

pub use number::{counted, figure, or_dash, percent, rough, seconds};
pub use table::Table;
