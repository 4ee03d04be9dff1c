//! A traffic matrix: a row for each source and a column for each destination.

use std::collections::HashSet;

use flowbound_model::{Demand, NodeId};

use super::rows::Row;
use super::{Table, is_total};
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{Fault, Line, Parsed};
use crate::fields::{Heading, Kind, Record, Role, is_blank};
use crate::notes::counted;
use crate::text::{quote, tidy};

/// Whether the row mostly names nodes, and is neither a list's header nor a row of its data.
pub(super) fn is_header(row: &Row<'_>, is_node: impl Fn(&str) -> bool) -> bool {
    let after_corner = || row.filled().filter(|&(column, cell)| column > 0 && !is_total(cell));
    let (names, nodes) = (after_corner().count(), after_corner().filter(|cell| is_node(cell.1)).count());
    let has_rate = after_corner().any(|(_, cell)| {
        !is_node(cell)
            && Heading::parse(Kind::Demand, cell).is_some_and(|heading| heading.role.dimension().is_some())
    });
    let is_mostly_nodes = nodes * 2 > names && (nodes > 1 || is_node(row.cell(0)));
    !has_rate && (is_mostly_nodes || (nodes > 0 && row.cell(0).is_empty()))
}

pub(super) fn read(mut table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    add_missing_corner(&mut table, draft)?;
    let header = table.header.clone();
    // The sources' column is the first that holds anything below the header.
    let labels = table.rows.clone().next()?.and_then(|row| Some(row.filled().next()?.0)).unwrap_or(0);
    let mut targets = Side::default();
    let mut columns: Vec<Option<NodeId>> = vec![None; header.cells.len()];
    for (column, name) in header.filled().filter(|cell| cell.0 > labels) {
        columns[column] = targets.admit(header.line, name, draft)?;
    }
    let numeric: Vec<usize> = (0..columns.len()).filter(|&column| columns[column].is_some()).collect();
    let figures = table.figure_reader(&numeric, header.cell(labels), options, &mut draft.notes)?;
    let mut sources = Side::default();
    while let Some(row) = table.rows.next()? {
        let Some(from) = sources.admit(row.line, row.cell(labels), draft)? else { continue };
        let mut stated = 0;
        for (column, cell) in row.filled().filter(|&(column, cell)| column > labels && !is_blank(cell)) {
            let to = match columns.get(column) {
                Some(&Some(to)) => to,
                _ if is_total(header.cell(column)) => continue,
                _ => {
                    let advice = format!(
                        "name its node, or put a value that holds {:?} in quotes",
                        table.rows.separator
                    );
                    return Err(Fault::at(
                        row.line,
                        format!("{} stands in a column with no name; {advice}", quote(cell)),
                    ));
                }
            };
            if from == to && cell.eq_ignore_ascii_case("x") {
                continue;
            }
            stated += usize::from(from != to);
            let mut record = Record::new(row.line);
            record.offer(Heading::new(Role::Rate), cell)?;
            let rate = figures.figure(&record, Role::Rate, &mut draft.notes)?.unwrap_or(0.0);
            // Zeros on the diagonal only fill the square.
            if from != to || rate != 0.0 {
                draft.add_demand(row.line, Demand::new(from, to).with_rate(rate))?;
            }
        }
        let blanks = targets.0.len() - usize::from(targets.0.contains(&from)) - stated;
        draft.notes.count_many(blanks, ("took", "blank cell", " of the matrix as no demand"));
    }
    let shape = if sources.0 == targets.0 { "" } else { "; it is not square" };
    let (rows, columns) = (counted(sources.0.len(), "row"), counted(targets.0.len(), "column"));
    draft.notes.say(format!("took the matrix's {rows} as sources and its {columns} as destinations{shape}"));
    Ok(())
}

/// R, and any table aligned with spaces, start the header with the first node. A header that starts
/// with a node and is as long as the next row is no header, but data.
fn add_missing_corner(table: &mut Table<'_>, draft: &Draft) -> Parsed {
    if draft.find_node(&tidy(table.header.cell(0))).is_none() {
        return Ok(());
    }
    let width = |row: &Row<'_>| row.filled().last().map_or(0, |last| last.0 + 1);
    if table
        .rows
        .clone()
        .next()?
        .is_none_or(|row| row.cells.len() <= table.header.cells.len() && width(&row) <= width(&table.header))
    {
        let advice =
            "add from,to,rate above a list, or the nodes' names along a matrix's first row and column";
        return Err(Fault::at(table.header.line, format!("the table has no header row; {advice}")));
    }
    table.header.cells.insert(0, "".into());
    Ok(())
}

/// The nodes along one side.
#[derive(Default)]
struct Side(HashSet<NodeId>);

impl Side {
    /// The node of a row or a column, or `None` for totals.
    fn admit(&mut self, line: Line, name: &str, draft: &mut Draft) -> Parsed<Option<NodeId>> {
        let name = tidy(name);
        if is_total(&name) && draft.find_node(&name).is_none() {
            draft.notes.count(("skipped", "line", " of totals in the matrix"));
            return Ok(None);
        }
        let node = draft.known_node(line, &name)?;
        if self.0.insert(node) {
            Ok(Some(node))
        } else {
            Err(Fault::at(
                line,
                format!("{} is on one side of the matrix twice; rename or remove one", quote(&name)),
            ))
        }
    }
}
