//! A stream with a limit, and what to say where a stream fails.

use std::io::{self, Read, Seek, SeekFrom};

use crate::error::Fault;

pub(crate) fn unreadable(error: &io::Error) -> Fault {
    Fault::new(match error.kind() {
        io::ErrorKind::FileTooLarge => error.to_string(),
        io::ErrorKind::UnexpectedEof => "the gzip data ends too soon; was the file cut short?".to_owned(),
        _ => format!("cannot read it: {error}"),
    })
}

/// Fails past its limit, where `Take` would pretend that the file had ended.
pub(super) struct Capped<R> {
    reader: R,
    limit: u64,
    drawn: u64,
}

impl<R> Capped<R> {
    pub fn new(reader: R, limit: u64) -> Self {
        Self { reader, limit, drawn: 0 }
    }
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.drawn += count as u64;
        if self.drawn > self.limit {
            let message = format!("it is too large: the limit is {} MB, unpacked", self.limit / 1_000_000);
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        Ok(count)
    }
}

/// Bytes that are read again count again.
impl<R: Seek> Seek for Capped<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }
}
