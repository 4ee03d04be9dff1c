//! A traffic matrix: a row for each source and a column for each destination, or the other way round.

use std::collections::HashSet;

use flowbound_model::{Demand, NodeId};

use super::grid::{self, Grid};
use super::layout::{Table, is_total};
use super::rows::{Row, Rows};
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{Fault, Parsed};
use crate::fields::{Heading, Kind, Record, Role, is_blank};
use crate::text::tidy;

/// Whether the row mostly names nodes, and is neither a list's header nor a row of its data.
pub(super) fn is_header(row: &Row<'_>, is_node: impl Fn(&str) -> bool) -> bool {
    let after_corner =
        || row.filled().filter(|&(column, cell)| column > 0 && (!is_total(cell) || is_node(cell)));
    let (names, nodes) = (after_corner().count(), after_corner().filter(|cell| is_node(cell.1)).count());
    let has_rate = || {
        after_corner().any(|(_, cell)| {
            !is_node(cell)
                && Heading::parse(Kind::Demand, cell)
                    .is_some_and(|heading| heading.role.dimension().is_some())
        })
    };
    let is_mostly_nodes = nodes * 2 > names && (nodes > 1 || is_node(row.cell(0)));
    (is_mostly_nodes || (nodes > 0 && row.cell(0).is_empty())) && !has_rate()
}

pub(super) fn read(mut table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    add_missing_corner(&mut table, draft)?;
    let grid = Grid::of(&mut table, |cell| draft.is_end(&tidy(cell)));
    let header = table.header.clone();
    let mut across = Side::default();
    let mut columns: Vec<Option<NodeId>> = vec![None; header.cells.len()];
    for (column, _) in header.filled().filter(|cell| cell.0 > grid.labels) {
        columns[column] = across.admit(&header, column, draft)?;
    }
    let numeric: Vec<usize> = (0..columns.len()).filter(|&column| columns[column].is_some()).collect();
    let figures = table.figure_reader(&numeric, &grid.corner, options, &mut draft.notes)?;
    let mut down = Side::default();
    while let Some(row) = table.rows.next()? {
        let Some(own) = down.admit(&row, grid.labels, draft)? else { continue };
        let mut stated = 0;
        for (column, cell) in row.filled().filter(|&(column, cell)| column > grid.labels && !is_blank(cell)) {
            let (from, to) = match columns.get(column) {
                Some(&Some(other)) => grid.ends(own, other),
                _ if is_total(header.cell(column)) => continue,
                _ => return Err(grid::unnamed_column(&row, cell, table.rows.separator)),
            };
            if from == to && cell.eq_ignore_ascii_case("x") {
                continue;
            }
            stated += usize::from(from != to);
            let record = Record::of(row.line, Heading::new(Role::Rate), cell)?;
            let rate = figures.figure(&record, Role::Rate, &mut draft.notes)?.unwrap_or(0.0);
            // Zeros on the diagonal only fill the square.
            if from != to || rate != 0.0 {
                draft.add_demand(row.line, Demand::new(from, to).with_rate(rate))?;
            }
        }
        let blanks = across.0.len() - usize::from(across.0.contains(&own)) - stated;
        draft.notes.count_many(blanks, ("took", "blank cell", " of the matrix as no demand"));
    }
    grid.note_way(down.0.len(), across.0.len(), down.0 == across.0, &mut draft.notes);
    Ok(())
}

/// R, and any table aligned with spaces, start the header with the first node. A row that starts
/// with a node and is as long as the next one is no header, but data.
pub(super) fn is_data(row: &Row<'_>, below: &Rows<'_>, draft: &Draft) -> bool {
    draft.is_end(&tidy(row.cell(0)))
        && below.peek().is_none_or(|next| next.cells.len() <= row.cells.len() && next.width() <= row.width())
}

fn add_missing_corner(table: &mut Table<'_>, draft: &Draft) -> Parsed {
    if is_data(&table.header, &table.rows, draft) {
        let advice =
            "add from,to,rate above a list, or the nodes' names along a matrix's first row and column";
        return Err(Fault::at(table.header.line, format!("the table has no header row; {advice}")));
    }
    if draft.is_end(&tidy(table.header.cell(0))) {
        table.header.cells.insert(0, "".into());
    }
    Ok(())
}

/// The nodes along one side.
#[derive(Default)]
struct Side(HashSet<NodeId>);

impl Side {
    /// The node that a cell names, or `None` for totals.
    fn admit(&mut self, row: &Row<'_>, column: usize, draft: &mut Draft) -> Parsed<Option<NodeId>> {
        let name = tidy(row.cell(column));
        if is_total(&name) && !draft.is_end(&name) {
            draft.notes.count(("skipped", "line", " of totals in the matrix"));
            return Ok(None);
        }
        let node = draft.end(row.line, &name)?;
        grid::admit(self.0.insert(node), row, &name).map(|()| Some(node))
    }
}
