//! Columns of text that a program holds in memory, and the networks and demands that they list.

use std::fmt::{Display, Write};

use crate::Direction;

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
