//! What steers a solve: the caller's settings and interrupt, termination, the choice of method, and progress.

pub mod interrupt;
pub mod monitor;
pub mod progress;
pub mod schedule;
pub mod settings;
pub mod termination;
