//! Picks the links or the demands among the tables of a file or the sheets of a workbook.

use super::layout::{Shape, Table};
use super::parts::Part;
use super::{latencies, title};
use crate::fields::{Heading, Kind, Role};
use crate::limits::MAX_FIELDS;
use crate::notes::Notes;
use crate::units::Dimension;

/// A note names no more of the tables that were not read.
const NAMED_TABLES: usize = 8;

/// What a table seems to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Links,
    Either,
    Demands,
}

pub(super) fn topic(table: &Table<'_>) -> Topic {
    let named = title::leaning(table.sheet.unwrap_or_default()) * 2 + title::leaning(table.title);
    let score = match table.shape {
        // A name outweighs any one heading.
        Shape::List => {
            4 * named + table.header.filled().take(MAX_FIELDS).map(|cell| evidence(cell.1)).sum::<i32>()
        }
        Shape::Matrix
            if latencies::stated_figure(table).is_some_and(|it| it.role != Role::Capacity || named < 1) =>
        {
            -1
        }
        Shape::Matrix => {
            let corner = table.header.filled().next().unwrap_or_default().1;
            let has_rates = title::units_in_corner(corner).iter().any(|unit| unit.0 == Dimension::Rate)
                || title::units_in(table.title).iter().any(|unit| unit.0 == Dimension::Rate);
            named + title::leaning(corner) + i32::from(has_rates)
        }
    };
    match score {
        ..0 => Topic::Links,
        0 => Topic::Either,
        1.. => Topic::Demands,
    }
}

/// How strongly a heading speaks for demands. A link may have a rate, and a demand a latency.
fn evidence(cell: &str) -> i32 {
    let [link, demand] =
        [Kind::Link, Kind::Demand].map(|kind| Heading::parse(kind, cell).map(|it| (it.role, it.is_sure())));
    match (link, demand) {
        (Some((_, true)), Some((_, true))) => 0,
        (Some((Role::Capacity, true)), _) => -3,
        (_, Some((Role::MinRate | Role::MaxDelay, true))) => 3,
        (_, Some((Role::Rate, true))) | (None, Some((Role::Rate, _))) => 2,
        (Some((Role::Delay | Role::Length, _)), _) => -1,
        _ => 0,
    }
}

/// Where there are several `parts`, says which were `taken` as what, and which were not.
pub(super) fn note(parts: &[Part<'_>], taken: &[(usize, &str)], notes: &mut Notes) {
    if parts.len() < 2 {
        return;
    }
    let read: Vec<String> =
        taken.iter().map(|(at, what)| format!("{} as {what}", parts[*at].describe())).collect();
    let mut others = (0..parts.len()).filter(|&at| taken.iter().all(|taken| taken.0 != at));
    let named: Vec<String> = others.by_ref().take(NAMED_TABLES).map(|at| parts[at].describe()).collect();
    let ignored = if named.is_empty() { "" } else { "; ignored " };
    let more = if others.next().is_some() { " and more" } else { "" };
    notes.say(format!(
        "the file holds several tables: took {}{ignored}{}{more}",
        read.join(" and "),
        named.join(", ")
    ));
}
