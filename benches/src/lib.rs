//! What Flowbound's benchmarks share: the baselines that it is timed against, seeded problems and
//! policies, the edits that re-solves are timed on, and a measure of fairness.
//!
//! `cargo run --release -p flowbound-benches` prints the side-by-side table, and
//! `cargo bench -p flowbound-benches` times the parts.

pub mod baseline;
pub mod churn;
pub mod fairness;
pub mod fixtures;
pub mod policy;
