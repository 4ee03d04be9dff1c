//! Finds a table's header, its separator and its decimal mark.

use super::parts::Part;
use super::rows::{Row, Rows, SEPARATORS};
use super::title;
use crate::ReadOptions;
use crate::error::{Line, Parsed};
use crate::fields::{FigureReader, Marks};
use crate::notes::{Flag, Notes, counted};
use crate::text::is_among;

/// No title is longer, and a file that is no table should be refused quickly.
const TITLE_LINES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    List,
    Matrix,
}

pub(super) struct Table<'a> {
    pub sheet: Option<&'a str>,
    /// The text above the header.
    pub title: &'a str,
    pub header: Row<'a>,
    pub rows: Rows<'a>,
    pub shape: Shape,
}

impl<'a> Table<'a> {
    /// Finds the first line that heads the rows below it under some separator. Spaces are tried last, because
    /// they make a header of a title such as "Links from A to B".
    pub fn find(part: Part<'a>, heads: impl Fn(&Row<'_>, &Rows<'_>) -> Option<Shape>) -> Option<Self> {
        let Part { sheet, text, .. } = part;
        for separators in [&SEPARATORS[..], &[' ']] {
            for (start, row, line) in lines(part).filter(|found| !found.1.trim().is_empty()).take(TITLE_LINES)
            {
                // Scripts write their header as a comment.
                let is_comment = row.starts_with('#') && !row[1..].starts_with(SEPARATORS);
                for &separator in separators {
                    let mut rows = Rows::new(&text[start + usize::from(is_comment)..], line, separator);
                    let Ok(header) = rows.row() else { continue };
                    let Some(shape) = heads(&header, &rows) else { continue };
                    let mut below = rows.clone();
                    if !(is_comment
                        && below.next().ok().flatten().is_some_and(|next| heads(&next, &below).is_some()))
                    {
                        return Some(Self { sheet, title: &text[..start], header, rows, shape });
                    }
                }
            }
        }
        None
    }

    /// The part under each separator, as a list whose header is a copy of its first row.
    pub fn headless(part: Part<'a>, max_cells: usize) -> impl Iterator<Item = Self> {
        let first = lines(part).find(|(_, row, _)| !row.trim().is_empty() && !row.starts_with('#'));
        SEPARATORS.into_iter().chain([' ']).filter_map(move |separator| {
            let (start, _, line) = first?;
            let mut rows = Rows::new(&part.text[start..], line, separator);
            rows.max_cells = max_cells;
            Some(Self {
                sheet: part.sheet,
                title: &part.text[..start],
                header: rows.peek()?,
                rows,
                shape: Shape::List,
            })
        })
    }

    /// A reader for the figures in `columns`, which first learns the decimal mark from all of them.
    /// `corner` is a header cell that may give their unit, as a title may.
    pub fn figure_reader(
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
        notes.apply(Flag::Decimal);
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
        for (dimension, unit) in title::units_in_corner(corner) {
            figures.units.state(dimension, unit);
        }
        for (dimension, unit, word) in
            [self.title, self.sheet.unwrap_or_default()].into_iter().flat_map(title::units_in)
        {
            figures.units.suggest(dimension, unit, word, notes);
        }
        Ok(figures)
    }
}

/// Each line's offset, text and number.
fn lines(part: Part<'_>) -> impl Iterator<Item = (usize, &str, Line)> {
    part.text.split_inclusive('\n').zip(part.line..).scan(0, |start, (row, line)| {
        *start += row.len();
        Some((*start - row.len(), row, line))
    })
}

/// pandas calls its totals "All".
pub(super) fn is_total(label: &str) -> bool {
    let label = label.trim_end_matches(':');
    is_among(label, "total totals sum all (all)") || label.eq_ignore_ascii_case("grand total")
}
