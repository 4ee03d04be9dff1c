//! Holds a workbook to the limits before calamine opens it, since calamine trusts its sizes and counts.

use std::io::{Cursor, Read};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::error::{Fault, Parsed};
use crate::limits::{MAX_FILE_BYTES, MAX_TABLES, MAX_WORKBOOK_STYLES, MAX_WORKBOOK_TEXTS};

/// Excel's own bounds.
const LAST_ROW: u32 = 1 << 20;
const LAST_COLUMN: u32 = 1 << 14;
const FORMAT_BYTES: usize = 255;

/// The elements of which calamine keeps every one in memory.
const KEPT: [(&[&str], usize, &str); 4] = [
    (&["si"], MAX_WORKBOOK_TEXTS, "different texts"),
    (&["xf", "font", "fill", "border", "numFmt"], MAX_WORKBOOK_STYLES, "styles"),
    (&["sheet"], MAX_TABLES, "sheets"),
    (&["Relationship", "definedName"], MAX_WORKBOOK_TEXTS / 10, "names and relations"),
];

pub(super) fn check(bytes: &[u8]) -> Parsed {
    let broken = |error: &dyn std::fmt::Display| {
        Fault::new(format!(
            "it is a workbook or a zip archive that does not open ({error}); save the sheet as CSV"
        ))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| broken(&error))?;
    let has = |name: &str| archive.file_names_raw().any(|part| part.eq_ignore_ascii_case(name.as_bytes()));
    if has("content.xml") || has("xl/workbook.bin") {
        return Err(Fault::new("it is an .ods or .xlsb workbook, which is not read; save it as .xlsx"));
    }
    if !has("_rels/.rels") || has("word/document.xml") || has("visio/document.xml") {
        return Err(Fault::new(
            "it is a zip archive, but no Excel workbook; unpack it, or export a table as CSV",
        ));
    }
    let (mut room, mut counts, mut part) = (MAX_FILE_BYTES, [0; KEPT.len()], Vec::new());
    for index in 0..archive.len() {
        part.clear();
        let packed = archive.by_index(index).map_err(|error| broken(&error))?;
        if packed.size() > room as u64 {
            return Err(too_large());
        }
        // The stated size may be false.
        packed.take(room as u64 + 1).read_to_end(&mut part).map_err(|error| broken(&error))?;
        room = room.checked_sub(part.len()).ok_or_else(too_large)?;
        check_part(&part, &mut counts)?;
    }
    Ok(())
}

pub(super) fn too_large() -> Fault {
    let limit = MAX_FILE_BYTES / 1_000_000;
    Fault::new(format!("the workbook is too large: the limit is {limit} MB, unpacked; save the sheet as CSV"))
}

/// Any part may be named as a sheet. One that is no XML stops calamine where it stops us.
fn check_part(part: &[u8], counts: &mut [usize; KEPT.len()]) -> Parsed {
    let (mut reader, mut buffer) = (Reader::from_reader(part), Vec::new());
    reader.config_mut().check_end_names = false;
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => tag,
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => continue,
        };
        let name = tag.local_name().into_inner();
        for (count, (_, limit, things)) in counts.iter_mut().zip(KEPT).filter(|kept| kept.1.0.contains(&name))
        {
            *count += 1;
            if *count > limit {
                return Err(Fault::new(format!(
                    "the workbook passes the limit of {limit} {things}; save the sheet as CSV"
                )));
            }
        }
        if !is_sound(&tag, part.len()) {
            let advice = "save it again, or save the sheet as CSV";
            return Err(Fault::new(format!("a <{name}> in the workbook is out of range; {advice}")));
        }
    }
}

fn is_sound(tag: &BytesStart<'_>, part_bytes: usize) -> bool {
    let holds = |key: &str, is_sound: &dyn Fn(&str) -> bool| {
        let mut attributes = tag.attributes();
        attributes
            .with_checks(false)
            .all(|found| found.is_ok_and(|found| found.key.0 != key || is_sound(&found.value)))
    };
    match tag.local_name().into_inner() {
        "sst" => holds("uniqueCount", &|count| {
            count.parse::<usize>().is_ok_and(|count| count <= part_bytes.min(MAX_WORKBOOK_TEXTS))
        }),
        "c" | "row" => holds("r", &|reference| place(reference).is_some()),
        "dimension" | "f" => holds("ref", &|range| {
            let (first, last) = range.split_once(':').unwrap_or((range, range));
            place(first).zip(place(last)).is_some_and(|(first, last)| first.0 <= last.0 && first.1 <= last.1)
        }),
        // Each style gets a copy of these.
        "numFmt" => holds("formatCode", &|code| {
            code.len() <= 4 * FORMAT_BYTES && code.matches('[').count() <= FORMAT_BYTES
        }),
        "name" | "family" | "scheme" => holds("val", &|name| name.len() <= FORMAT_BYTES),
        _ => true,
    }
}

/// The row and the column, from 1, of "B7". A row's own reference has the column 0.
fn place(reference: &str) -> Option<(u32, u32)> {
    let digits = reference.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let column = reference[..reference.len() - digits.len()].bytes().try_fold(0, |column, letter| {
        Some(column * 26 + u32::from(letter.to_ascii_uppercase() - b'A') + 1)
            .filter(|&next| next <= LAST_COLUMN)
    });
    digits.parse().ok().filter(|row| (1..=LAST_ROW).contains(row)).zip(column)
}
