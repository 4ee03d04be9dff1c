//! What reading assumed, dropped or did not apply. Each kind is said once, with its count.

use flowbound_model::text::printable;

/// A sentence round a count: `("dropped", "self-loop", "")` gives "dropped 3 self-loops".
pub(crate) type Tally = (&'static str, &'static str, &'static str);

pub(crate) const ASSUMED_MBPS: Tally =
    ("took", "figure", " without a unit as Mbit/s (--rate-unit sets another)");

#[derive(Debug, Default)]
pub(crate) struct Notes {
    said: Vec<String>,
    tallies: Vec<(Tally, usize)>,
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
            Some((_, count)) => *count += more,
            None if more > 0 => self.tallies.push((tally, more)),
            None => {}
        }
    }

    pub fn into_sentences(self) -> Vec<String> {
        let tallies = self
            .tallies
            .into_iter()
            .map(|((before, noun, after), count)| format!("{before} {}{after}", counted(count, noun)));
        self.said.into_iter().chain(tallies).map(|note| printable(&note)).collect()
    }
}

/// "1 link" or "2 links".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
