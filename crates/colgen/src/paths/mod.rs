//! The prepared network, and path search on it.

pub mod completion;
pub mod distances;
pub mod graph;
pub mod hierarchy;
pub mod labels;
pub mod lanes;
