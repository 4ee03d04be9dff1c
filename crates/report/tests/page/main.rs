//! Drives the pages in headless Chromium, found on `PATH` or named by the variable `CHROMIUM`.
//!
//! Without a browser these tests say so and skip, unless the variable `CI` is set.

#![cfg(unix)]

mod browser;
mod charts;
mod failures;
mod fixtures;
mod phone;
mod policies;
mod scale;
mod solve;
mod verdict;
