//! From a stream of bytes to text: gzip, workbooks, size, encoding and line ends.

mod binary;
mod capped;
mod encoding;
mod gzip;
mod workbook;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use crate::ReadOptions;
use crate::error::{Fault, Parsed};
use crate::limits::MAX_FILE_BYTES;
use crate::lines::Lines;
use crate::notes::Notes;
use capped::Capped;
pub(crate) use capped::unreadable;
pub(crate) use encoding::Decoder;
use gzip::{GZIP_MAGIC, Gunzip};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// A text file, or a sheet of a workbook as CSV with a line for each row. Lines end with a line feed.
pub(crate) struct Sheet {
    /// `None` for a text file.
    pub name: Option<String>,
    pub text: String,
}

pub(crate) enum Content {
    Text(Sheet),
    Workbook(Vec<Sheet>),
}

pub(crate) fn open(path: &Path) -> Parsed<File> {
    File::open(path).map_err(|error| Fault::new(format!("cannot open it: {error}")))
}

/// The stream, gunzipped if it is gzipped. No more than `limit` bytes are drawn from `reader`: gzip
/// data can run for ever without yielding one.
pub(crate) fn unpacked<'a>(reader: impl Read + 'a, limit: u64) -> io::Result<Box<dyn Read + 'a>> {
    let mut reader = Capped::new(reader, limit);
    let mut start = Vec::new();
    reader.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut start)?;
    let is_gzip = start == GZIP_MAGIC;
    let whole = Cursor::new(start).chain(reader);
    Ok(if is_gzip { Box::new(Capped::new(Gunzip::new(whole), limit)) } else { Box::new(whole) })
}

pub(crate) fn read(
    reader: impl Read,
    options: &ReadOptions,
    decoder: &mut Decoder,
    notes: &mut Notes,
) -> Parsed<Content> {
    let mut bytes = Vec::new();
    unpacked(reader, MAX_FILE_BYTES as u64)
        .and_then(|mut reader| reader.read_to_end(&mut bytes))
        .map_err(|error| unreadable(&error))?;
    bytes.shrink_to_fit();
    if bytes.starts_with(ZIP_MAGIC) {
        return workbook::sheets(&bytes, options.decimal_mark, notes).map(Content::Workbook);
    }
    match binary::advice(&bytes) {
        Some(advice) => Err(Fault::new(advice)),
        None => Ok(Content::Text(Sheet { name: None, text: text_of(bytes, decoder, notes)? })),
    }
}

fn text_of(bytes: Vec<u8>, decoder: &mut Decoder, notes: &mut Notes) -> Parsed<String> {
    let mut text = decoder.decode(bytes, notes)?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n");
        text = text.replace('\r', "\n");
    }
    // DOS tools mark the end of a file, and some editors mark the start of one twice.
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if let Some(offset) = text.find('\0') {
        return Err(Fault::at(
            Lines::new(&text).at(offset),
            "a NUL byte, so this is not text; export it again",
        ));
    }
    if text.trim().is_empty() { Err(Fault::new("it is empty")) } else { Ok(text) }
}
