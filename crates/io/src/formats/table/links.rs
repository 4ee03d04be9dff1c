//! A table with one link a row.

use super::columns::Columns;
use super::header;
use super::layout::Table;
use super::parts::Part;
use super::series;
use crate::draft::{Draft, DraftLink};
use crate::error::{Fault, Parsed};
use crate::fields::{Glossary, Kind, Role, direction, is_blank, is_infinite};
use crate::limits::MAX_COLUMNS;
use crate::notes::{Flag, Notes};
use crate::{Direction, ReadOptions};

pub(super) fn read(table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let columns = Columns::new(Kind::Link, table, options, draft)?;
    let mut chosen = series::choose_rows(Kind::Link, &columns, options, &mut draft.notes)?.into_iter();
    let mut records = columns.records();
    while let Some(record) = records.next(&mut draft.notes)? {
        let [from, to] = record.ends().map(|end| draft.node(record.line, &end));
        let mut link = DraftLink::new(record.line, from?, to?, None);
        if chosen.next() == Some(false) {
            continue;
        }
        if options.direction.is_none() {
            link.direction = direction(&record)?;
            match link.direction {
                Some(Direction::OneWay) => {
                    draft.notes.count(("took", "link", " as one-way, as a column says"))
                }
                Some(Direction::TwoWay) => {
                    draft.notes.count(("took", "link", " as two-way, as a column says"))
                }
                None => {}
            }
        }
        columns.figures.describe_link(&record, &mut link, &mut draft.notes)?;
        for (node, roles) in
            [(link.from, [Role::Latitude, Role::Longitude]), (link.to, [Role::ToLatitude, Role::ToLongitude])]
        {
            if let Some(position) = columns.figures.position(&record, roles, &mut draft.notes)? {
                draft.place_node(node, position);
            }
        }
        draft.add_link(link)?;
    }
    Ok(())
}

/// The part as a table under the headings of `--columns`.
pub(super) fn headed<'a>(
    part: Part<'a>,
    headings: &'a [String],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Parsed<Table<'a>> {
    let fit =
        |table: &Table<'_>| (table.header.width() != headings.len(), std::cmp::Reverse(table.header.width()));
    let Some(mut table) = Table::headless(part, MAX_COLUMNS).min_by_key(fit) else {
        return Err(Fault::new("it has no row to read under --columns"));
    };
    let (glossary, first) = (Glossary::new(Kind::Link, options), table.header.clone());
    table.header.cells = headings.iter().map(|heading| heading.trim().into()).collect();
    let (found, _) = header::headings(&glossary, &table.header);
    if [Role::From, Role::To].iter().any(|&role| found.iter().all(|found| found.1.role != role)) {
        return Err(Fault::new("--columns must name both ends, as in --columns from,to,capacity"));
    }
    if first.width() > headings.len() {
        let advice = "name every column, or leave a heading empty to skip it";
        let message =
            format!("the row has {} cells, and --columns names {}; {advice}", first.width(), headings.len());
        return Err(Fault::at(first.line, message));
    }
    let mut figures =
        found.iter().filter(|found| found.1.role.dimension().is_some()).map(|found| first.cell(found.0));
    let has_words = figures.any(|cell| !is_blank(cell) && !is_infinite(cell));
    let is_known =
        |column| glossary.heading(first.cell(column)).is_some_and(|it| it.is_sure() && !it.role.adds_up());
    if !first.has_numbers() && (has_words || (0..first.width()).all(is_known)) {
        table.rows.next()?;
        notes.say(format!("took line {} as a header, which --columns replaces", first.line));
    }
    notes.apply(Flag::Columns);
    Ok(table)
}
