//! Column generation for delay-limited multi-commodity flow.
//!
//! [`Engine::solve`] turns the problem's objective into [`Task`]s, and [`Engine::optimise`] solves each:
//! pricing finds columns and proves bounds, while the warm-up or the master LP turns columns into flows
//! and prices. Any prices give a bound and every flow is checked, so those two are free to be heuristic.

pub mod probe;

mod bisect;
mod charge;
mod crew;
mod engine;
mod gain;
mod goal;
mod graph;
mod greedy;
mod master;
mod monitor;
mod objective;
mod plan;
mod pool;
mod pricing;
mod record;
mod run;
mod settings;
mod sliver;
mod task;
mod thin;
mod tidy;
mod warmup;
mod watch;

pub use engine::Engine;
pub use objective::{Hints, Outcome};
pub use settings::{Settings, Strategy};
pub use task::{DelayRule, Task};
pub use watch::{Brake, Progress, Stage};
