//! Slow-path trimming, which turns a flow with low average delays into one with low maximum delays, and
//! the guarantees that it earns (Liu, Zeng and Chen, section 3). Knows no LP.

pub mod guarantee;
mod trim;

pub use trim::{trim_share, trim_to_limit};
