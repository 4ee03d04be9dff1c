//! Packs bytes as a workbook, so that mutations reach its XML and do not stop at a checksum.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::readers::FORM_FEED;

/// The parts that an input gives, with form feeds between them. Its flags follow.
const PARTS: [&str; 5] = ["xl/workbook.xml", "xl/1.xml", "xl/2.xml", "xl/sharedStrings.xml", "xl/styles.xml"];
const RELATIONS: [(&str, &str); 2] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Type="/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="r1" Type="/worksheet" Target="1.xml"/>
           <Relationship Id="r2" Type="/worksheet" Target="2.xml"/></Relationships>"#,
    ),
];

/// Returns the workbook and the flags. An input that is an archive already stays as it is.
pub fn pack(input: &[u8]) -> (Vec<u8>, &[u8]) {
    if input.starts_with(b"PK") {
        return (input.to_vec(), b"");
    }
    let mut parts = input.splitn(PARTS.len() + 1, |byte| *byte == FORM_FEED);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, xml) in
        PARTS.into_iter().zip(parts.by_ref()).chain(RELATIONS.map(|(name, xml)| (name, xml.as_bytes())))
    {
        archive.start_file(name, options).expect("the names differ");
        archive.write_all(xml).expect("memory takes any bytes");
    }
    (archive.finish().expect("memory takes any bytes").into_inner(), parts.next().unwrap_or_default())
}
