#![doc = include_str!("rules.md")]
#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the rules above are every function's safety contract")]

// The header follows this order.
mod error;

mod solver;

mod update;

mod curves;

mod policies;

mod options;

mod progress;

mod solve;

mod solution;

mod input;

pub use curves::*;
pub use error::*;
pub use options::*;
pub use policies::*;
pub use progress::*;
pub use solution::*;
pub use solve::*;
pub use solver::*;
pub use update::*;

/// The library's version, such as "0.1.0". The text is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn flowbound_version() -> *const std::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
