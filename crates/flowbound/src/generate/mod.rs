//! Seeded problems: a synthetic [`Wan`] of some [`Shape`], or [`Traffic`] for a topology of your own.
//!
//! The same settings give the same problem on every platform and with any number of threads.
//!
//! ```
//! use flowbound::generate::{Traffic, Wan};
//!
//! let problem = Wan::new(100).with_demands(500).with_seed(7).generate()?;
//! assert_eq!((problem.nodes().len(), problem.demands().len()), (100, 500));
//!
//! let quiet_hour = Traffic::new().with_load(0.3).generate(&problem)?;
//! assert_eq!(quiet_hour.links(), problem.links());
//! # Ok::<(), flowbound::generate::GenerateError>(())
//! ```

mod dice;
mod error;
mod globe;
mod gravity;
mod pilot;
mod pool;
mod shape;
mod shapes;
mod traffic;
mod tree;
mod wan;

pub use error::GenerateError;
pub use shape::Shape;
pub use traffic::Traffic;
pub use wan::Wan;
