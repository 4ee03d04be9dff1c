//! From a working flow to one that can be returned: within the capacities, and then sensible.

pub mod drop_tolerance;
pub mod greedy;
pub mod improve;
pub mod repair;
pub mod rounding;
