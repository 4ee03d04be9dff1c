//! Columns, flows on them, the incumbent and the bound.

pub mod incumbent;
pub mod plan;
pub mod pool;
pub mod run;
