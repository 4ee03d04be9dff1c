//! What the user knows about a file that the file does not say.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use flowbound_model::limits::{MAX_FIGURE, MIN_FIGURE};
use flowbound_model::{UnknownKeyword, keyword, keywords};

use crate::error::{Fault, Parsed};
use crate::{DelayUnit, RateUnit};

/// A format of problem or topology files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Flowbound's own problem file.
    Json,
    /// A table of links, with commas, semicolons, tabs, bars or spaces between its cells.
    Csv,
    /// The same as [`Csv`](Self::Csv): a table's separator is always recognised by content.
    Tsv,
    /// GraphML, the Topology Zoo's included.
    Graphml,
    /// GML, the Topology Zoo's included.
    Gml,
    /// NetworkX's node-link JSON.
    NodeLink,
    /// A REPETITA `.graph` file.
    Repetita,
    /// SNDlib's native format or its XML.
    Sndlib,
    /// The planar and grid multi-commodity flow benchmarks.
    Planar,
}

keywords!(Format as "format" {
    Json => "json",
    Csv => "csv",
    Tsv => "tsv",
    Graphml => "graphml",
    Gml => "gml",
    NodeLink => "node-link",
    Repetita => "repetita",
    Sndlib => "sndlib",
    Planar => "planar",
});

/// Which way a listed link carries traffic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// From its first node to its second.
    OneWay,
    /// Both ways, each with the whole capacity.
    TwoWay,
}

keywords!(Direction as "direction" { OneWay => "one-way", TwoWay => "two-way" });

/// What stands before a fraction's digits in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

keywords!(DecimalMark as "decimal mark" { Point => "point", Comma => "comma" });

/// A character encoding, parsed from a label such as `windows-1250` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = UnknownKeyword;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(|| {
            let choices = "utf-8, utf-16le, windows-1250, windows-1252, macintosh, or another WHATWG label";
            keyword::unknown("encoding", label, choices)
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum DemandsFile {
    Path(PathBuf),
    Bytes { name: String, bytes: Arc<[u8]> },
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

    /// `--stretch`: limits demands that state no limit to this times their fastest path's delay.
    /// With a maximum delay as well, the tighter of the two holds.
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

    pub(crate) fn check(&self) -> Parsed {
        let figures = [
            ("--default-capacity", self.default_capacity),
            ("--default-delay", self.default_delay),
            ("--max-delay", self.max_delay),
            ("--stretch", self.stretch),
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
