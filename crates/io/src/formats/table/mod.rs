//! CSV and TSV: a table of links, and a list or a matrix of demands.

mod columns;
mod links;
mod list;
mod matrix;
mod rows;

use std::collections::HashSet;

use crate::ReadOptions;
use crate::draft::Draft;
use crate::error::{Fault, Line, Parsed};
use crate::fields::{FigureReader, Kind, Marks};
use crate::notes::{Notes, counted};
use crate::text::{quote, tidy};
use crate::units::{Dimension, Unit};
use columns::Columns;
use rows::{Row, Rows};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
/// No title is longer, and a file that is no table should be refused quickly.
const TITLE_LINES: usize = 100;
/// "kbps" is the shortest unit that is no ordinary word or letter in a title.
const TITLE_UNIT_BYTES: usize = 4;
/// A number up to this before a unit is a port's speed; a greater one is a year.
const FASTEST_PORT: u16 = 1600;

pub(super) fn read_links(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let table = Table::find(text, |row, separator| Columns::is_header(Kind::Link, row, separator))?
        .ok_or_else(|| {
            let formats = "It is no other known format either; --format names one";
            no_header(text, &format!("a table of links needs one such as from,to,capacity,delay. {formats}"))
        })?;
    links::read(table, options, draft)
}

pub(super) fn read_demands(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let is_matrix = |row: &Row<'_>| matrix::is_header(row, |cell| draft.find_node(&tidy(cell)).is_some());
    match Table::find(text, |row, separator| {
        is_matrix(row) || Columns::is_header(Kind::Demand, row, separator)
    })? {
        Some(table) if is_matrix(&table.header) => return matrix::read(table, options, draft),
        Some(table) => return list::read(table, options, draft),
        None => {}
    }
    // A matrix with its names in another letter case is best refused by name, with a suggestion.
    let names: HashSet<String> = draft.nodes().iter().map(|node| node.key.to_lowercase()).collect();
    match Table::find(text, |row, _| matrix::is_header(row, |cell| names.contains(&cell.to_lowercase())))? {
        Some(table) => matrix::read(table, options, draft),
        None => {
            let matrix = "a matrix needs the nodes' names along its first row and column";
            Err(no_header(text, &format!("a list of demands needs one such as from,to,rate, and {matrix}")))
        }
    }
}

fn no_header(text: &str, advice: &str) -> Fault {
    let (first, line) = text.lines().zip(1..).find(|row| !row.0.trim().is_empty()).unwrap_or(("", 1));
    Fault::at(line, format!("found no header row in the file that starts {}; {advice}", quote(first)))
}

struct Table<'a> {
    /// The text above the header.
    title: &'a str,
    header: Row<'a>,
    rows: Rows<'a>,
}

impl<'a> Table<'a> {
    /// Finds the first line that is a header under some separator. Spaces are tried last, because they
    /// make a header of a title such as "Links from A to B".
    fn find(text: &'a str, is_header: impl Fn(&Row<'_>, char) -> bool) -> Parsed<Option<Self>> {
        for separators in [&SEPARATORS[..], &[' ']] {
            let mut start = 0;
            let lines = text.split_inclusive('\n').zip(1 as Line..).map(|(row, line)| {
                start += row.len();
                (start - row.len(), row, line)
            });
            for (start, row, line) in lines.filter(|found| !found.1.trim().is_empty()).take(TITLE_LINES) {
                // Scripts write their header as a comment.
                let is_comment = row.starts_with('#') && !row[1..].starts_with(SEPARATORS);
                for &separator in separators {
                    let mut rows = Rows::new(&text[start + usize::from(is_comment)..], line, separator);
                    if let Some(header) = rows.row().ok().filter(|header| is_header(header, separator)) {
                        let repeats = |next: Row<'_>| is_header(&next, separator);
                        if !(is_comment && rows.clone().next()?.is_some_and(repeats)) {
                            return Ok(Some(Self { title: &text[..start], header, rows }));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// A reader for the figures in `columns`, which first learns the decimal mark from all of them.
    /// `corner` is a header cell that may give the unit of rates, as a title may.
    fn figure_reader(
        &self,
        columns: &[usize],
        corner: &str,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Parsed<FigureReader> {
        let mut figures = FigureReader::new(options);
        figures.skips_free_text = false;
        // Semicolons come from spreadsheets that write 1.234 for a thousand and more.
        figures.marks = Marks::new(options.decimal_mark, self.rows.separator != ';');
        let mut rows = self.rows.clone();
        while let Some(row) = rows.next()? {
            let present = columns.iter().take_while(|&&column| column < row.cells.len());
            present.for_each(|&column| figures.marks.observe(row.cell(column)));
        }
        let is_title = |line: &&str| line.contains(char::is_alphanumeric) && !line.starts_with("sep=");
        let title_lines = self.title.lines().filter(is_title).count();
        if title_lines > 0 {
            notes.say(format!("skipped {} above a table's header", counted(title_lines, "line")));
        }
        if rows.comments > 0 {
            let advice = "quote a name that starts with one";
            notes.say(format!("skipped {} marked with #; {advice}", counted(rows.comments, "line")));
        }
        if let (None, Some((word, unit))) =
            (figures.rate_unit, rate_unit_in(corner).or_else(|| rate_unit_in(self.title)))
        {
            notes.say(format!("took {word} from a table's title as the unit of figures that have none"));
            figures.rate_unit = Some(unit);
        }
        Ok(figures)
    }
}

/// The unit in "Traffic in Gbit/s", but not that in "Our 100 Gbps backbone".
fn rate_unit_in(title: &str) -> Option<(&str, Unit)> {
    let words = || title.split(|c: char| !c.is_alphanumeric() && c != '/').filter(|word| !word.is_empty());
    [""].into_iter().chain(words()).zip(words()).find_map(|(before, word)| {
        let is_quantity = before.parse::<u16>().is_ok_and(|number| number <= FASTEST_PORT);
        let is_rate =
            word.len() >= TITLE_UNIT_BYTES && (word.contains('/') || word.to_lowercase().ends_with("ps"));
        Some((
            word,
            Some(word).filter(|_| is_rate && !is_quantity).and_then(|word| Dimension::Rate.unit(word))?,
        ))
    })
}

fn is_total(label: &str) -> bool {
    ["total", "totals", "sum", "grand total"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(label.trim_end_matches(':')))
}
