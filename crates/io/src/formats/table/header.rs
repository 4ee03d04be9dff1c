//! Tells a list's header from titles and data, and reads its headings.

use std::collections::HashMap;

use super::rows::{Row, Rows};
use crate::fields::{Glossary, Heading, Kind, Role, words};
use crate::limits::MAX_FIELDS;
use crate::text::is_among;

/// What sets the heading of a first end apart from that of a second.
const MARKS: [(&str, &str); 14] = [
    ("1", "2"),
    ("a", "z"),
    ("a", "b"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "target"),
    ("source", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("from", "to"),
    ("local", "remote"),
    ("near", "far"),
    ("", "remote"),
    ("", "peer"),
];
/// Of several pairs, the ends are those that name a machine, or else a place, and only last a part of one.
const MACHINES: &[&str] = &["node", "device", "router", "host", "switch", "system", "equipment"];
const PLACES: &[&str] = &["site", "pop", "city", "location", "region", "endpoint", "airport"];
const PARTS: &[&str] =
    &["port", "int", "ifname", "ifindex", "ip", "addr", "slot", "card", "type", "cost", "metric"];
/// Anything longer is no heading.
const HEADING_BYTES: usize = 100;
/// Enough rows to tell whether a pair of names heads them or is the first of them.
const SAMPLE_ROWS: usize = 100;

pub(super) fn is_header(glossary: &Glossary<'_>, row: &Row<'_>, below: &Rows<'_>) -> bool {
    let found = known_headings(glossary, row);
    let says_more = found.iter().any(|found| found.1.role.dimension().is_some());
    let is_sentence = |headings: usize| below.separator == ' ' && headings * 2 <= row.filled().count();
    if has_ends(&found) {
        // A row of data can start A,B or 1,2 too, but goes on with numbers or a status.
        let is_data =
            row.filled().any(|(_, cell)| cell.parse::<f64>().is_ok()) || (row.has_numbers() && !says_more);
        let is_sure = found.iter().any(|found| found.1.role == Role::From && found.1.is_sure());
        let is_words = found.iter().any(|(at, heading)| row.cell(*at).len() > 1 && !heading.role.adds_up());
        return !is_sentence(found.len()) && (is_sure || (!is_data && (says_more || is_words)));
    }
    let Some((ends, stem)) = paired_ends(glossary, row).filter(|_| !row.has_numbers()) else { return false };
    // A row of group headings, such as "Site A,,Site Z", may stand above the header.
    let is_real_header = |next: Row<'_>| {
        let found = known_headings(glossary, &next);
        has_ends(&found)
            && !next.has_numbers()
            && found.iter().any(|found| next.cell(found.0).len() > 1 && !found.1.role.adds_up())
    };
    !is_sentence(found.len() + 2)
        && below
            .peek()
            .is_some_and(|next| ends.iter().all(|&end| !next.cell(end).is_empty()) && !is_real_header(next))
        && (says_more || !recurs(&stem, ends, below))
}

/// Whether the cells below are named as the pair is: R1,R2 is a link where R2,R3 follows.
fn recurs(stem: &str, ends: [usize; 2], below: &Rows<'_>) -> bool {
    let mut rows = below.clone();
    let mut sample = (0..SAMPLE_ROWS).map_while(|_| rows.next().ok().flatten());
    stem.len() < 3 || sample.any(|row| ends.iter().any(|&end| plain(row.cell(end)).contains(stem)))
}

fn has_ends(found: &[(usize, Heading)]) -> bool {
    [Role::From, Role::To].iter().all(|&role| found.iter().any(|found| found.1.role == role))
}

fn known_headings(glossary: &Glossary<'_>, row: &Row<'_>) -> Vec<(usize, Heading)> {
    row.filled().take(MAX_FIELDS).filter_map(|(at, cell)| Some((at, glossary.heading(cell)?))).collect()
}

/// The header's headings by column, and the columns of the ends if only their pairing tells.
pub(super) fn headings(
    glossary: &Glossary<'_>,
    header: &Row<'_>,
) -> (Vec<(usize, Heading)>, Option<[usize; 2]>) {
    let mut found = known_headings(glossary, header);
    // Beside a longitude, "lat" is no latency.
    let is_named =
        |cell: &str, role| Heading::parse(Kind::Node, cell).is_some_and(|heading| heading.role == role);
    if header.filled().any(|cell| is_named(cell.1, Role::Longitude)) {
        found.retain(|found| {
            !is_named(header.cell(found.0), Role::Latitude) || glossary.chosen(header.cell(found.0)).is_some()
        });
    }
    // With "Site A" and "Device A", the pairs' ranks decide.
    let doubts = || found.iter().filter(|found| found.1.role == Role::From).map(|found| found.1.doubt);
    let is_tied = doubts().filter(|&doubt| Some(doubt) == doubts().min()).count() > 1;
    let pair =
        if has_ends(&found) && !is_tied { None } else { paired_ends(glossary, header).map(|pair| pair.0) };
    if let Some(ends) = pair {
        found.retain(|(at, heading)| !ends.contains(at) && !matches!(heading.role, Role::From | Role::To));
        found.extend(ends.into_iter().zip([Role::From, Role::To].map(Heading::new)));
    }
    (found, pair)
}

fn plain(cell: &str) -> String {
    words(cell).concat().to_lowercase()
}

/// The likeliest two headings that differ only in their marks, and what they have in common.
fn paired_ends(glossary: &Glossary<'_>, row: &Row<'_>) -> Option<([usize; 2], String)> {
    let cells = row.filled().take(MAX_FIELDS).filter(|cell| cell.1.len() <= HEADING_BYTES);
    let columns: HashMap<String, usize> = cells.map(|(at, cell)| (plain(cell), at)).collect();
    let mut pairs = Vec::new();
    for (second, &to) in &columns {
        for (mark, at) in
            MARKS.iter().flat_map(|mark| second.match_indices(mark.1).map(move |found| (mark, found.0)))
        {
            let (before, after) = (&second[..at], &second[at + mark.1.len()..]);
            if let Some(&from) = columns.get(&format!("{before}{}{after}", mark.0)) {
                pairs.push(([from, to], format!("{before}{after}")));
            }
        }
    }
    let is_name = |stem: &str| {
        let means_more = |kind| {
            Heading::parse(kind, stem).is_some_and(|it| {
                !matches!(it.role, Role::Name | Role::From | Role::To) && !it.role.is_policy()
            })
        };
        stem.contains(char::is_alphabetic)
            && !means_more(glossary.kind)
            && !means_more(Kind::Node)
            && !is_among(stem, "col column unnamed field")
    };
    let rank = |stem: &str| {
        let has = |text: &str, list: &[&str]| list.iter().any(|word| text.contains(word));
        let rest = MACHINES.iter().chain(PLACES).fold(stem.to_owned(), |rest, word| rest.replace(word, " "));
        (has(&rest, PARTS), !has(stem, MACHINES), !has(stem, PLACES))
    };
    pairs
        .into_iter()
        .filter(|pair| is_name(&pair.1))
        .min_by_key(|(ends, stem)| (rank(stem), *ends, stem.clone()))
}
