//! What the user knows about a file that the file does not say.

use std::path::PathBuf;
use std::sync::Arc;

use flowbound_model::limits::{MAX_FIGURE, MIN_FIGURE};
use flowbound_model::{Objective, Problem};

use crate::error::{Fault, Parsed};
use crate::listing::{Listing, Naming};
use crate::{DecimalMark, DelayUnit, Direction, Encoding, Ends, Format, LengthUnit, RateUnit};

#[derive(Clone, Debug)]
pub(crate) enum DemandsFile {
    Path(PathBuf),
    Bytes { name: String, bytes: Arc<[u8]> },
    Listed(Arc<Listing>, Naming),
}

/// How to read a problem. Each setting has a command-line flag, by which errors and notes name it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) demands: Option<DemandsFile>,
    pub(crate) format: Option<Format>,
    pub(crate) default_capacity: Option<f64>,
    pub(crate) default_delay: Option<f64>,
    pub(crate) delay_unit: Option<DelayUnit>,
    pub(crate) rate_unit: Option<RateUnit>,
    pub(crate) max_delay: Option<f64>,
    pub(crate) stretch: Option<f64>,
    pub(crate) direction: Option<Direction>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) length_unit: Option<LengthUnit>,
    pub(crate) rate_scale: Option<f64>,
    pub(crate) columns: Option<Vec<String>>,
    /// Each field, with the column or attribute that holds it.
    pub(crate) fields: Vec<(String, String)>,
    pub(crate) at: Option<String>,
    pub(crate) ends: Option<Ends>,
    max_utilisation: Option<f64>,
    split_steps: Option<u32>,
    pub(crate) max_hops: Option<u32>,
    pub(crate) max_paths: Option<u32>,
    pub(crate) weight_by_rate: bool,
    pub(crate) objective: Option<Objective>,
    pub(crate) failures: Vec<String>,
}

impl ReadOptions {
    /// Recognises the format by content, and adds nothing to what the file says.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--demands`: a file of demands, which replace those of the problem's own file.
    pub fn with_demands(self, path: impl Into<PathBuf>) -> Self {
        Self { demands: Some(DemandsFile::Path(path.into())), ..self }
    }

    /// As [`with_demands`](Self::with_demands), from memory. Errors call the file `name`.
    pub fn with_demands_bytes(self, name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        Self { demands: Some(DemandsFile::Bytes { name: name.into(), bytes: bytes.as_ref().into() }), ..self }
    }

    /// `--format`: the format of the problem's own file.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// `--default-capacity`: Mbit/s for links that state none.
    pub fn with_default_capacity(self, capacity: f64) -> Self {
        Self { default_capacity: Some(capacity), ..self }
    }

    /// `--default-delay`: ms for links that state no delay and whose length cannot be known.
    pub fn with_default_delay(self, delay: f64) -> Self {
        Self { default_delay: Some(delay), ..self }
    }

    /// `--delay-unit`: the unit of the delays that a file gives without one.
    pub fn with_delay_unit(self, unit: DelayUnit) -> Self {
        Self { delay_unit: Some(unit), ..self }
    }

    /// `--rate-unit`: the unit of the capacities and rates that a file gives without one.
    pub fn with_rate_unit(self, unit: RateUnit) -> Self {
        Self { rate_unit: Some(unit), ..self }
    }

    /// `--max-delay`: a limit in ms for demands that state none.
    pub fn with_max_delay(self, max_delay: f64) -> Self {
        Self { max_delay: Some(max_delay), ..self }
    }

    /// `--stretch`: limits demands that state no limit to this times the delay of their fastest path
    /// within their `avoid` and `max_hops`. With a maximum delay as well, the tighter of the two holds.
    pub fn with_stretch(self, stretch: f64) -> Self {
        Self { stretch: Some(stretch), ..self }
    }

    /// `--links`: which way every listed link carries traffic, whatever the file says.
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// `--encoding`: the encoding of files that have no byte-order mark and are not UTF-8.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// `--decimal`: the decimal mark of tables.
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// `--length-unit`: the unit of the lengths that a file gives without one.
    pub fn with_length_unit(self, unit: LengthUnit) -> Self {
        Self { length_unit: Some(unit), ..self }
    }

    /// `--scale-rates`: multiplies every demand's `rate` and `min_rate`.
    pub fn with_rate_scale(self, factor: f64) -> Self {
        Self { rate_scale: Some(factor), ..self }
    }

    /// `--columns`: the headings of a table of links that has none. An empty one skips its column.
    pub fn with_columns(self, headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: Some(headings.into_iter().map(Into::into).collect()), ..self }
    }

    /// `--field`: reads `field` from the column or attribute `name`, or from none if `name` is empty.
    /// The field is written as a heading, such as `capacity` or `rtt_us`. Call it once for each field.
    pub fn with_field(mut self, field: impl Into<String>, name: impl Into<String>) -> Self {
        self.fields.push((field.into(), name.into()));
        self
    }

    /// `--at`: one matrix of a series, by its time stamp or its position from 0, or `peak` for each
    /// demand's greatest rate.
    pub fn with_at(self, when: impl Into<String>) -> Self {
        Self { at: Some(when.into()), ..self }
    }

    /// `--ends`: what the file of demands calls the nodes. Without such a file, what the links of
    /// node-link JSON call them.
    pub fn with_ends(self, ends: Ends) -> Self {
        Self { ends: Some(ends), ..self }
    }

    /// `--max-utilisation`: the share of every capacity that may be used, whatever the file says.
    pub fn with_max_utilisation(self, share: f64) -> Self {
        Self { max_utilisation: Some(share), ..self }
    }

    /// `--split-steps`: each path carries a whole number of `steps`ths of its demand's carried rate,
    /// whatever the file says.
    pub fn with_split_steps(self, steps: u32) -> Self {
        Self { split_steps: Some(steps), ..self }
    }

    /// `--max-hops`: the most links on a path, for demands that state no such limit.
    pub fn with_max_hops(self, max_hops: u32) -> Self {
        Self { max_hops: Some(max_hops), ..self }
    }

    /// `--max-paths`: the most paths, for demands that state no such limit.
    pub fn with_max_paths(self, max_paths: u32) -> Self {
        Self { max_paths: Some(max_paths), ..self }
    }

    /// `--weight-by-rate`: makes each demand's rate its weight. Every demand must then have a rate.
    pub fn with_weight_by_rate(self, weight_by_rate: bool) -> Self {
        Self { weight_by_rate, ..self }
    }

    /// `--objective`: what to optimise, whatever the file says. What becomes of a failed node's demands
    /// depends on it, so give it here, and not afterwards, where a node fails.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective: Some(objective), ..self }
    }

    /// `--fail`: fails a link by its id, the links between two nodes as `A:B`, a node or a risk, once all
    /// else is read. Call it once for each. [`Problem::fail`] says what a failure does.
    pub fn with_failure(mut self, name: impl Into<String>) -> Self {
        self.failures.push(name.into());
        self
    }

    /// Applies `--max-utilisation` and `--split-steps`.
    pub(crate) fn apply_settings(&self, problem: &mut Problem) -> Parsed {
        let share = self.max_utilisation.unwrap_or(problem.max_utilisation());
        problem
            .set_max_utilisation(share)
            .map_err(|error| Fault::new(format!("--max-utilisation for {error}")))?;
        let steps = self.split_steps.or(problem.split_steps());
        problem.set_split_steps(steps).map_err(|error| Fault::new(format!("--split-steps for {error}")))
    }

    pub(crate) fn check(&self) -> Parsed {
        self.apply_settings(&mut Problem::default())?;
        for (flag, limit) in [("--max-hops", self.max_hops), ("--max-paths", self.max_paths)] {
            if limit == Some(0) {
                return Err(Fault::new(format!("{flag} is 0; give 1 or more, or leave it out")));
            }
        }
        let figures = [
            ("--default-capacity", self.default_capacity),
            ("--default-delay", self.default_delay),
            ("--max-delay", self.max_delay),
            ("--stretch", self.stretch),
            ("--scale-rates", self.rate_scale),
        ];
        for (flag, figure) in figures {
            if let Some(bad) =
                figure.filter(|&value| value != 0.0 && !(MIN_FIGURE..=MAX_FIGURE).contains(&value))
            {
                let range = format!("{MIN_FIGURE:e} to {MAX_FIGURE:e}");
                return Err(Fault::new(format!("{flag} is {bad:?}; give 0, or a number from {range}")));
            }
        }
        Ok(())
    }
}
