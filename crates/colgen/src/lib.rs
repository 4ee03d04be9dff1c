//! Column generation for delay-limited multi-commodity flow.
//!
//! [`Engine::solve`] turns the problem's objective into [`Task`]s, and [`Engine::optimise`] solves each:
//! pricing finds columns and proves bounds, while the warm-up or the master LP turns columns into flows
//! and prices. Any prices give a bound, so nothing that the two heuristically do can make an answer wrong.

pub mod probe;

mod bisect;
mod charge;
mod crew;
mod engine;
mod gain;
mod graph;
mod greedy;
mod master;
mod monitor;
mod objective;
mod plan;
mod pool;
mod pricing;
mod run;
mod sliver;
mod task;
mod thin;
mod tidy;
mod warmup;
mod watch;

pub use engine::{Engine, Settings, Strategy};
pub use objective::{Hints, Outcome};
pub use task::{DelayRule, Task};
pub use watch::{Brake, Progress, Stage};
