//! A table with one demand a row.

use flowbound_model::Demand;

use super::columns::Columns;
use super::layout::Table;
use super::series;
use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::Parsed;
use crate::fields::{Kind, Role, describe_policy, is_blank, is_nan};
use crate::notes::counted;

pub(super) fn read(table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let columns = Columns::new(Kind::Demand, table, options, draft)?;
    let (figures, has_limits) = (&columns.figures, columns.has(Role::MaxDelay));
    let has_policies = columns.has_policies();
    let mut chosen = series::choose_rows(Kind::Demand, &columns, options, &mut draft.notes)?.into_iter();
    let mut records = columns.records();
    while let Some(record) = records.next(&mut draft.notes)? {
        let [from, to] = record.ends();
        let mut demand = Demand::new(draft.end(record.line, &from)?, draft.end(record.line, &to)?);
        if chosen.next() == Some(false) {
            continue;
        }
        // A dash or n/a may mean no traffic, or no limit on it.
        if record
            .text(Role::Rate)
            .is_some_and(|text| is_blank(text) && !is_nan(text) && !text.eq_ignore_ascii_case("none"))
        {
            return Err(record.refusal(Role::Rate, "write a number, or \"unlimited\""));
        }
        figures.describe_demand(&record, &mut demand, &mut draft.notes)?;
        if has_policies {
            describe_policy(&record, &mut demand, draft)?;
        }
        if has_limits && demand.max_delay.is_none() {
            draft.notes.count(("found no delay limit for", "demand", " in the table"));
        }
        draft.add_demand(record.line, demand)?;
    }
    if columns.has_others && !columns.has(Role::Time) && !columns.has(Role::Name) {
        note_repeats(draft);
    }
    Ok(())
}

/// A column that was not read may be what tells the rows of one pair apart.
fn note_repeats(draft: &mut Draft) {
    let mut pairs: Vec<_> = draft.demands().iter().map(|demand| (demand.from, demand.to)).collect();
    pairs.sort_unstable();
    let repeats = pairs.windows(2).filter(|pair| pair[0] == pair[1]).count();
    if repeats > 0 {
        draft.notes.say(format!(
            "took {} of a pair that is already listed as more traffic; if the rows are a series, name the column \
             of time stamps with --field time=NAME",
            counted(repeats, "repeat")
        ));
    }
}
