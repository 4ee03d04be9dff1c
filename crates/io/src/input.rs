//! From a stream of bytes to text: gzip, size and encoding.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::error::{Fault, Parsed};
use crate::limits::MAX_FILE_BYTES;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(crate) fn open(path: &Path) -> Parsed<File> {
    File::open(path).map_err(|error| Fault::new(format!("cannot open it: {error}")))
}

pub(crate) fn unreadable(error: &io::Error) -> Fault {
    Fault::new(format!("cannot read it: {error}"))
}

/// The stream, gunzipped if it is gzipped.
pub(crate) fn unpacked<'a>(mut reader: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    reader.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut start)?;
    let is_gzip = start == GZIP_MAGIC;
    let whole = Cursor::new(start).chain(reader);
    Ok(if is_gzip { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) })
}

pub(crate) fn read_text(reader: impl Read) -> Parsed<String> {
    let mut text = String::new();
    unpacked(reader)
        .and_then(|reader| reader.take(MAX_FILE_BYTES).read_to_string(&mut text))
        .map_err(|error| unreadable(&error))?;
    Ok(text)
}
