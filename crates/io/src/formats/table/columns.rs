//! Gives the columns of a list of links or demands their roles, and accounts for the others.

use super::header;
use super::layout::Table;
use super::records::Records;
use super::rows::Row;
use super::stamp;
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{Fault, Parsed};
use crate::fields::{FigureReader, Glossary, Heading, Kind, Quirk, Role, is_direction};
use crate::limits::MAX_FIELDS;
use crate::text::quote;

pub(super) struct Columns<'a> {
    pub figures: FigureReader,
    /// Whether any column is not read.
    pub has_others: bool,
    table: Table<'a>,
    /// From left to right.
    used: Vec<(usize, Heading)>,
}

impl<'a> Columns<'a> {
    pub fn new(kind: Kind, mut table: Table<'a>, options: &ReadOptions, draft: &mut Draft) -> Parsed<Self> {
        if table.header.filled().count() > MAX_FIELDS {
            return Err(Fault::at(
                table.header.line,
                format!("the header passes the limit of {MAX_FIELDS} columns"),
            ));
        }
        let glossary = Glossary::new(kind, options);
        let (mut found, pair) = header::headings(&glossary, &table.header);
        read_units_row(&mut table, &mut found)?;
        if let Some(first) = table.rows.peek() {
            heed_first_row(&glossary, &table.header, &first, &mut found);
        }
        let header = &table.header;
        let used = likeliest(header, found)?;
        if let Some([from, to]) = pair.map(|pair| pair.map(|column| quote(header.cell(column)))) {
            draft.notes.say(format!("took the columns {from} and {to} as from and to"));
        }
        for (column, heading) in &used {
            glossary.confirm(header.cell(*column), &mut draft.notes);
            if !heading.is_sure() && heading.role.dimension().is_some() {
                let (name, role) = (quote(header.cell(*column)), heading.role.name());
                draft.notes.say(format!("took the column {name} as {role}"));
            }
        }
        let others = other_columns(&glossary, header, &used)?;
        let unread = draft.note_unread("column", &others);
        if kind == Kind::Link {
            draft.unread_of_links = unread;
        }
        let is_text = |role: Role| {
            matches!(role, Role::Name | Role::From | Role::To) || role.adds_up() || role.is_policy()
        };
        let numeric: Vec<usize> =
            used.iter().filter(|used| !is_text(used.1.role)).map(|used| used.0).collect();
        let figures = table.figure_reader(&numeric, "", options, &mut draft.notes)?;
        Ok(Self { figures, has_others: !others.is_empty(), table, used })
    }

    pub fn has(&self, role: Role) -> bool {
        self.used.iter().any(|column| column.1.role == role)
    }

    pub fn has_policies(&self) -> bool {
        self.used.iter().any(|column| column.1.role.is_policy())
    }

    pub fn records(&self) -> Records<'_, 'a> {
        Records::new(&self.table.header, self.table.rows.clone(), &self.used)
    }
}

/// Some headings mean what they seem to only above the right cells, and time stamps need no heading.
fn heed_first_row(
    glossary: &Glossary<'_>,
    header: &Row<'_>,
    first: &Row<'_>,
    found: &mut Vec<(usize, Heading)>,
) {
    found.retain(|&(column, heading)| match heading.role {
        Role::Type => is_direction(first.cell(column)),
        // A link's time may be how long it takes.
        Role::Time if glossary.kind == Kind::Link => {
            heading.is_sure() || stamp::has_clock(first.cell(column))
        }
        _ => true,
    });
    if glossary.kind == Kind::Demand
        && !glossary.is_chosen(Role::Time)
        && found.iter().all(|it| it.1.role != Role::Time)
    {
        let is_stamp = |&(column, cell): &(usize, &str)| {
            let (has_date, has_clock) = (stamp::has_date(cell), stamp::has_clock(cell));
            let is_stamp =
                if header.cell(column).is_empty() { has_date || has_clock } else { has_date && has_clock };
            is_stamp && found.iter().all(|it| it.0 != column)
        };
        let column = first.filled().find(is_stamp).map(|cell| cell.0);
        found.extend(column.map(|column| (column, Heading::new(Role::Time))));
    }
}

/// For each role, the column with the least doubt.
fn likeliest(header: &Row<'_>, mut found: Vec<(usize, Heading)>) -> Parsed<Vec<(usize, Heading)>> {
    let mut used: Vec<(usize, Heading)> = Vec::new();
    found.sort_by_key(|(_, heading)| heading.doubt);
    let is_speed = |heading: &Heading| heading.quirk == Some(Quirk::Speed);
    let has_speed = found.iter().any(|found| is_speed(&found.1));
    for (column, heading) in found {
        let may_tie = matches!(heading.role, Role::Name | Role::Type)
            || heading.role.is_policy()
            || heading.quirk == Some(Quirk::Inferred);
        match used.iter().find(|rival| rival.1.role == heading.role) {
            Some(rival) if heading.role == Role::Time && rival.1.is_chosen() && !heading.is_chosen() => {}
            Some(_) if heading.role.adds_up() => used.push((column, heading)),
            Some(rival) if rival.1.doubt == heading.doubt && !may_tie => {
                let [first, second] = [rival.0, column].map(|column| quote(header.cell(column)));
                let role = heading.role.name();
                let advice = format!("rename or remove one, or pass --field {role}=NAME");
                return Err(Fault::at(
                    header.line,
                    format!("the columns {first} and {second} both mean {role}; {advice}"),
                ));
            }
            Some(_) => {}
            None => used.push((column, heading)),
        }
    }
    if has_speed && !used.iter().any(|used| is_speed(&used.1)) {
        used.retain(|used| used.1.role != Role::SpeedUnit);
    }
    used.sort_by_key(|column| column.0);
    Ok(used)
}

/// The headings that are not read. One that looks meant for a role that no column has is refused.
fn other_columns<'h>(
    glossary: &Glossary<'_>,
    header: &'h Row<'_>,
    used: &[(usize, Heading)],
) -> Parsed<Vec<&'h str>> {
    let is_missing = |role: Role| !glossary.is_chosen(role) && used.iter().all(|used| used.1.role != role);
    let others = header.filled().filter(|cell| used.iter().all(|used| used.0 != cell.0));
    let others: Vec<&str> = others.map(|cell| cell.1).collect();
    for &name in &others {
        let stem = name.split(['(', '[']).next().and_then(|stem| Heading::parse(glossary.kind, stem));
        let stem = stem.filter(|stem| is_missing(stem.role)).and_then(|stem| stem.role.dimension());
        let advice = match (stem, Heading::slip_for(glossary.kind, name).filter(|&role| is_missing(role))) {
            (Some(dimension), _) => format!("its brackets hold no known unit; use {}", dimension.examples()),
            (_, Some(role)) => format!("did you mean \"{}\"?", role.name()),
            _ => continue,
        };
        return Err(Fault::at(header.line, format!("unknown column {}; {advice}", quote(name))));
    }
    Ok(others)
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
        let holds_anything = heading.role.adds_up() || heading.role.is_policy() || heading.role == Role::Type;
        if !cell.is_empty() && !agrees && !holds_anything {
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
