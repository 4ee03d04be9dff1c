#![doc = include_str!("rules.md")]
#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the rules above are every function's safety contract")]

// The header follows this order.
mod error;

mod solver;

mod problem;

mod update;

mod rebuild;

mod curves;

mod policies;

mod options;

mod progress;

mod solve;

mod solution;

mod verify;

mod failures;

mod files;

mod owned;

mod input;

pub use curves::*;
pub use error::*;
pub use failures::*;
pub use files::*;
pub use options::*;
pub use owned::*;
pub use policies::*;
pub use problem::*;
pub use progress::*;
pub use rebuild::*;
pub use solution::*;
pub use solve::*;
pub use solver::*;
pub use update::*;
pub use verify::*;

/// The library's version, such as "0.1.0". The text is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn flowbound_version() -> *const std::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
