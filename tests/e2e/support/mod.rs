//! What the tests share.

mod problems;
mod run;
mod scratch;

pub use problems::{DUCTS, SIX, network, two_routes, two_routes_inland};
pub use run::{Run, Running};
pub use scratch::{Scratch, repository};

use serde_json::Value;

/// Asserts that `found` is a number within a relative `tolerance` of `expected`.
#[track_caller]
pub fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let is_near = found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance * expected.abs());
    assert!(is_near, "found {found}, expected {expected}");
}

/// The same, to rounding error.
#[track_caller]
pub fn assert_is(found: &Value, expected: f64) {
    assert_near(found, expected, 1e-6);
}
