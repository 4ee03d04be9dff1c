//! Splits a table into rows and cells.
//!
//! The `csv` crate would take a quote after padding for text, and let an unclosed one swallow the rows
//! below without a word. People's files have both.

use std::borrow::Cow;

use crate::error::{Fault, Line, Parsed};
use crate::fields::{is_blank, starts_as_number};
use crate::limits::{MAX_COLUMNS, MAX_VALUE_BYTES};

/// Spaces separate cells only where none of these does.
pub(super) const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub line: Line,
    /// Trimmed and unquoted.
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// Writers leave out the empty cells at the end of a row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", AsRef::as_ref)
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(AsRef::as_ref).enumerate().filter(|(_, cell): &(usize, &str)| !cell.is_empty())
    }

    /// Up to the last cell that holds anything.
    pub fn width(&self) -> usize {
        self.filled().last().map_or(0, |last| last.0 + 1)
    }

    pub fn has_numbers(&self) -> bool {
        self.filled().any(|(_, cell)| starts_as_number(cell))
    }
}

/// The rows that hold anything, from some line of a text on.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    rest: &'a str,
    line: Line,
    /// A space stands for any run of blanks.
    pub separator: char,
    /// How many lines that start with `#` have been passed.
    pub comments: usize,
    pub max_cells: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, line: Line, separator: char) -> Self {
        Self { rest: text, line, separator, comments: 0, max_cells: MAX_COLUMNS }
    }

    /// The next row, without passing it. One that is broken is for `next` to report.
    pub fn peek(&self) -> Option<Row<'a>> {
        self.clone().next().ok().flatten()
    }

    pub fn next(&mut self) -> Parsed<Option<Row<'a>>> {
        while !self.rest.is_empty() {
            if let Some(rest) = self.rest.strip_prefix('\n') {
                (self.rest, self.line) = (rest, self.line + 1);
                continue;
            }
            if self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').map_or("", |split| split.1);
                self.line += 1;
                self.comments += 1;
                continue;
            }
            let row = self.row()?;
            // Empty rows, and the rules and fences that Markdown and databases draw.
            if row.filled().any(|(_, cell)| !cell.bytes().all(|byte| b"-=+:`".contains(&byte))) {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// The next row, whatever it holds.
    pub fn row(&mut self) -> Parsed<Row<'a>> {
        let (mut row, start) = (Row { line: self.line, cells: Vec::new() }, self.rest);
        loop {
            self.skip_padding();
            let cell = if self.rest.starts_with('"') { self.quoted_cell()? } else { self.plain_cell() };
            if row.cells.len() == self.max_cells || cell.len() > MAX_VALUE_BYTES {
                let limits = format!("{} cells, or {MAX_VALUE_BYTES} bytes in one", self.max_cells);
                return Err(Fault::at(row.line, format!("the row passes the limit of {limits}")));
            }
            row.cells.push(cell);
            let mut rest = self.rest.chars();
            let ends_row = rest.next().is_none_or(|c| c == '\n');
            self.rest = rest.as_str();
            if ends_row {
                self.line += 1;
                return self.check_quotes(&row, &start[..start.len() - self.rest.len()]).map(|()| row);
            }
        }
    }

    /// Every separator is ASCII.
    fn ends_cell(&self, byte: u8) -> bool {
        byte == b'\n' || char::from(byte) == self.separator || (self.separator == ' ' && byte == b'\t')
    }

    fn skip_padding(&mut self) {
        if self.rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) {
            return;
        }
        let separator = self.separator;
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() && c != '\n' && (c != separator || c == ' '));
    }

    fn plain_cell(&mut self) -> Cow<'a, str> {
        let (cell, rest) = self
            .rest
            .split_at(self.rest.bytes().position(|byte| self.ends_cell(byte)).unwrap_or(self.rest.len()));
        self.rest = rest;
        cell.trim_end().into()
    }

    fn quoted_cell(&mut self) -> Parsed<Cow<'a, str>> {
        let (line, inside) = (self.line, &self.rest[1..]);
        let unclosed =
            || Fault::at(line, "a quote opens a cell but does not close it; write a quote in a cell as \"\"");
        let mut end = inside.find('"').ok_or_else(unclosed)?;
        while inside[end + 1..].starts_with('"') {
            end += 2 + inside[end + 2..].find('"').ok_or_else(unclosed)?;
        }
        self.rest = &inside[end + 1..];
        if !self.plain_cell().is_empty() {
            return Err(unclosed());
        }
        self.line += inside[..end].matches('\n').count() as Line;
        let cell = inside[..end].trim();
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }

    /// Two stray quotes, such as ditto marks, make one cell of the rows between them. A later line of `source`
    /// is such a row, and no prose, if it has as many cells as the first and numbers where that has them.
    fn check_quotes(&self, row: &Row<'_>, source: &str) -> Parsed {
        if self.line == row.line + 1 || self.separator == ' ' {
            return Ok(());
        }
        let cells = |line| -> Vec<&str> {
            str::split(line, self.separator).take(self.max_cells).map(str::trim).collect()
        };
        let mut lines = source.lines().map(cells);
        let first = lines.next().unwrap_or_default();
        let is_row = |line: Vec<&str>| {
            let figures =
                || line.iter().zip(&first).filter(|pair| starts_as_number(pair.1)).map(|pair| *pair.0);
            let is_alike = figures().all(|cell| starts_as_number(cell) || is_blank(cell));
            let is_as_wide = line.len() == first.len() || figures().any(starts_as_number);
            line.len() >= row.width().max(2) && is_as_wide && is_alike
        };
        if lines.any(is_row) {
            return Err(Fault::at(
                row.line,
                "a quoted cell runs on over the next row; close or remove its quote",
            ));
        }
        Ok(())
    }
}
