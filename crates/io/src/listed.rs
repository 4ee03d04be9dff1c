//! Networks and demands that a program holds as columns in memory, such as Python's graphs and frames.
//!
//! Headings and cells mean what they do in a graph's file, but no layout is guessed and no demand is dropped.
//! An error's file is `nodes`, `links` or `demands`, and its line is the row, from 1.

use std::fmt::{Display, Write};
use std::iter::repeat_n;
use std::sync::Arc;

use crate::draft::Draft;
use crate::fields::{Glossary, Kind, Role};
use crate::input::Decoder;
use crate::options::DemandsFile;
use crate::{Direction, Format, Loaded, ReadError, ReadOptions, formats, load};

/// A heading, and the text of its cells.
#[derive(Clone, Debug)]
pub struct Column {
    pub(crate) heading: String,
    text: String,
    /// Where each cell ends in the text.
    stops: Vec<usize>,
}

impl Column {
    /// A column with no cells yet.
    pub fn new(heading: String) -> Self {
        Self { heading, text: String::new(), stops: Vec::new() }
    }

    /// Adds a cell. An empty one is a missing value.
    pub fn push(&mut self, cell: impl Display) {
        write!(self.text, "{cell}").expect("a string takes any text");
        self.stops.push(self.text.len());
    }

    pub(crate) fn rows(&self) -> usize {
        self.stops.len()
    }

    /// Empty past the last row.
    pub(crate) fn cell(&self, row: usize) -> &str {
        let start = |row: usize| row.checked_sub(1).map_or(0, |above| self.stops[above]);
        self.stops.get(row).map_or("", |&stop| &self.text[start(row)..stop])
    }
}

/// Links or demands, one a row.
#[derive(Clone, Debug)]
pub struct Listing {
    /// From and to.
    pub ends: [Column; 2],
    /// All else.
    pub columns: Vec<Column>,
}

/// What the ends of listed demands call the nodes.
#[derive(Clone, Copy, Debug)]
pub enum Naming {
    /// The names of a listed [`Network`], to the letter.
    Exact,
    /// What a table of demands may call them.
    Loose,
    /// Their rows, as in a flattened matrix.
    Rows,
}

/// Nodes and links.
#[derive(Clone, Debug)]
pub struct Network {
    /// The attributes of the whole graph, each with its value.
    pub attributes: Vec<(String, String)>,
    /// Of the nodes, each different. No label takes their place.
    pub names: Column,
    /// The nodes' other columns.
    pub nodes: Vec<Column>,
    /// Their ends are among the `names`.
    pub links: Listing,
    /// Of the links that state none. Without one, they are taken as a table's are.
    pub direction: Option<Direction>,
}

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
