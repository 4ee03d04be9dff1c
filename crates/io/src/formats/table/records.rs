//! Turns the rows of a list into records.

use super::layout::is_total;
use super::rows::{Row, Rows};
use crate::error::{Fault, Parsed};
use crate::fields::{Heading, Record, Role};
use crate::notes::Notes;
use crate::text::{quote, tidy};

pub(super) struct Records<'c, 'a> {
    header: &'c Row<'a>,
    rows: Rows<'a>,
    used: &'c [(usize, Heading)],
}

impl<'c, 'a> Records<'c, 'a> {
    pub fn new(header: &'c Row<'a>, rows: Rows<'a>, used: &'c [(usize, Heading)]) -> Self {
        Self { header, rows, used }
    }

    /// The next row of data, which has both of its ends.
    pub fn next(&mut self, notes: &mut Notes) -> Parsed<Option<Record<'a>>> {
        while let Some(row) = self.rows.next()? {
            if self.used.iter().all(|used| tidy(row.cell(used.0)) == self.header.cell(used.0)) {
                notes.count(("skipped", "repeated header row", ""));
                continue;
            }
            check_width(self.header, &row, self.rows.separator)?;
            let mut record = Record::new(row.line);
            for &(column, heading) in self.used {
                row.cells.get(column).map_or(Ok(()), |cell| record.offer(heading, cell.clone()))?;
            }
            match [Role::From, Role::To].map(|role| record.text(role)) {
                [Some(from), Some(to)] if from != to || !is_total(from) => return Ok(Some(record)),
                [from, to]
                    if [from, to, row.filled().next().map(|first| first.1)]
                        .into_iter()
                        .flatten()
                        .any(is_total) =>
                {
                    notes.count(("skipped", "row", " of totals"));
                }
                [from, _] => {
                    let missing = if from.is_none() { "from" } else { "to" };
                    let start = quote(row.filled().next().unwrap_or_default().1);
                    let message = format!(
                        "the row that starts {start} has no \"{missing}\" node; fill it in, or remove the row"
                    );
                    return Err(Fault::at(row.line, message));
                }
            }
        }
        Ok(None)
    }
}

/// A cell beyond the header means that a separator inside a value has shifted the cells after it.
fn check_width(header: &Row<'_>, row: &Row<'_>, separator: char) -> Parsed {
    // Where every row ends with a separator, the header's last cell is empty and so must the row's be.
    let is_padded =
        header.cells.last().is_some_and(|last| last.is_empty()) && row.cells.len() > header.cells.len();
    let is_shifted = row.filled().any(|(column, _)| column >= header.cells.len() - usize::from(is_padded));
    // Between spaces an empty cell leaves no trace, so any cell may be the missing one.
    let is_short = separator == ' ' && row.filled().count() < header.filled().count();
    if is_shifted || is_short {
        let advice = if is_short {
            "fill in every one".to_owned()
        } else {
            format!("put a value that holds {separator:?} in quotes")
        };
        let (cells, wanted) = (row.cells.len(), header.cells.len());
        return Err(Fault::at(
            row.line,
            format!("the row has {cells} cells and the header {wanted}; {advice}"),
        ));
    }
    Ok(())
}
