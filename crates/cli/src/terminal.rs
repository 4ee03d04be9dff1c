//! Standard error, and text that is safe to show.

use std::fmt::Display;
use std::io::{self, Write};

/// Escapes what would drive a terminal, start a line or reorder text.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Writes one line to standard error. If that fails there is nowhere left to say so.
pub fn say(line: impl Display) {
    let line = printable(&line.to_string()) + "\n";
    io::stderr().write_all(line.as_bytes()).ok();
}

pub fn note(sentence: impl Display) {
    say(format_args!("note: {sentence}"));
}
