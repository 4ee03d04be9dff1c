//! What Flowbound's benchmarks share: the baselines that it is timed against, seeded problems, and the
//! edits that re-solves are timed on.
//!
//! `cargo run --release -p flowbound-benches` prints the side-by-side table, and
//! `cargo bench -p flowbound-benches` times the parts.

pub mod baseline;
pub mod churn;
pub mod fixtures;
