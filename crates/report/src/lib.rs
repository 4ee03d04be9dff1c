//! Self-contained HTML pages that work offline: a [`SolvePage`] for one answer, a [`FailuresPage`] for a
//! study of failures, and a [`ChartPage`] for comparisons and sweeps. What a page and the command's summary both say
//! is in [`brief`].
//!
//! Rust works out the figures and embeds them as JSON; the scripts in `assets/` draw them.
//!
//! ```
//! use flowbound_report::{Chart, ChartPage};
//!
//! let chart = Chart::lines("Slowest path", "epsilon", "Delay (ms)", [0.01, 0.25, 0.5])
//!     .with_series("pass", [Some(331.0), None, Some(162.0)]);
//! let mut html = Vec::new();
//! ChartPage::new("Epsilon sweep").with_chart(chart).write(&mut html)?;
//! # Ok::<(), std::io::Error>(())
//! ```

pub mod brief;
pub mod number;

mod chart;
mod failures;
mod figure;
mod html;
mod map;
mod solve;

pub use chart::{Chart, ChartPage};
pub use failures::FailuresPage;
pub use solve::{Sample, SolvePage};
