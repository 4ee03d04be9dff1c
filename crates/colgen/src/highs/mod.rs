//! HiGHS. The `highs` crate owns a model; this module alone uses its raw pointer, for the batch edits and
//! interrupts that the crate lacks.
#![allow(unsafe_code)]

mod batch;
#[cfg(test)]
pub mod faults;
mod lp;
mod mip;
mod scheduler;

pub use self::batch::{Batch, Index};
pub use self::lp::{Allowance, Lp};
pub use self::mip::{Mip, Sum};
pub use self::scheduler::dismiss_runner;
