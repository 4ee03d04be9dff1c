//! Standard error.

use std::fmt::Display;
use std::io::{self, Write};

use flowbound_model::text::printable;

/// Writes one line to standard error. If that fails there is nowhere left to say so.
pub fn say(line: impl Display) {
    let line = printable(&line.to_string()) + "\n";
    io::stderr().write_all(line.as_bytes()).ok();
}

pub fn note(sentence: impl Display) {
    say(format_args!("note: {sentence}"));
}
