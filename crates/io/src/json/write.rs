//! Streams JSON with one record a line.

use std::io::{self, BufWriter, Write};

use flowbound_model::{Objective, Problem};
use serde::Serialize;

/// Large enough that system calls cost nothing beside formatting.
const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct JsonWriter<W: Write>(BufWriter<W>);

impl<W: Write> JsonWriter<W> {
    pub fn new(writer: W) -> Self {
        Self(BufWriter::with_capacity(BUFFER_BYTES, writer))
    }

    #[inline]
    pub fn raw(&mut self, json: &str) -> io::Result<()> {
        self.0.write_all(json.as_bytes())
    }

    /// Writes `before` as it is, then `value`. A number that is not finite becomes null.
    pub fn put(&mut self, before: &str, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
        self.raw(before)?;
        Ok(value.serialize(&mut serde_json::Serializer::with_formatter(&mut self.0, TerminalSafe))?)
    }

    /// As `put`, but writes nothing for `None`.
    pub fn put_some(&mut self, before: &str, value: Option<impl Serialize>) -> io::Result<()> {
        value.map_or(Ok(()), |value| self.put(before, &value))
    }

    /// Opens a record with its `id`, if any, and its `from` and `to`, which are JSON already.
    pub fn open_pair(&mut self, id: Option<&str>, from: &str, to: &str) -> io::Result<()> {
        self.raw("{")?;
        if let Some(id) = id {
            self.put("\"id\": ", id)?;
            self.raw(", ")?;
        }
        ["\"from\": ", from, ", \"to\": ", to].into_iter().try_for_each(|part| self.raw(part))
    }

    /// Writes a further top-level field that lists records.
    pub fn records<T>(
        &mut self,
        key: &str,
        records: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.put(",\n  ", key)?;
        self.raw(": [")?;
        let mut is_empty = true;
        for record in records {
            self.raw(if is_empty { "\n    " } else { ",\n    " })?;
            write(self, record)?;
            is_empty = false;
        }
        self.raw(if is_empty { "]" } else { "\n  ]" })
    }

    pub fn close(mut self) -> io::Result<()> {
        self.raw("\n}\n")?;
        self.0.flush()
    }
}

/// The first version of the problem and solution files that has `objective`.
pub(crate) fn objective_version(objective: Objective) -> u32 {
    if matches!(objective, Objective::TotalDelay | Objective::MaxMin) { 2 } else { 1 }
}

/// Each node's name as JSON, escaped once for all its uses.
pub(crate) fn quoted_names(problem: &Problem) -> io::Result<Vec<String>> {
    let quoted = |name: &str| {
        let mut json = Vec::new();
        name.serialize(&mut serde_json::Serializer::with_formatter(&mut json, TerminalSafe))?;
        String::from_utf8(json).map_err(io::Error::other)
    };
    problem.nodes().iter().map(|node| quoted(&node.name)).collect()
}

/// Also escapes the control characters that JSON allows raw, since the output may be a terminal.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, writer: &mut W, fragment: &str) -> io::Result<()> {
        for piece in fragment.split_inclusive(char::is_control) {
            match piece.char_indices().next_back() {
                Some((at, c)) if c.is_control() => write!(writer, "{}\\u{:04x}", &piece[..at], u32::from(c))?,
                _ => writer.write_all(piece.as_bytes())?,
            }
        }
        Ok(())
    }
}
