//! Finds where a text's first table ends and another starts.

use super::rows::SEPARATORS;
use crate::error::Line;
use crate::fields::{FILLERS, Heading, Kind, Role, is_blank, is_infinite, starts_as_number, words};
use crate::input::Sheet;
use crate::limits::{MAX_FIELDS, MAX_TABLES};
use crate::text::{is_among, quote};

/// Headings of tables that are neither of links nor of demands.
const OTHER_HEADINGS: &str =
    "country region location role vendor model address description note notes owner cost";
/// The rows of words above a table's first figures: its header, and perhaps its units.
const HEADER_ROWS: usize = 3;
/// So many rows are a table, whatever they hold.
const TITLE_ROWS: usize = 100;

/// One table, with the titles above it.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub sheet: Option<&'a str>,
    pub line: Line,
    pub text: &'a str,
}

impl Part<'_> {
    /// For messages.
    pub fn describe(&self) -> String {
        let line = self.line as usize + self.text.lines().take_while(|line| line.trim().is_empty()).count();
        match self.sheet {
            Some(sheet) if self.line == 1 => format!("sheet {}", quote(sheet)),
            Some(sheet) => format!("sheet {} from line {line}", quote(sheet)),
            None => format!("the table from line {line}"),
        }
    }
}

pub(super) fn split(sheets: &[Sheet]) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    for Sheet { name, text } in sheets {
        let part = |(start, line), end| Part { sheet: name.as_deref(), line, text: &text[start..end] };
        // Where the open part starts, and where the line after its last row does.
        let (mut start, mut end) = ((0, 1), (0, 1));
        let (mut scan, mut offset, mut is_in_cell, has_quotes) =
            (Scan::default(), 0, false, text.contains('"'));
        for (row, next_line) in text.split_inclusive('\n').zip(2..) {
            offset += row.len();
            match if is_in_cell { Seen::Row } else { scan.see(row.trim_end()) } {
                Seen::Other => {}
                Seen::Header if parts.len() < MAX_TABLES => {
                    parts.push(part(start, end.0));
                    (start, end) = (end, (offset, next_line));
                }
                Seen::Header | Seen::Row => end = (offset, next_line),
            }
            is_in_cell ^= has_quotes && opens_or_closes_cell(row, is_in_cell);
        }
        parts.push(part(start, text.len()));
    }
    parts
}

/// A quote within a plain cell, as in `19" rack`, opens none.
fn opens_or_closes_cell(row: &str, is_in_cell: bool) -> bool {
    let opens = || row.split(SEPARATORS).any(|cell| cell.trim_start().starts_with('"'));
    row.matches('"').count() % 2 == 1 && (is_in_cell || opens())
}

enum Seen {
    Row,
    /// That of a new table.
    Header,
    /// A gap or a title.
    Other,
}

#[derive(Default)]
struct Scan<'a> {
    headers: Vec<Vec<String>>,
    last_row: &'a str,
    weighed: usize,
    /// Whether the rows so far are a table, and no mere titles.
    is_table: bool,
    /// Since the last row.
    has_gap: bool,
    has_title: bool,
}

impl<'a> Scan<'a> {
    fn see(&mut self, row: &'a str) -> Seen {
        if !self.goes_on(row) {
            if row.starts_with('#') || !row.contains(char::is_alphanumeric) {
                self.has_gap = true;
                return Seen::Other;
            }
            let cells = filled(row);
            if self.is_table && self.starts_table(row, &cells) {
                *self = Self { headers: vec![lowered(&cells)], last_row: row, ..Self::default() };
                return Seen::Header;
            }
            if self.is_table && self.is_title(row, &cells) {
                self.has_title = true;
                return Seen::Other;
            }
            if !self.is_table {
                self.weigh(row, &cells);
            }
        }
        (self.last_row, self.has_gap, self.has_title) = (row, false, false);
        Seen::Row
    }

    /// Settles most rows without splitting them: those with a figure, and those with two names and no gap above.
    fn goes_on(&self, row: &str) -> bool {
        let is_separator = |byte: u8| SEPARATORS.contains(&char::from(byte));
        let is_pair = || {
            let mut cuts = row.bytes().enumerate().filter(|(_, byte)| is_separator(*byte));
            cuts.next().is_some_and(|(at, _)| at > 0 && at + 1 < row.len()) && cuts.next().is_none()
        };
        let has_figure =
            || row.as_bytes().windows(2).any(|pair| pair[1].is_ascii_digit() && is_separator(pair[0]));
        self.is_table
            && !row.starts_with('#')
            && (has_figure() || (!self.has_gap && !self.has_title && is_pair()))
    }

    /// A table has a header and a row under it, or two rows of figures.
    fn weigh(&mut self, row: &str, cells: &[&str]) {
        let above = filled(self.last_row);
        let is_prose =
            separator(row).is_none() && above.len() != cells.len() && above.len() + 1 != cells.len();
        let has = |role| {
            above.iter().any(|cell| Heading::parse(Kind::Link, cell).is_some_and(|it| it.role == role))
        };
        let is_headed = above.len() > 2 && (has_figures(&above) || above.iter().any(|cell| is_heading(cell)));
        let is_matrix = above.len() > 1 && indent(self.last_row) > indent(row);
        self.is_table = cells.len() > 1
            && !is_prose
            && (((is_headed || is_matrix) && has_figures(cells))
                || (above.len() == cells.len() && has(Role::From) && has(Role::To)));
        self.weighed += 1;
        self.is_table |= self.weighed > TITLE_ROWS;
        if !self.is_table && !has_figures(cells) {
            self.headers.truncate(HEADER_ROWS - 1);
            self.headers.insert(0, lowered(cells));
        }
    }

    fn is_title(&self, row: &str, cells: &[&str]) -> bool {
        match separator(self.last_row) {
            Some(separator) => row.split(separator).filter(|cell| !cell.trim().is_empty()).count() == 1,
            None => self.has_gap && cells.len() != filled(self.last_row).len(),
        }
    }

    fn starts_table(&self, row: &str, cells: &[&str]) -> bool {
        let is_value = |cell: &&str| starts_as_number(cell) || is_blank(cell) || is_infinite(cell);
        let is_apart = self.has_gap || self.has_title;
        let is_title = separator(self.last_row).is_some() && separator(row).is_none();
        if cells.len() < if is_apart { 2 } else { 3 } || is_title || cells.iter().any(is_value) {
            return false;
        }
        let follows_figures = has_figures(&filled(self.last_row));
        if !is_apart && !follows_figures {
            return false;
        }
        let known = cells.iter().filter(|cell| is_heading(cell)).count();
        if self.headers.contains(&lowered(cells)) {
            // A list goes on under its repeated header, but a matrix is whole.
            return self.has_title || (follows_figures && !cells[1..].iter().any(|cell| is_heading(cell)));
        }
        if !is_apart {
            let is_figure =
                |kind, cell| Heading::parse(kind, cell).is_some_and(|it| it.role.dimension().is_some());
            return 2 * known > cells.len()
                && cells.iter().any(|cell| is_figure(Kind::Link, cell) || is_figure(Kind::Demand, cell));
        }
        let is_corner = || is_heading(cells[0]) || words(cells[0]).into_iter().all(is_heading);
        let has_corner = indent(row) > indent(self.last_row) || (cells.len() > 2 && is_corner());
        2 * known > cells.len() || (self.has_title && known > 0) || (follows_figures && has_corner)
    }
}

/// The commonest in the row.
fn separator(row: &str) -> Option<char> {
    SEPARATORS.into_iter().filter(|&it| row.contains(it)).max_by_key(|&it| row.matches(it).count())
}

/// A rough split, which is good enough to tell words from figures.
fn filled(row: &str) -> Vec<&str> {
    let cells = row.split(separator(row).unwrap_or(' ')).map(|cell| cell.trim().trim_matches('"'));
    cells.filter(|cell| !cell.is_empty()).take(MAX_FIELDS).collect()
}

/// How many empty cells the row starts with.
fn indent(row: &str) -> usize {
    separator(row)
        .map_or(0, |it| row.split(it).take_while(|cell| cell.trim().trim_matches('"').is_empty()).count())
}

fn lowered(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|cell| cell.to_lowercase()).collect()
}

fn has_figures(cells: &[&str]) -> bool {
    cells.iter().any(|cell| starts_as_number(cell))
}

/// Statuses are left out, since "active" and "planned" are values more often than headings.
fn is_heading(cell: &str) -> bool {
    let is_known =
        |kind| Heading::parse(kind, cell).is_some_and(|it| !matches!(it.role, Role::Status | Role::Disabled));
    let is_filler = |word: &&str| is_among(word, FILLERS) || is_among(word, OTHER_HEADINGS);
    let words = words(cell);
    (cell.len() > 1 && [Kind::Link, Kind::Demand, Kind::Node].into_iter().any(is_known))
        || (!words.is_empty() && words.iter().all(is_filler))
}
