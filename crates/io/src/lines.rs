//! The lines on which the parts of a text stand.

use std::cell::Cell;

use crate::error::Line;

/// Turns places in a text into lines. Asked in order, it reads the text once.
pub(crate) struct Lines<'a> {
    text: &'a str,
    last: Cell<(usize, Line)>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, last: Cell::new((0, 1)) }
    }

    pub fn at(&self, offset: usize) -> Line {
        let offset = offset.min(self.text.len());
        let (known, line) = self.last.get();
        let between = &self.text.as_bytes()[known.min(offset)..known.max(offset)];
        let breaks = between.iter().filter(|&&byte| byte == b'\n').count() as Line;
        let line = if offset < known { line - breaks } else { line + breaks };
        self.last.set((offset, line));
        line
    }

    /// The line on which `part`, a slice of the text, starts.
    pub fn of(&self, part: &str) -> Line {
        self.at(part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()))
    }
}
