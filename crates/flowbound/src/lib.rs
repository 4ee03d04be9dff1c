//! Routes traffic over a wide-area network within hard delay limits, with proved bounds.

#[cfg(feature = "io")]
pub mod io;

mod verify;
pub mod generate;

pub use flowbound_model::{
    Algorithm, ConcaveUtility, ConvexPenalty, Demand, DemandId, Guarantee, Item, Link, LinkId, LinkUse, Node,
    NodeId, Objective, Path, Penalty, Position, Problem, ProblemBuilder, ProblemError, Routing, Solution, Stats,
    Status, Stop, UnknownKeyword, Utility,
};
pub use verify::{Verdict, verify};
