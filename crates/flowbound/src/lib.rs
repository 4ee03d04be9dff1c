//! Routes traffic over a wide-area network within hard delay limits, with proved bounds.

mod algorithms;
mod error;
#[cfg(feature = "io")]
pub mod io;
mod options;
mod solver;

pub mod generate;
mod verify;

pub use algorithms::Relaxation;
pub use error::Error;
pub use flowbound_colgen::{Progress, Stage, Strategy};
pub use flowbound_model::{
    Algorithm, ConcaveUtility, ConvexPenalty, Demand, DemandId, Guarantee, Item, Link, LinkId, LinkUse, Node,
    NodeId, Objective, Path, Penalty, Position, Problem, ProblemBuilder, ProblemError, Routing, Solution,
    Stats, Status, Stop, UnknownKeyword, Utility,
};
pub use options::{CancelToken, Options};
pub use solver::{Solver, solve};
pub use verify::{Verdict, verify};
