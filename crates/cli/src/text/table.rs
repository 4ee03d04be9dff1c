//! Columns that line up.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use flowbound_model::text::printable;

/// Rows under a header. The first columns hold words and go left; the rest hold figures and go right.
pub struct Table {
    word_columns: usize,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(words: &[&str], figures: &[&str]) -> Self {
        let header = words.iter().chain(figures).map(|title| title.to_string()).collect();
        Self { word_columns: words.len(), rows: vec![header] }
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().map(|cell| printable(&cell)).collect());
    }
}

impl Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest = |column| {
            self.rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max()
        };
        let widths: Vec<usize> = (0..).map_while(widest).collect();
        for row in &self.rows {
            let padded = |(column, cell): (usize, &String)| {
                let padding = " ".repeat(widths[column] - cell.width());
                if column < self.word_columns { format!("{cell}{padding}") } else { padding + cell }
            };
            let cells: Vec<String> = row.iter().enumerate().map(padded).collect();
            writeln!(formatter, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    }
}
