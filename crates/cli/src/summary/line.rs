//! Labelled lines.

use flowbound_model::text::printable;

/// A label and its text.
pub type Line = (&'static str, String);

/// Lines of the form `label   text`.
pub fn labelled(lines: impl IntoIterator<Item = Line>) -> String {
    lines.into_iter().map(|(label, text)| format!("{label:<11} {}\n", printable(&text))).collect()
}
