use std::io::{Cursor, Write};

use flowbound_io::{DecimalMark, Format, ReadOptions};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

const LINKS: &str = "from,to,capacity,delay\nOslo,Rome,1500,1.125\n";
const DEMANDS: &str = "from,to,rate\nRome,Oslo,7\n";
/// Style 1 is a date, and style 2 shows a unit.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0\ &quot;Gbps&quot;"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;

/// The rows of a table, where a cell that starts with `<` is given as XML.
fn rows(table: &str) -> String {
    let cell = |cell: &str| match cell.parse::<f64>() {
        _ if cell.starts_with('<') => cell.to_owned(),
        Ok(_) => format!("<c><v>{cell}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#),
    };
    table.lines().map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>())).collect()
}

fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let relation = |id, kind, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="/relationships/{kind}" Target="{target}"/>"#)
    };
    let (mut list, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, table)) in sheets.iter().enumerate() {
        let state = if *name == "Old" { "hidden" } else { "visible" };
        list += &format!(r#"<sheet name="{name}" state="{state}" r:id="r{id}"/>"#);
        relations += &relation(id, "worksheet", &format!("{id}.xml"));
        parts.push((
            format!("xl/{id}.xml"),
            format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows(table)),
        ));
    }
    let root = relation(0, "officeDocument", "xl/workbook.xml");
    let others = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>")),
        ("xl/workbook.xml", format!("<workbook><sheets>{list}</sheets></workbook>")),
        ("xl/styles.xml", STYLES.to_owned()),
    ];
    parts.extend(others.map(|(name, xml)| (name.to_owned(), xml)));
    parts
}

fn zipped(parts: impl IntoIterator<Item = (String, String)>) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(parts(sheets))
}

#[test]
fn links_and_demands_come_from_two_sheets_or_two_files() {
    let expected = load_with(LINKS, demands(DEMANDS)).problem;
    let old = LINKS.replace("1500", "1");
    for sheets in [
        &[("Sheet1", LINKS), ("Sheet2", DEMANDS)][..],
        &[("Old", &old), ("Read me", "Made last year"), ("Sheet2", DEMANDS), ("Sheet3", LINKS)],
        &[
            ("Traffic", "from,to,bandwidth\nRome,Oslo,7"),
            ("Network", "from,to,bandwidth,delay\nOslo,Rome,1500,1.125"),
        ],
        &[("Sheet1", LINKS), ("Sheet2", ",Oslo,Rome\nOslo,0,0\nRome,7,0")],
    ] {
        let loaded = load(workbook(sheets));
        assert_eq!((loaded.format, &loaded.problem), (Format::Xlsx, &expected), "{sheets:?}");
        assert_eq!(load_with(LINKS, demands(workbook(sheets))).problem, expected, "{sheets:?}");
    }
    let options = demands(workbook(&[("b", DEMANDS)])).with_decimal_mark(DecimalMark::Comma);
    assert_eq!(load_with(workbook(&[("a", LINKS)]), options).problem, expected);
    let spare = load(workbook(&[("Now", LINKS), ("Next", &old), ("Old", &old)]));
    assert_notes(&spare, &["ignored sheet \"Next\"", "1 hidden sheet (first \"Old\")"]);
}

#[test]
fn a_cell_is_read_as_it_is_shown() {
    let links_sheet =
        LINKS.replace("1500", r#"<c s="2"><v>1.5</v></c>"#).replace("1.125", "<c><f>9/8</f><v>1.125</v></c>");
    let series = "time,from,to,rate\n<c s=\"1\"><v>45000.5</v></c>,Rome,Oslo,7\n<c s=\"1\"><v>45001</v></c>,Rome,Oslo,9";
    let loaded = load_with(
        workbook(&[("a", &links_sheet), ("b", series)]),
        ReadOptions::new().with_at("2023-03-15 12:00"),
    );
    assert_eq!(loaded.problem, load_with(LINKS, demands(DEMANDS)).problem);
}

#[test]
fn a_fault_names_its_sheet_and_row() {
    for (cell, part) in [
        ("<c><f>A1*2</f></c>", "formula with no saved value"),
        (r#"<c t="e"><v>#REF!</v></c>"#, "#REF!"),
        ("1e99", "rate is"),
    ] {
        let book = workbook(&[("Links", LINKS), ("Demands", &format!("\n{}", DEMANDS.replace('7', cell)))]);
        assert_says(&refusal(book), &["net, line 3: sheet \"Demands\":", part]);
    }
    assert_says(
        &refusal(workbook(&[("Links", "from,to\nA,B")])),
        &["line 2: sheet \"Links\":", "--default-capacity"],
    );
    assert_says(&refusal(zipped([("links.csv".into(), LINKS.into())])), &["zip archive", "unpack"]);
    assert_says(
        &refusal_with(workbook(&[("a", LINKS)]), defaults().with_format(Format::Gml)),
        &["workbook, not gml"],
    );
}

#[test]
fn sizes_and_counts_in_a_workbook_are_not_trusted() {
    let strings =
        ("xl/sharedStrings.xml".to_owned(), r#"<sst uniqueCount="99999999999999"></sst>"#.to_owned());
    assert_says(
        &refusal(zipped(parts(&[("a", LINKS)]).into_iter().chain([strings]))),
        &["<sst>", "out of range"],
    );
    let at = |place: &str| workbook(&[("a", &format!("{LINKS}<c r=\"{place}\"><v>1</v></c>"))]);
    assert_says(&refusal(at("ZZZZZZZZ9")), &["<c>", "out of range"]);
    assert_says(&refusal(at("A1")), &["out of order"]);
    assert_says(&refusal(at("XFD1048576")), &["line 1048576:", "16384 cells"]);
    // The size that the archive's index states for its first part.
    let mut book = workbook(&[("a", LINKS)]);
    let entry = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    book[entry + 24..entry + 28].copy_from_slice(&500_000_000_u32.to_le_bytes());
    assert_says(&refusal(book), &["too large", "400 MB"]);
}
