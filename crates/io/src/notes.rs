//! What reading assumed, dropped or did not apply. Each kind is said once, with its count.

use flowbound_model::text::printable;

use crate::text::quote;
use crate::units::Dimension;

/// A sentence round a count: `("dropped", "self-loop", "")` gives "dropped 3 self-loops".
pub(crate) type Tally = (&'static str, &'static str, &'static str);

pub(crate) const ASSUMED_MBPS: Tally =
    ("took", "figure", " without a unit as Mbit/s (--rate-unit sets another)");

/// A setting that only some files give a use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Unit(Dimension),
    Decimal,
    Encoding,
    Columns,
    At,
    Ends,
    /// By its place among the fields.
    Field(usize),
}

#[derive(Debug, Default)]
pub(crate) struct Notes {
    said: Vec<String>,
    /// Each with its count, and perhaps an example.
    tallies: Vec<(Tally, usize, String)>,
    applied: Vec<Flag>,
}

impl Notes {
    pub fn say(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.said.contains(&note) {
            self.said.push(note);
        }
    }

    pub fn count(&mut self, tally: Tally) {
        self.count_many(1, tally);
    }

    pub fn count_many(&mut self, more: usize, tally: Tally) {
        match self.tallies.iter_mut().find(|known| known.0 == tally) {
            Some((_, count, _)) => *count += more,
            None if more > 0 => self.tallies.push((tally, more, String::new())),
            None => {}
        }
    }

    /// Counts, and quotes the first `example`.
    pub fn count_such_as(&mut self, tally: Tally, example: &str) {
        if self.tallies.iter().all(|known| known.0 != tally) {
            self.tallies.push((tally, 0, format!(" (first {})", quote(example))));
        }
        self.count(tally);
    }

    /// Records that a file had a use for `flag`.
    pub fn apply(&mut self, flag: Flag) {
        if !self.has_applied(flag) {
            self.applied.push(flag);
        }
    }

    pub fn has_applied(&self, flag: Flag) -> bool {
        self.applied.contains(&flag)
    }

    pub fn into_sentences(self) -> Vec<String> {
        let tallies = self.tallies.into_iter().map(|((before, noun, after), count, example)| {
            format!("{before} {}{example}{after}", counted(count, noun))
        });
        self.said.into_iter().chain(tallies).map(|note| printable(&note)).collect()
    }
}

/// "1 link" or "2 links".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
