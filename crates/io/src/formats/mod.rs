//! One module per format.

mod detect;
mod foreign;
mod graph;
mod plain;
mod planar;
mod problem;
mod repetita;
mod sndlib;
mod table;
mod tntp;

use std::slice;

use crate::draft::{Custom, Draft};
use crate::error::{Fault, Parsed};
use crate::input::Content;
use crate::json::{Value, without_python_figures};
use crate::lines::Lines;
use crate::{Format, ReadOptions};
pub(crate) use graph::listed;
use graph::{gml, graphml, node_link};
pub use problem::write_problem;

pub(crate) fn read_network(content: &Content, options: &ReadOptions, draft: &mut Draft) -> Parsed<Format> {
    let format = match (content, options.format) {
        (Content::Workbook(sheets), None | Some(Format::Xlsx)) => {
            table::read_network(sheets, options, draft).map(|()| Format::Xlsx)?
        }
        (Content::Workbook(_), Some(named)) => {
            return Err(Fault::new(format!("it is an Excel workbook, not {named}; leave out --format")));
        }
        (Content::Text(file), named) => {
            let text = &file.text;
            let mut format = named.map_or_else(|| detect::format_of(text, options.columns.is_some()), Ok)?;
            match format {
                Format::Json | Format::NodeLink => format = read_json(text, options, draft)?,
                Format::Csv | Format::Tsv => table::read_network(slice::from_ref(file), options, draft)?,
                Format::Graphml => graphml::read(text, options, draft)?,
                Format::Gml => gml::read(text, options, draft)?,
                Format::Repetita => repetita::read_graph(text, options, draft)?,
                Format::Sndlib => sndlib::read(text, sndlib::Wanted::Everything, options, draft)?,
                Format::Planar => planar::read(text, options, draft)?,
                Format::Tntp => tntp::read_network(text, options, draft)?,
                Format::Xlsx => {
                    return Err(Fault::new("it is text, not an Excel workbook; leave out --format"));
                }
            }
            format
        }
    };
    if format != Format::Json && draft.links().is_empty() {
        return Err(Fault::new(format!(
            "read as {format}, it has no links; give the network's file here, and a file of demands after --demands"
        )));
    }
    Ok(format)
}

/// The two kinds of JSON are told apart only once parsed. Only node-link may hold Python's NaN.
fn read_json(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed<Format> {
    let lines = Lines::new(text);
    let fault = match Value::parse(text, &lines) {
        Ok(value) => return read_parsed_json(value, None, options, draft),
        Err(fault) => fault,
    };
    match without_python_figures(text) {
        Some(sound) => {
            read_parsed_json(Value::parse(&sound, &Lines::new(&sound))?, Some(fault), options, draft)
        }
        None => Err(fault),
    }
}

/// `as_written` is what was wrong with the text before it was mended.
fn read_parsed_json(
    value: Value<'_>,
    as_written: Option<Fault>,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Parsed<Format> {
    if value.source.starts_with('[') {
        let advice = "give a list of demands after --demands, or put a list of links in a problem file as {\"links\": [...]}";
        return Err(value.fault(format!("it is a bare JSON list; {advice}")));
    }
    let file = value.object("the file")?;
    if options.format.map_or_else(|| detect::is_node_link(&file), |format| format == Format::NodeLink) {
        return node_link::read(&file, options, draft).map(|()| Format::NodeLink);
    }
    if options.format.is_none() {
        foreign::refuse_json(&file)?;
    }
    as_written.map_or_else(|| problem::read(&file, draft).map(|()| Format::Json), Err)
}

/// Reads the file of `--demands` for a network that came in the format `network`.
pub(crate) fn read_demands(
    content: &Content,
    network: Format,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Parsed {
    let rows = Custom::Rows { are_ids: network == Format::Repetita };
    let file = match content {
        Content::Workbook(sheets) => return table::read_demands(sheets, rows, options, draft),
        Content::Text(file) => file,
    };
    let text = &file.text;
    let format = detect::format_of(text, true)?;
    if format == Format::Csv {
        return table::read_demands(slice::from_ref(file), rows, options, draft);
    }
    draft.open_ends(if format == Format::Repetita { rows } else { Custom::Labels }, options.ends);
    match format {
        Format::Json => problem::read_demands_file(Value::parse(text, &Lines::new(text))?, draft),
        Format::Repetita => repetita::read_demands(text, options, draft),
        Format::Sndlib => sndlib::read(text, sndlib::Wanted::Demands, options, draft),
        Format::Tntp => tntp::read_trips(text, options, draft),
        _ => Err(Fault::new("it is a topology, and holds no demands")),
    }?;
    draft.close_ends()
}
