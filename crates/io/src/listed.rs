//! Reads networks and demands that a program holds as columns in memory, such as Python's graphs and frames.
//!
//! Headings and cells mean what they do in a graph's file, but no layout is guessed and no demand is dropped.
//! An error's file is `nodes`, `links` or `demands`, and its line is the row, from 1.

use std::iter::repeat_n;
use std::sync::Arc;

use crate::draft::Draft;
use crate::fields::{Glossary, Kind, Role};
use crate::input::Decoder;
pub use crate::listing::{Column, Listing, Naming, Network};
use crate::options::DemandsFile;
use crate::{Direction, Format, Loaded, ReadError, ReadOptions, formats, load};

/// Makes `demands` those of whatever is read with `options`.
pub fn with_demands(mut options: ReadOptions, demands: Listing, naming: Naming) -> ReadOptions {
    options.demands = Some(DemandsFile::Listed(Arc::new(demands), naming));
    options
}

/// Returns the problem, and for each of its directed links the row that it came from, from 0.
///
/// # Errors
/// As for [`read_problem`](crate::read_problem).
pub fn read(network: &Network, options: &ReadOptions) -> Result<(Loaded, Vec<usize>), ReadError> {
    let (mut draft, name, format) = (Draft::default(), "links", Format::NodeLink);
    options.check().and_then(|()| Glossary::check(options)).map_err(|fault| fault.in_file(name))?;
    formats::listed::read_network(network, options, &mut draft)?;
    let demands_name = load::complete(name, format, options, &mut Decoder::new(options), &mut draft)?;
    let rows = draft.links().iter().flat_map(|link| {
        repeat_n(link.line as usize - 1, if link.direction == Some(Direction::OneWay) { 1 } else { 2 })
    });
    let rows = rows.collect();
    let (problem, notes) = draft.finish(options, name, &demands_name)?;
    Ok((Loaded { problem, format, notes }, rows))
}

/// Which of these `headings`, of demands or else of links, are `from` and `to`.
pub fn end_columns(headings: &[String], are_demands: bool, options: &ReadOptions) -> Option<[usize; 2]> {
    let glossary = Glossary::new(if are_demands { Kind::Demand } else { Kind::Link }, options);
    let find = |role| {
        let found = headings.iter().enumerate().filter_map(|(at, text)| Some((at, glossary.heading(text)?)));
        found.filter(|found| found.1.role == role).min_by_key(|found| found.1.doubt).map(|found| found.0)
    };
    Some([find(Role::From)?, find(Role::To)?])
}
