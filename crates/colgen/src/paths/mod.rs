//! The prepared network, and path search on it.
//!
//! A search for one demand is A* over [`labels`], from the target backwards. It is guided by a
//! [`completion`] bound, which rests on [`distances`] from the source that all its demands share.

pub mod arena;
pub mod batch;
pub mod completion;
pub mod distances;
pub mod graph;
pub mod labels;
pub mod lanes;
pub mod links;
pub mod network;
pub mod topology;

mod ball;
mod frontier;
mod hierarchy;
mod hops;
#[cfg(test)]
mod tests;
