//! The formats, tried through the public API.

mod benchmarks;
mod corpus;
mod demand_tables;
mod encodings;
mod graphs;
mod limits;
mod link_tables;
mod problem_file;
mod sndlib;
mod solution_file;
mod support;
mod warm_start;
