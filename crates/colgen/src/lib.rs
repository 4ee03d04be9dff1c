//! Column generation for delay-limited multi-commodity flow.
//!
//! [`Engine::solve`] turns the problem's objective into [`Task`]s, and [`Engine::optimise`] solves each:
//! pricing finds columns and proves bounds, while the warm-up or the master LP turns columns into flows
//! and prices. Any prices give a bound and every flow is checked, so those two are free to be heuristic.

pub mod probe;

mod bisect;
mod control;
mod engine;
mod flow;
mod lagrangian;
mod master;
mod objective;
mod parallel;
mod paths;
mod pricing;
mod recovery;
mod task;

pub use control::interrupt::Interrupt;
pub use control::progress::{Progress, Stage};
pub use control::settings::{Settings, Strategy};
pub use engine::Engine;
pub use objective::{Hints, Outcome};
pub use task::{DelayRule, Task};
