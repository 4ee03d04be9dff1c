//! A table with one link a row.

use super::Table;
use super::columns::Columns;
use crate::draft::{Draft, DraftLink};
use crate::error::{Fault, Parsed};
use crate::fields::{Kind, Record, Role};
use crate::text::quote;
use crate::{Direction, ReadOptions};

pub(super) fn read(table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let columns = Columns::new(Kind::Link, table, draft)?;
    let has_direction = columns.has(Role::Duplex) || columns.has(Role::Directed);
    columns.for_each(options, draft, |record, [from, to], figures, draft| {
        let (from, to) = (draft.node(record.line, from)?, draft.node(record.line, to)?);
        let mut link = DraftLink::new(record.line, from, to, None);
        if options.direction.is_none() && has_direction {
            link.direction = direction(record)?;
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
        figures.describe_link(record, &mut link, &mut draft.notes)?;
        for (node, roles) in
            [(from, [Role::Latitude, Role::Longitude]), (to, [Role::ToLatitude, Role::ToLongitude])]
        {
            if let Some(position) = figures.position(record, roles, &mut draft.notes)? {
                draft.place_node(node, position);
            }
        }
        draft.add_link(link)
    })
}

fn direction(record: &Record<'_>) -> Parsed<Option<Direction>> {
    let Some((heading, text)) = record.field(Role::Duplex).or(record.field(Role::Directed)) else {
        return Ok(None);
    };
    let is_two_way = match text.to_lowercase().replace([' ', '-', '_'], "").as_str() {
        "true" | "yes" | "y" | "t" | "1" | "1.0" | "x" => heading.role == Role::Duplex,
        "false" | "no" | "n" | "f" | "0" | "0.0" => heading.role == Role::Directed,
        "twoway" | "both" | "bi" | "bidirectional" | "duplex" | "full" | "fullduplex" | "undirected"
        | "<>" => true,
        "oneway" | "uni" | "unidirectional" | "simplex" | "directed" | "forward" | ">" => false,
        _ => {
            let advice = "write yes, no, one-way or two-way, or pass --links";
            return Err(Fault::at(
                record.line,
                format!("{} is {}; {advice}", heading.role.name(), quote(text)),
            ));
        }
    };
    Ok(Some(if is_two_way { Direction::TwoWay } else { Direction::OneWay }))
}
