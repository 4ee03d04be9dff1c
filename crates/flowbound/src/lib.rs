//! Routes traffic over a wide-area network within hard delay limits, with proved bounds.
//!
//! Each demand may be split over several paths, and none of them is slower than its limit. Rates are
//! Mbit/s and delays are milliseconds throughout.
//!
//! ```
//! use flowbound::{Demand, Link, Options, Problem};
//!
//! let mut network = Problem::builder();
//! let [paris, milan, rome] = ["Paris", "Milan", "Rome"].map(|name| network.node(name));
//! network.add_duplex_link(Link::new(paris, rome, 100.0, 12.0)); // 100 Mbit/s, 12 ms
//! network.add_duplex_link(Link::new(paris, milan, 400.0, 9.0));
//! network.add_duplex_link(Link::new(milan, rome, 400.0, 6.0));
//! let calls = network.add_demand(Demand::new(paris, rome).with_rate(250.0).with_max_delay(20.0));
//!
//! let solution = flowbound::solve(&network.build()?, &Options::new())?;
//! for path in &solution.demands[calls.index()].paths {
//!     println!("{} Mbit/s in {} ms over {:?}", path.rate, path.delay, path.links);
//! }
//! # let paths = solution.demands[calls.index()].paths.iter().map(|path| (path.rate.round(), path.delay));
//! # assert_eq!(paths.collect::<Vec<_>>(), [(100.0, 12.0), (150.0, 15.0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | state a problem | [`Problem::builder`], [`Link`], [`Demand`], [`Objective`] |
//! | value traffic or delay by a curve | [`Utility`], [`Penalty`], [`ConcaveUtility`], [`ConvexPenalty`] |
//! | solve once | [`solve`], [`Options`], [`Solution`] |
//! | re-solve after changes, watch a solve or stop it | [`Solver`], [`Progress`], [`CancelToken`] |
//! | try every single failure | [`failures`] |
//! | trim one average-delay flow in several ways | [`Relaxation`] |
//! | check an answer without the solver | [`verify()`] |
//! | make seeded networks and traffic | [`generate`] |
//! | read and write files | the module `io`, under the default feature `io` |
//!
//! An infeasible problem, a time limit and cancellation are not errors: see [`Status`] and [`Stop`].
//! The library never prints, installs no signal handler and has no global thread pool, so independent
//! solves can run on several threads at once.

mod algorithms;
mod error;
#[cfg(feature = "io")]
pub mod io;
mod options;
mod solver;

pub mod failures;
pub mod generate;
mod verify;

pub use algorithms::Relaxation;
pub use error::Error;
pub use flowbound_colgen::{Progress, Stage, Strategy};
pub use flowbound_model::{
    Algorithm, Class, ConcaveUtility, ConvexPenalty, Demand, DemandId, Guarantee, Item, Link, LinkId,
    LinkUse, Node, NodeId, Objective, Path, Penalty, Position, Problem, ProblemBuilder, ProblemError,
    Routing, Solution, Stats, Status, Stop, UnknownKeyword, Utility,
};
pub use options::{CancelToken, Options};
pub use solver::{Solver, solve};
pub use verify::{Verdict, verify};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct EmbeddingGuide;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
