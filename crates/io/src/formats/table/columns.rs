//! Gives the columns of a table of links or demands their roles, and turns its rows into records.

use super::rows::Row;
use super::{Table, is_total};
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{Fault, Parsed};
use crate::fields::{FigureReader, Heading, Kind, Record, Role};
use crate::limits::MAX_FIELDS;
use crate::notes::counted;
use crate::text::{quote, tidy};

/// A note names no more of the ignored columns.
const NAMED_COLUMNS: usize = 8;

pub(super) struct Columns<'a> {
    table: Table<'a>,
    /// From left to right.
    used: Vec<(usize, Heading)>,
}

impl<'a> Columns<'a> {
    pub fn is_header(kind: Kind, row: &Row<'_>, separator: char) -> bool {
        let headings: Vec<Heading> =
            row.filled().take(MAX_FIELDS).filter_map(|cell| Heading::parse(kind, cell.1)).collect();
        let has = |role| headings.iter().any(|heading| heading.role == role);
        // A row of data can start A,B or 1,2 too, but goes on with numbers.
        let is_data = row.filled().any(|(_, cell)| cell.parse::<f64>().is_ok());
        let is_sure = headings.iter().any(|heading| heading.role == Role::From && heading.is_sure());
        let says_more = headings.iter().any(|heading| heading.role.dimension().is_some());
        let is_sentence = separator == ' ' && headings.len() * 2 <= row.filled().count();
        let is_words = row.filled().any(|(_, cell)| cell.len() > 1 && Heading::parse(kind, cell).is_some());
        has(Role::From) && has(Role::To) && !is_sentence && (is_sure || (!is_data && (says_more || is_words)))
    }

    pub fn new(kind: Kind, mut table: Table<'a>, draft: &mut Draft) -> Parsed<Self> {
        let mut found = headings(kind, &table.header)?;
        read_units_row(&mut table, &mut found)?;
        let header = &table.header;
        let mut used: Vec<(usize, Heading)> = Vec::new();
        found.sort_by_key(|(_, heading)| heading.doubt);
        for (column, heading) in found {
            match used.iter().find(|rival| rival.1.role == heading.role) {
                Some(rival) if rival.1.doubt == heading.doubt && heading.role != Role::Name => {
                    let [first, second] = [rival.0, column].map(|column| quote(header.cell(column)));
                    let role = heading.role.name();
                    let message =
                        format!("the columns {first} and {second} both mean {role}; rename or remove one");
                    return Err(Fault::at(header.line, message));
                }
                Some(_) => {}
                None => used.push((column, heading)),
            }
        }
        used.sort_by_key(|column| column.0);
        for (column, heading) in
            used.iter().filter(|used| !used.1.is_sure() && used.1.role.dimension().is_some())
        {
            draft.notes.say(format!(
                "took the column {} as {}",
                quote(header.cell(*column)),
                heading.role.name()
            ));
        }
        let columns = Self { table, used };
        columns.account_for_the_rest(kind, draft)?;
        Ok(columns)
    }

    pub fn has(&self, role: Role) -> bool {
        self.used.iter().any(|column| column.1.role == role)
    }

    /// Ignores other columns with a note, unless one looks meant for a role that no column has.
    fn account_for_the_rest(&self, kind: Kind, draft: &mut Draft) -> Parsed {
        let header = &self.table.header;
        let ignored: Vec<&str> = header
            .filled()
            .filter(|cell| self.used.iter().all(|used| used.0 != cell.0))
            .map(|cell| cell.1)
            .collect();
        for &name in &ignored {
            let stem = name.split(['(', '[']).next().and_then(|stem| Heading::parse(kind, stem));
            let stem = stem.filter(|stem| !self.has(stem.role)).and_then(|stem| stem.role.dimension());
            let advice = match (stem, Heading::slip_for(kind, name).filter(|&role| !self.has(role))) {
                (Some(dimension), _) => {
                    format!("its brackets hold no known unit; use {}", dimension.examples())
                }
                (_, Some(role)) => format!("did you mean \"{}\"?", role.name()),
                _ => continue,
            };
            return Err(Fault::at(header.line, format!("unknown column {}; {advice}", quote(name))));
        }
        if !ignored.is_empty() {
            let names: Vec<String> = ignored.iter().take(NAMED_COLUMNS).map(|name| quote(name)).collect();
            let more = if ignored.len() > NAMED_COLUMNS { " and more" } else { "" };
            let list = format!("{}: {}{more}", counted(ignored.len(), "column"), names.join(", "));
            draft.notes.say(format!("ignored {list}"));
            if kind == Kind::Link {
                draft.unread_columns = Some(list);
            }
        }
        Ok(())
    }

    /// Visits each row of data with its two ends' names.
    pub fn for_each(
        mut self,
        options: &ReadOptions,
        draft: &mut Draft,
        mut visit: impl FnMut(&Record<'_>, [&str; 2], &FigureReader, &mut Draft) -> Parsed,
    ) -> Parsed {
        let is_text = |role| matches!(role, Role::Name | Role::From | Role::To);
        let numeric: Vec<usize> =
            self.used.iter().filter(|used| !is_text(used.1.role)).map(|used| used.0).collect();
        let figures = self.table.figure_reader(&numeric, "", options, &mut draft.notes)?;
        let header = &self.table.header;
        while let Some(row) = self.table.rows.next()? {
            if self.used.iter().all(|used| tidy(row.cell(used.0)) == header.cell(used.0)) {
                draft.notes.count(("skipped", "repeated header row", ""));
                continue;
            }
            check_width(header, &row, self.table.rows.separator)?;
            let mut record = Record::new(row.line);
            self.used.iter().try_for_each(|&(column, heading)| record.offer(heading, row.cell(column)))?;
            match [Role::From, Role::To].map(|role| record.text(role).map(tidy)) {
                [Some(from), Some(to)] => visit(&record, [&from, &to], &figures, draft)?,
                _ if row.filled().next().is_some_and(|first| is_total(first.1)) => {
                    draft.notes.count(("skipped", "row", " of totals"));
                }
                [from, _] => {
                    let missing = if from.is_none() { "from" } else { "to" };
                    let start = quote(row.filled().next().unwrap_or_default().1);
                    let message = format!(
                        "the row that starts {start} has no \"{missing}\" node; fill it in, or remove the row"
                    );
                    return Err(Fault::at(row.line, message));
                }
            }
        }
        Ok(())
    }
}

fn headings(kind: Kind, header: &Row<'_>) -> Parsed<Vec<(usize, Heading)>> {
    if header.filled().count() > MAX_FIELDS {
        return Err(Fault::at(header.line, format!("the header passes the limit of {MAX_FIELDS} columns")));
    }
    let mut found: Vec<_> =
        header.filled().filter_map(|(at, cell)| Some((at, Heading::parse(kind, cell)?))).collect();
    // Beside a longitude, "lat" is no latency.
    let is_named =
        |cell: &str, role| Heading::parse(Kind::Node, cell).is_some_and(|heading| heading.role == role);
    if header.filled().any(|cell| is_named(cell.1, Role::Longitude)) {
        found.retain(|found| !is_named(header.cell(found.0), Role::Latitude));
    }
    Ok(found)
}

/// A row under the header that has no ends may hold the units.
fn read_units_row(table: &mut Table<'_>, found: &mut [(usize, Heading)]) -> Parsed {
    let mut below = table.rows.clone();
    let Some(row) = below.next()? else { return Ok(()) };
    let mut units = Vec::new();
    for (column, heading) in found.iter() {
        let cell = row.cell(*column).trim_matches(['(', ')', '[', ']', '-']);
        let unit = heading.role.dimension().and_then(|dimension| dimension.unit(cell));
        let agrees = unit.is_some() && heading.unit.is_none_or(|own| Some(own) == unit);
        if !cell.is_empty() && !agrees {
            return Ok(());
        }
        units.push(unit);
    }
    if units.iter().any(Option::is_some) {
        for ((_, heading), unit) in found.iter_mut().zip(units) {
            heading.unit = heading.unit.or(unit);
        }
        table.rows = below;
    }
    Ok(())
}

/// A cell beyond the header means that a separator inside a value has shifted the cells after it.
fn check_width(header: &Row<'_>, row: &Row<'_>, separator: char) -> Parsed {
    // Where every row ends with a separator, the header's last cell is empty and so must the row's be.
    let is_padded =
        header.cells.last().is_some_and(|last| last.is_empty()) && row.cells.len() > header.cells.len();
    let is_shifted = row.filled().any(|(column, _)| column >= header.cells.len() - usize::from(is_padded));
    // Between spaces an empty cell leaves no trace, so any cell may be the missing one.
    let is_short = separator == ' ' && row.filled().count() < header.filled().count();
    if is_shifted || is_short {
        let advice = if is_short {
            "fill in every one".to_owned()
        } else {
            format!("put a value that holds {separator:?} in quotes")
        };
        let (cells, wanted) = (row.cells.len(), header.cells.len());
        return Err(Fault::at(
            row.line,
            format!("the row has {cells} cells and the header {wanted}; {advice}"),
        ));
    }
    Ok(())
}
