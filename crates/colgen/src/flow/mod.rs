//! Columns, flows on them, and the two gates: [`feasible`] admits a flow, and [`certificate`] a bound.
//! Everything else in the engine may be as heuristic as it likes.

pub mod certificate;
pub mod column;
pub mod feasible;
pub mod incumbent;
pub mod plan;
pub mod pool;
pub mod routing;
pub mod service;
