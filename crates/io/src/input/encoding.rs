//! Finds a file's encoding: from its mark, its declaration, the user, or failing those its bytes.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::capped::{Capped, unreadable};
use crate::ReadOptions;
use crate::error::{Fault, Line, Parsed};
use crate::limits::MAX_FILE_BYTES;
use crate::lines::Lines;
use crate::notes::{Flag, Notes};

/// Enough text to tell a code page by; the detector is slow.
const SAMPLE_BYTES: usize = 1 << 16;
/// An XML declaration, or the first words of UTF-16 without a mark, lie within this many bytes.
const HEAD_BYTES: usize = 200;

/// No code page yields this many sound UTF-8 characters per stray byte by chance.
const SOUND_PER_STRAY: usize = 5;

/// Decodes the files of one problem. They share a guess, so that their names agree.
pub(crate) struct Decoder {
    code_page: Option<&'static Encoding>,
}

impl Decoder {
    pub fn new(options: &ReadOptions) -> Self {
        Self { code_page: options.encoding.map(|encoding| encoding.0) }
    }

    pub(super) fn decode(&mut self, bytes: Vec<u8>, notes: &mut Notes) -> Parsed<String> {
        let marked = Encoding::for_bom(&bytes).map(|found| found.0).or_else(|| unmarked_utf16(&bytes));
        if let Some(wide) = marked.filter(|&encoding| encoding != UTF_8) {
            return transcode(&bytes, wide);
        }
        let error = match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => error,
        };
        let bytes = error.as_bytes();
        let known = declared(bytes).or(self.code_page);
        if marked.is_some() || known == Some(UTF_8) || (known.is_none() && is_mostly_utf8(bytes)) {
            let before = &bytes[..error.utf8_error().valid_up_to()];
            let line = before.iter().filter(|&&byte| byte == b'\n').count() as Line + 1;
            let advice = "retype that character and save as UTF-8, or name the encoding with --encoding";
            return Err(Fault::at(line, format!("the file is UTF-8, but a byte here is not; {advice}")));
        }
        if known == self.code_page {
            notes.apply(Flag::Encoding);
        }
        let encoding = known.unwrap_or_else(|| {
            let guess = *self.code_page.insert(guess(bytes));
            let advice = "if names look wrong, pass --encoding";
            notes.say(format!("read text that is not UTF-8 as {}; {advice}", guess.name()));
            guess
        });
        transcode(bytes, encoding)
    }
}

fn transcode(bytes: &[u8], encoding: &'static Encoding) -> Parsed<String> {
    let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(bytes);
    let mut text = String::new();
    Capped::new(decoded, MAX_FILE_BYTES as u64)
        .read_to_string(&mut text)
        .map_err(|error| unreadable(&error))?;
    text.shrink_to_fit();
    match text.find(char::REPLACEMENT_CHARACTER) {
        Some(offset) => Err(Fault::at(
            Lines::new(&text).at(offset),
            format!("a byte here is not {}; name the right encoding with --encoding", encoding.name()),
        )),
        None => Ok(text),
    }
}

/// In UTF-16, every other byte of a header or a tag is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let zeros_at = |side: usize| {
        let ascii = head.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0);
        ascii.count() * 4 > head.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|order| zeros_at(order.0)).map(|order| order.1)
}

/// The code page in an XML declaration. Editors keep a declaration of UTF-8 whatever they save in.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let (_, rest) = head.strip_prefix("<?xml")?.split_once("encoding")?;
    let encoding = Encoding::for_label_no_replacement(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

/// Chinese or Japanese in a code page is often sound UTF-8 by chance, but then seldom Latin letters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut latin, mut sound, mut stray) = (0, 0, 0);
    for chunk in bytes.utf8_chunks() {
        latin += chunk.valid().chars().filter(|c| ('\u{c0}'..='\u{ff}').contains(c)).count();
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    latin >= stray || sound >= stray * SOUND_PER_STRAY
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(HEAD_BYTES);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE_BYTES)];
    // A few accented place names give statistics nothing to work on, and are usually Western.
    let is_western = |&byte: &u8| byte >= 0xc0 || b"\x80\x91\x92\x93\x94\x96\x97\xa0\xb0\xb5".contains(&byte);
    if sample.split(u8::is_ascii).all(|run| run.len() <= 2 && run.iter().all(is_western)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}
