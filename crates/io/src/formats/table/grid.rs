//! What matrices of traffic and of latencies share: their labels, and which way they run.

use super::layout::Table;
use super::rows::{Row, Rows};
use crate::error::{Fault, Parsed};
use crate::fields::{Heading, Kind, Role, words};
use crate::notes::{Notes, counted};
use crate::text::{is_among, quote};

pub(super) struct Grid {
    /// The column of the rows' labels.
    pub labels: usize,
    pub corner: String,
    /// Whether the rows are destinations.
    is_turned: bool,
}

impl Grid {
    /// Takes from `table` a row that names the rows.
    pub fn of(table: &mut Table<'_>, is_node: impl Fn(&str) -> bool) -> Self {
        let rows_name = skip_rows_name(&mut table.rows, is_node);
        // The labels' column is the first that holds anything below the header.
        let labels = table.rows.peek().and_then(|row| Some(row.filled().next()?.0)).unwrap_or(0);
        let corner = table.header.cell(labels).to_owned();
        let is_turned = rows_name.or_else(|| rows_in(&corner)) == Some(Role::To);
        Self { labels, corner, is_turned }
    }

    /// A cell's source and destination.
    pub fn ends<T>(&self, row: T, column: T) -> (T, T) {
        if self.is_turned { (column, row) } else { (row, column) }
    }

    pub fn note_way(&self, rows: usize, columns: usize, is_square: bool, notes: &mut Notes) {
        let (of_rows, of_columns) = self.ends("sources", "destinations");
        let why = if self.is_turned { ", as its corner says" } else { "" };
        let shape = if is_square { "" } else { "; it is not square" };
        let (rows, columns) = (counted(rows, "row"), counted(columns, "column"));
        notes.say(format!(
            "took the matrix's {rows} as {of_rows} and its {columns} as {of_columns}{why}{shape}"
        ));
    }
}

/// pandas may name the rows in a row of its own, and the corner then names the columns.
pub(super) fn skip_rows_name(rows: &mut Rows<'_>, is_node: impl Fn(&str) -> bool) -> Option<Role> {
    let row = rows.peek().filter(|row| row.filled().count() == 1)?;
    let role = row.filled().find(|cell| !is_node(cell.1)).and_then(|cell| rows_in(cell.1))?;
    rows.next().ok().map(|_| role)
}

/// Which end the rows are. In "to\\from" the rows come first, unless an arrow or a word points elsewhere.
fn rows_in(corner: &str) -> Option<Role> {
    let end = |word: &str| {
        let sure = |word: &str| Heading::parse(Kind::Demand, word).filter(|heading| heading.is_sure());
        sure(word)
            .or_else(|| sure(word.strip_suffix('s')?))
            .map(|it| it.role)
            .filter(|role| matches!(role, Role::From | Role::To))
    };
    let ends = |text: &str| words(text).into_iter().filter_map(end).collect::<Vec<_>>();
    let first = *ends(corner).first()?;
    let other = if first == Role::From { Role::To } else { Role::From };
    let marked =
        corner.replace(['\u{2193}', '\u{25bc}'], " rows ").replace(['\u{2192}', '\u{25ba}'], " columns ");
    let axis = words(&marked).into_iter().find(|word| is_among(word, "row rows column columns cols"));
    // With both ends and no word on the rows, an arrow runs from one end to the other.
    let is_route = ends(corner).len() > 1 && corner.contains('\u{2192}') && !marked.contains("row");
    Some(if axis.is_some_and(|axis| !is_among(axis, "row rows")) && !is_route { other } else { first })
}

pub(super) fn unnamed_column(row: &Row<'_>, cell: &str, separator: char) -> Fault {
    let advice = format!("name its node, or put a value that holds {separator:?} in quotes");
    Fault::at(row.line, format!("{} stands in a column with no name; {advice}", quote(cell)))
}

/// Refuses a name that is not new to its side.
pub(super) fn admit(is_new: bool, row: &Row<'_>, name: &str) -> Parsed {
    if is_new {
        Ok(())
    } else {
        Err(Fault::at(
            row.line,
            format!("{} is on one side of the matrix twice; rename or remove one", quote(name)),
        ))
    }
}
