//! The properties that Flowbound is fuzzed against: one module for each kind of target.
//!
//! A `check` panics where a property fails. A `Case` is drawn from the fuzzer's bytes, and its `Debug`
//! shows the problem as a file that the command line reads.

pub mod c_api;
pub mod readers;
pub mod search;
pub mod solutions;
pub mod solve;
pub mod trim;
pub mod workbooks;

mod draw;
mod failures;
mod files;
mod policies;
mod problems;
mod tied;
mod truth;
