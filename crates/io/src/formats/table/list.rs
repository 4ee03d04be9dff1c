//! A table with one demand a row.

use flowbound_model::Demand;

use super::Table;
use super::columns::Columns;
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{Fault, Parsed};
use crate::fields::{Kind, Role, is_blank};
use crate::text::quote;

const NO_LIMIT: [&str; 5] = ["none", "unlimited", "inf", "infinity", "\u{221e}"];

pub(super) fn read(table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let columns = Columns::new(Kind::Demand, table, draft)?;
    let has_limits = columns.has(Role::MaxDelay);
    columns.for_each(options, draft, |record, [from, to], figures, draft| {
        let mut demand =
            Demand::new(draft.known_node(record.line, from)?, draft.known_node(record.line, to)?);
        let mut limit = |role| match record.text(role) {
            Some(text) if NO_LIMIT.iter().any(|word| word.eq_ignore_ascii_case(text)) => Ok(None),
            // A dash or n/a may mean no traffic, or no limit on it.
            Some(text) if role == Role::Rate && is_blank(text) => Err(Fault::at(
                record.line,
                format!("rate is {}; write a number, or \"unlimited\"", quote(text)),
            )),
            _ => figures.figure(record, role, &mut draft.notes),
        };
        demand.rate = limit(Role::Rate)?;
        demand.max_delay = limit(Role::MaxDelay)?;
        demand.min_rate = figures.figure(record, Role::MinRate, &mut draft.notes)?;
        demand.weight = figures.figure(record, Role::Weight, &mut draft.notes)?.unwrap_or(1.0);
        demand.name = record.text(Role::Name).map(str::to_owned);
        if demand.rate.is_none() {
            draft.notes.count(("took", "demand", " without a rate as unlimited"));
        }
        if has_limits && demand.max_delay.is_none() {
            draft.notes.count(("found no delay limit for", "demand", " in the table"));
        }
        draft.add_demand(record.line, demand)
    })
}
