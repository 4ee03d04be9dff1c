//! From a stream of bytes to text: gzip, size, encoding and line ends.

mod encoding;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::error::{Fault, Parsed};
use crate::limits::MAX_FILE_BYTES;
use crate::lines::Lines;
use crate::notes::Notes;
pub(crate) use encoding::Decoder;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// How files that people mistake for ours start, and what to do with each.
const FOREIGN_MAGIC: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "it is a workbook or a zip archive; save the sheet as CSV, or unpack it"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook; save the sheet as CSV"),
    (b"\xfd7zXZ\0", "it is packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "it is packed with zstd; unpack it, or use gzip"),
    (b"BZh91AY", "it is packed with bzip2; unpack it, or use gzip"),
    (&GZIP_MAGIC, "it is gzipped twice; unpack it once"),
    (b"\xff\xfe\0\0", "it is UTF-32; save it as UTF-8"),
];

pub(crate) fn open(path: &Path) -> Parsed<File> {
    File::open(path).map_err(|error| Fault::new(format!("cannot open it: {error}")))
}

pub(crate) fn unreadable(error: &io::Error) -> Fault {
    Fault::new(match error.kind() {
        io::ErrorKind::FileTooLarge => error.to_string(),
        io::ErrorKind::UnexpectedEof => "the gzip data ends too soon; was the file cut short?".to_owned(),
        _ => format!("cannot read it: {error}"),
    })
}

/// The stream, gunzipped if it is gzipped. No more than `limit` bytes are drawn from `reader`: gzip
/// data can run for ever without yielding one.
pub(crate) fn unpacked<'a>(reader: impl Read + 'a, limit: u64) -> io::Result<Box<dyn Read + 'a>> {
    let mut reader = Capped::new(reader, limit);
    let mut start = Vec::new();
    reader.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut start)?;
    let is_gzip = start == GZIP_MAGIC;
    let whole = Cursor::new(start).chain(reader);
    Ok(if is_gzip { Box::new(Capped::new(MultiGzDecoder::new(whole), limit)) } else { Box::new(whole) })
}

/// The whole stream as text in which every line ends with a line feed.
pub(crate) fn read_text(reader: impl Read, decoder: &mut Decoder, notes: &mut Notes) -> Parsed<String> {
    let mut bytes = Vec::new();
    unpacked(reader, MAX_FILE_BYTES as u64)
        .and_then(|mut reader| reader.read_to_end(&mut bytes))
        .map_err(|error| unreadable(&error))?;
    bytes.shrink_to_fit();
    if let Some((_, advice)) = FOREIGN_MAGIC.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Fault::new(*advice));
    }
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

/// Fails past its limit, where `Take` would pretend that the file had ended.
struct Capped<R> {
    reader: R,
    limit: u64,
    drawn: u64,
}

impl<R> Capped<R> {
    fn new(reader: R, limit: u64) -> Self {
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
