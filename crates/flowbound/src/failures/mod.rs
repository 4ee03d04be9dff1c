//! What if it fails: many single failures of one network, each re-optimised from the plan in service.
//!
//! ```
//! use flowbound::failures::{Failure, FailureKind, Study};
//! use flowbound::{Demand, Link, Options, Problem};
//!
//! let mut network = Problem::builder();
//! let (a, b) = (network.node("A"), network.node("B"));
//! network.add_duplex_link(Link::new(a, b, 100.0, 10.0).with_name("fibre"));
//! network.add_duplex_link(Link::new(a, b, 40.0, 30.0).with_name("radio"));
//! network.add_demand(Demand::new(a, b).with_rate(60.0));
//! let problem = network.build()?;
//!
//! let study = Study::new(&problem, &Options::new())?;
//! let findings = study.run(&Failure::all(&problem, &[FailureKind::Link]), None)?;
//! let worst = &findings.rows[0];
//! assert_eq!((worst.failure.name.as_str(), worst.hit, worst.lost), ("fibre", 60.0, Some(20.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case;
mod queue;
mod reach;
mod study;

pub use flowbound_model::{Failure, FailureKind, Findings, Impact, Standing, UnknownFailure};

pub use self::queue::StudyProgress;
pub use self::study::Study;
