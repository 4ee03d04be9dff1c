//! One module per format.

mod planar;
mod problem;
mod repetita;

use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::Parsed;
use crate::json::Value;
use crate::options::names;
use crate::text::Lines;

/// A format of problem or topology files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Flowbound's own problem file.
    Json,
    /// A REPETITA `.graph` file.
    Repetita,
    /// The planar and grid multi-commodity flow benchmarks.
    Planar,
}

names!(Format as "format" { Json => "json", Repetita => "repetita", Planar => "planar" });

pub(crate) fn read_network(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed<Format> {
    let start = text.trim_start();
    if start.starts_with('{') {
        let lines = Lines::new(text);
        problem::read(&Value::parse(text, &lines)?.object("the problem")?, draft).map(|()| Format::Json)
    } else if start.starts_with("NODES") {
        repetita::read_graph(text, options, draft).map(|()| Format::Repetita)
    } else {
        planar::read(text, options, draft).map(|()| Format::Planar)
    }
}

pub(crate) fn read_demands(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    repetita::read_demands(text, options, draft)
}

/// A number in a format that programs write: no unit, no grouping, a decimal point.
fn plain_number(line: crate::error::Line, what: &str, word: &str) -> Parsed<f64> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| {
        crate::error::Fault::at(line, format!("{what} is {}; write a number", crate::text::quote(word)))
    })
}
