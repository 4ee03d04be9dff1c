//! Problem and solution files, and the formats that network people already have.

pub use flowbound_io::{
    DecimalMark, DelayUnit, Direction, Encoding, Format, Loaded, RateUnit, ReadError, ReadOptions,
    UnknownName, WriteError, read_problem, read_problem_from, write_solution,
};
