//! Column generation for delay-limited multi-commodity flow.
//!
//! `objective` turns the problem into tasks, and `engine` solves each: `pricing` finds columns and proves
//! bounds, while the first-order method (`lagrangian`) or the LP (`master`) turns columns into flows and
//! prices. Any prices give a bound and every flow is checked, so those two are free to be heuristic.

pub mod probe;

mod bisect;
mod call;
mod context;
mod control;
mod engine;
mod flow;
mod highs;
mod lagrangian;
mod master;
mod method;
mod objective;
mod parallel;
mod params;
mod paths;
mod pricing;
mod recovery;
mod run;
mod task;
mod tolerance;

pub use call::Call;
pub use control::interrupt::Interrupt;
pub use control::progress::{Progress, Stage};
pub use control::settings::{Settings, Strategy};
pub use objective::{Hints, InService, Outcome, Reference};
pub use params::Params;
pub use paths::network::Network;
pub use task::DelayRule;
