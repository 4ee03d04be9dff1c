//! SNDlib's native format: sections in parentheses, one entry a line.

use super::{ADMISSIBLE_PATHS, Network, Pair};
use crate::error::{Fault, Line, Parsed};
use crate::text::quote;

/// Enough words to reach a link's first module. The rest of a line is never split.
const LEADING_WORDS: usize = 12;
/// The format does not say what its coordinates are. This many nodes, all at whole positive numbers,
/// were drawn on a screen.
const DRAWN_NODES: usize = 5;

/// Says whether the coordinates look like pixels.
pub(super) fn read(text: &str, network: &mut Network<'_>) -> Parsed<bool> {
    let mut section: Option<(&str, Line)> = None;
    let mut depth = 0_isize;
    for (row, line) in text.lines().zip(1..) {
        let row = row.split('#').next().unwrap_or_default().trim();
        if row.is_empty() || row.starts_with('?') {
            continue;
        }
        let words: Vec<&str> = words(row).take(LEADING_WORDS).collect();
        match (section, words.as_slice()) {
            (None, &[title, "("]) => (section, depth) = (Some((title, line)), 0),
            (None, [_, "(", ")"]) => {}
            (None, _) => return Err(expected(line, "a section, such as NODES (", row)),
            (Some(_), [")"]) if depth == 0 => section = None,
            (Some(("META", _)), _) => {
                if let Some((_, unit)) = row.split_once('=').filter(|entry| entry.0.trim() == "unit") {
                    network.unit(line, unit.trim())?;
                }
            }
            (Some(("ADMISSIBLE_PATHS", _)), _) => {
                if depth == 0 {
                    network.draft.notes.count(ADMISSIBLE_PATHS);
                }
                depth += row.matches('(').count() as isize - row.matches(')').count() as isize;
            }
            (Some((title, _)), _) => read_entry(title, line, row, &words, network)?,
        }
    }
    if let Some((title, line)) = section {
        return Err(Fault::at(line, format!("{} is never closed; was the file cut short?", quote(title))));
    }
    let positions = || network.draft.nodes().iter().filter_map(|node| node.position);
    let is_pixel = |value: f64| value >= 0.0 && value.fract() == 0.0;
    Ok(positions().count() >= DRAWN_NODES && positions().all(|at| is_pixel(at.lat) && is_pixel(at.lon)))
}

fn read_entry(title: &str, line: Line, row: &str, words: &[&str], network: &mut Network<'_>) -> Parsed {
    match (title, words) {
        ("NODES", &[id]) => network.node(line, id, None),
        ("NODES", &[id, "(", ")", ref options @ ..]) if are_groups(options) => {
            note_options(options, network);
            network.node(line, id, None)
        }
        ("NODES", &[id, "(", x, y, ")", ref options @ ..]) if are_groups(options) => {
            note_options(options, network);
            network.node(line, id, Some((x, y)))
        }
        ("NODES", _) => Err(expected(line, "ID ( LONGITUDE LATITUDE )", row)),
        ("LINKS", &[id, "(", from, to, ")", installed, _, _, _, ref modules @ ..]) => {
            network.link(&Pair { line, id, from, to }, Some(installed), modules.len() > 2)
        }
        ("LINKS", _) => Err(expected(line, "ID ( SOURCE TARGET ) CAPACITY COST COST COST ( MODULES )", row)),
        ("DEMANDS", &[id, "(", from, to, ")", routing_unit, value, hop_limit]) => {
            network.demand(&Pair { line, id, from, to }, Some(routing_unit), value, Some(hop_limit))
        }
        ("DEMANDS", _) => Err(expected(line, "ID ( SOURCE TARGET ) ROUTING_UNIT VALUE MAX_PATH_LENGTH", row)),
        _ => Err(Fault::at(
            line,
            format!(
                "unknown section {}; a network has META, NODES, LINKS, DEMANDS and ADMISSIBLE_PATHS",
                quote(title)
            ),
        )),
    }
}

/// A node's coordinates may be followed by the hardware that it has and may buy, in parentheses.
fn are_groups(options: &[&str]) -> bool {
    options.first().is_none_or(|&word| word == "(")
}

fn note_options(options: &[&str], network: &mut Network<'_>) {
    if options.iter().any(|word| !matches!(*word, "(" | ")")) {
        network.draft.notes.count(("did not apply the hardware options of", "node", ""));
    }
}

/// A parenthesis is a word, with or without spaces round it.
fn words(row: &str) -> impl Iterator<Item = &str> {
    let pieces = row.split_whitespace().flat_map(|word| word.split_inclusive(['(', ')']));
    pieces
        .flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.trim_end_matches(['(', ')']).len())))
        .filter(|word| !word.is_empty())
}

fn expected(line: Line, shape: &str, row: &str) -> Fault {
    Fault::at(line, format!("expected {shape}, found {}", quote(row)))
}
