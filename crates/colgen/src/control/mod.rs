//! What steers a solve from outside.

pub mod interrupt;
pub mod monitor;
pub mod progress;
pub mod settings;
pub mod termination;
