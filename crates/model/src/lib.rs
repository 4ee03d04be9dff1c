//! What a routing problem and its answer are. Knows no solver and no file format.
//!
//! Rates are Mbit/s and delays are milliseconds throughout. The `flowbound` crate re-exports the
//! items at the root as its public API; the public modules serve the other inner crates only.

pub mod classes;
pub mod earth;
pub mod fastest;
pub mod flow;
pub mod keyword;
pub mod limits;
pub mod measure;
pub mod splits;
pub mod text;
pub mod tolerance;

mod builder;
mod curve;
mod demand;
mod error;
mod failure;
mod findings;
mod ids;
mod network;
mod objective;
mod problem;
mod solution;
mod tags;
mod validate;

pub use builder::ProblemBuilder;
pub use curve::{ConcaveUtility, ConvexPenalty, Penalty, Utility};
pub use demand::Demand;
pub use error::{Item, ProblemError};
pub use failure::{Failure, FailureKind, UnknownFailure};
pub use findings::{Findings, Impact, Standing};
pub use ids::{DemandId, LinkId, NodeId};
pub use keyword::UnknownKeyword;
pub use network::{Link, Node, Position};
pub use objective::Objective;
pub use problem::Problem;
pub use solution::{Algorithm, Class, Guarantee, LinkUse, Path, Routing, Solution, Stats, Status, Stop};
