//! `flowbound._native`: the Rust API, with whole columns in and out. It is no API: the package in
//! `python/flowbound` is, and `_native.pyi` there describes this module.

mod columns;
mod curves;
mod edits;
mod errors;
mod failures;
mod generate;
mod given;
mod listed;
mod problem;
mod read_options;
mod reading;
mod sink;
mod solution;
mod solver;
mod supervisor;
mod upgrades;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `flowbound` command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| flowbound_cli::run_with(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        command,
        failures::{
            failure_names, merge_findings, study, write_findings, write_findings_csv, write_findings_page,
        },
        generate::{generate_traffic, generate_wan},
        listed::end_columns,
        problem::Problem,
        reading::{read_listed, read_problem, read_solution, read_warm_start},
        solution::Solution,
        solver::{Solver, trim},
        upgrades::rank_upgrades,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
