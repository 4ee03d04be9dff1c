//! The formats, tried through the public API.

mod attributes;
mod benchmarks;
mod corpus;
mod demand_tables;
mod encodings;
mod ends;
mod failures;
mod foreign;
mod graphs;
mod headings;
mod latencies;
mod limits;
mod link_tables;
mod listed;
mod policies;
mod problem_file;
mod series;
mod several_tables;
mod sndlib;
mod solution_file;
mod statements;
mod support;
mod tntp;
mod version_2;
mod warm_start;
mod workbooks;
