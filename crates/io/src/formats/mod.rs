//! One module per format.

mod detect;
mod gml;
mod graphml;
mod node_link;
mod planar;
mod problem;
mod repetita;
mod sndlib;
mod table;

use crate::draft::Draft;
use crate::error::{Fault, Line, Parsed};
use crate::json::Value;
use crate::lines::Lines;
use crate::text::quote;
use crate::{Format, ReadOptions};
pub use problem::write_problem;

pub(crate) fn read_network(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed<Format> {
    let mut format = options.format.map_or_else(|| detect::format_of(text), Ok)?;
    match format {
        Format::Json | Format::NodeLink => format = read_json(text, options, draft)?,
        Format::Csv | Format::Tsv => table::read_links(text, options, draft)?,
        Format::Graphml => graphml::read(text, options, draft)?,
        Format::Gml => gml::read(text, options, draft)?,
        Format::Repetita => repetita::read_graph(text, options, draft)?,
        Format::Sndlib => sndlib::read(text, sndlib::Wanted::Everything, options, draft)?,
        Format::Planar => planar::read(text, options, draft)?,
    }
    if format != Format::Json && draft.links().is_empty() {
        return Err(Fault::new(format!(
            "read as {format}, it has no links; give the network's file here, and a file of demands after --demands"
        )));
    }
    Ok(format)
}

/// The two kinds of JSON are told apart only once parsed.
fn read_json(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed<Format> {
    let lines = Lines::new(text);
    let file = Value::parse(text, &lines)?.object("the file")?;
    if options.format.map_or_else(|| detect::is_node_link(&file), |format| format == Format::NodeLink) {
        return node_link::read(&file, options, draft).map(|()| Format::NodeLink);
    }
    let flags = [
        ("--delay-unit", options.delay_unit.is_some()),
        ("--rate-unit", options.rate_unit.is_some()),
        ("--links", options.direction.is_some()),
    ];
    for (flag, _) in flags.iter().filter(|flag| flag.1) {
        draft.notes.say(format!("did not apply {flag} to the problem file, whose format settles that"));
    }
    problem::read(&file, draft).map(|()| Format::Json)
}

/// Reads the file of `--demands` for a network that came in the format `network`.
pub(crate) fn read_demands(text: &str, network: Format, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    match detect::format_of(text)? {
        Format::Json => problem::read_demands_file(Value::parse(text, &Lines::new(text))?, draft),
        Format::Repetita => repetita::read_demands(text, network, options, draft),
        Format::Sndlib => sndlib::read(text, sndlib::Wanted::Demands, options, draft),
        Format::Graphml | Format::Gml => Err(Fault::new("it is a topology, and holds no demands")),
        _ => table::read_demands(text, options, draft),
    }
}

/// A number in a format that programs write: no unit, no grouping, a decimal point.
fn plain_number(line: Line, what: &str, word: &str) -> Parsed<f64> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Fault::at(line, format!("{what} is {}; write a number", quote(word))))
}
