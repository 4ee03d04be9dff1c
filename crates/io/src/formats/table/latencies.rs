//! A network as a square matrix: of latencies, as clouds publish them, unless it says otherwise.

use std::borrow::Cow;
use std::collections::HashSet;

use flowbound_model::NodeId;

use super::grid::{self, Grid};
use super::layout::{Table, is_total};
use super::rows::{Row, Rows};
use super::title;
use crate::ReadOptions;
use crate::draft::{Draft, DraftLink};
use crate::error::Parsed;
use crate::fields::{Heading, Record, Role, is_blank, is_infinite, starts_as_number};
use crate::text::{is_among, tidy};
use crate::units::Dimension;

/// A list is not read to its end to find that its rows are not labelled as its columns are.
const STRAY_ROWS: usize = 8;

/// Whether the rows below are labelled with the names in `header`. A published matrix may lack a few.
pub(super) fn is_header(header: &Row<'_>, rows: &Rows<'_>) -> bool {
    let mut rows = rows.clone();
    grid::skip_rows_name(&mut rows, |label| header.filled().any(|cell| cell.1 == label));
    let Some(first) = rows.peek() else { return false };
    let labels = first.filled().next().map_or(0, |cell| cell.0);
    let start = if lacks_corner(header, &first) { 0 } else { labels + 1 };
    let names: HashSet<Cow<'_, str>> = header
        .filled()
        .filter(|cell| cell.0 >= start && !is_total(cell.1))
        .map(|cell| tidy(cell.1))
        .collect();
    // A list of links with no header starts with a number too.
    if names.len() < 2 || (start > 0 && starts_as_number(header.cell(labels))) {
        return false;
    }
    let (mut count, mut named, mut has_numbers) = (0, HashSet::new(), false);
    while count <= 2 * named.len() + STRAY_ROWS
        && let Ok(Some(row)) = rows.next()
    {
        count += usize::from(!is_total(row.cell(labels)));
        named.extend(names.get(tidy(row.cell(labels)).as_ref()));
        has_numbers |= row.filled().any(|cell| cell.0 > labels && starts_as_number(cell.1));
    }
    has_numbers && named.len() > 1 && 3 * named.len() > 2 * count.max(names.len())
}

/// R, and any table aligned with spaces, start the header with the first node.
fn lacks_corner(header: &Row<'_>, first: &Row<'_>) -> bool {
    header.cell(0) == first.cell(0)
        && !header.cell(0).is_empty()
        && first.cells.len() == header.cells.len() + 1
}

/// What the cells are, if the corner, the title or the sheet's name says.
pub(super) fn stated_figure(table: &Table<'_>) -> Option<Heading> {
    let corner = table.header.cell(table.rows.peek()?.filled().next()?.0);
    let in_time = || {
        let has_time = title::units_in_corner(corner).iter().any(|unit| unit.0 == Dimension::Delay);
        has_time.then(|| Heading::new(Role::Delay))
    };
    let stated = [corner, table.title, table.sheet.unwrap_or_default()].map(title::link_figure);
    let heading = stated.into_iter().flatten().next().or_else(in_time)?;
    // "Latency" in the corner does not gainsay "Round-trip times" above it.
    let is_round_trip = heading.role == Role::Delay && stated.iter().flatten().any(|it| it.is_round_trip);
    Some(Heading { is_round_trip, ..heading })
}

pub(super) fn read(mut table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    if table.rows.peek().is_some_and(|first| lacks_corner(&table.header, &first)) {
        table.header.cells.insert(0, "".into());
    }
    let heading = stated_figure(&table).unwrap_or(Heading::new(Role::Delay));
    let header = table.header.clone();
    let grid = Grid::of(&mut table, |label| header.filled().any(|cell| cell.1 == label));
    let (mut across, mut down) = (HashSet::new(), HashSet::new());
    let mut columns: Vec<Option<NodeId>> = vec![None; header.cells.len()];
    for (column, _) in header.filled().filter(|cell| cell.0 > grid.labels) {
        columns[column] = admit(&mut across, &header, column, draft)?;
    }
    let numeric: Vec<usize> = (0..columns.len()).filter(|&column| columns[column].is_some()).collect();
    let figures = table.figure_reader(&numeric, &grid.corner, options, &mut draft.notes)?;
    let mut cells = 0;
    while let Some(row) = table.rows.next()? {
        let Some(own) = admit(&mut down, &row, grid.labels, draft)? else { continue };
        cells += across.len() - usize::from(across.contains(&own));
        for (column, cell) in row.filled().filter(|&(column, cell)| column > grid.labels && !is_blank(cell)) {
            let (from, to) = match columns.get(column) {
                // The diagonal is the latency within a region.
                Some(&Some(other)) if other == own => continue,
                Some(&Some(other)) => grid.ends(own, other),
                _ if is_total(header.cell(column)) => continue,
                _ => return Err(grid::unnamed_column(&row, cell, table.rows.separator)),
            };
            let is_infinite_delay = heading.role != Role::Capacity && is_infinite(cell);
            if is_infinite_delay || is_among(cell, "x") {
                continue;
            }
            let mut link = DraftLink::new(row.line, from, to, None);
            figures.describe_link(&Record::of(row.line, heading, cell)?, &mut link, &mut draft.notes)?;
            // Adjacency matrices write 0 where there is no link.
            if link.capacity.or(link.delay).or(link.km) != Some(0.0) {
                draft.add_link(link)?;
            }
        }
    }
    let what = match heading.role {
        Role::Delay if heading.is_round_trip => "round-trip time",
        Role::Delay => "one-way delay; if they are round-trip times, write RTT in its corner",
        other => other.name(),
    };
    draft.notes.say(format!("took each cell off the matrix's diagonal as a link's {what}"));
    grid.note_way(down.len(), across.len(), down == across, &mut draft.notes);
    let gaps = cells - draft.links().len();
    draft.notes.count_many(gaps, ("took", "blank, zero or infinite cell", " of the matrix as no link"));
    draft.orient_matrix();
    Ok(())
}

/// The node that a cell names, or `None` for totals.
fn admit(
    side: &mut HashSet<NodeId>,
    row: &Row<'_>,
    column: usize,
    draft: &mut Draft,
) -> Parsed<Option<NodeId>> {
    let name = tidy(row.cell(column));
    if is_total(&name) {
        draft.notes.count(("skipped", "line", " of totals in the matrix"));
        return Ok(None);
    }
    let node = draft.node(row.line, &name)?;
    grid::admit(side.insert(node), row, &name).map(|()| Some(node))
}
