use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use flowbound_io::ReadOptions;

use crate::support::*;

const TABLE: &str = "from,to,capacity,delay\nZürich,São Paulo,10,90\n";

#[test]
fn marks_wide_characters_line_ends_and_gzip_change_nothing() {
    for text in [TABLE, PROBLEM_V1] {
        let wide =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{text}");
        let (head, tail) = text.split_at(9);
        for file in [
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(text, u16::to_le_bytes),
            gzip(wide(&marked, u16::to_le_bytes)),
            [gzip(head), gzip(tail)].concat(),
            [gzip(head), vec![0; 9], gzip(tail), vec![0; 20_000]].concat(),
            format!("{}\x1a", text.replace('\n', "\r\n")).into(),
            marked.into(),
        ] {
            assert_eq!(load(file).problem, load(text).problem);
        }
    }
}

#[test]
fn a_code_page_is_guessed_with_a_note_or_named() {
    let western = load(WINDOWS_1252.encode(TABLE).0);
    assert_eq!(names(&western), ["Zürich", "São Paulo"]);
    assert_notes(&western, &["windows-1252", "--encoding"]);
    let russian = "from,to,capacity,delay\nМосква,Новосибирск,1,1\n";
    assert_eq!(names(&load(WINDOWS_1251.encode(russian).0)), ["Москва", "Новосибирск"]);
    let czech = WINDOWS_1250.encode("from,to,capacity,delay\nPlzeň,Brno,1,1\n").0;
    let options = ReadOptions::new().with_encoding("windows-1250".parse().unwrap());
    assert_eq!(names(&load_with(czech, options.clone())), ["Plzeň", "Brno"]);
    assert_notes(&load_with(TABLE, options), &["did not apply --encoding"]);
}

#[test]
fn names_match_across_encodings_and_ways_to_store_an_accent() {
    let list = "from,to,rate\nZürich,São Paulo,1\n";
    for file in [WINDOWS_1252.encode(list).0.to_vec(), list.replace('ü', "u\u{308}").into()] {
        assert_eq!(rates(&load_with(TABLE, demands(file))), [("Zürich", "São Paulo", 1.0)]);
    }
}

#[test]
fn what_is_not_sound_text_is_named() {
    assert_says(
        &refusal([TABLE.as_bytes(), b"Z\xfcrich,Rome,1,1\n"].concat()),
        &["line 3", "UTF-8", "--encoding"],
    );
    assert_says(&refusal(b"PK\x03\x04rest"), &["save the sheet as CSV"]);
    assert_says(&refusal(format!("{TABLE}A\0,B,1,1")), &["line 3", "NUL"]);
    assert_says(&refusal(" \n"), &["empty"]);
    let packed = gzip(TABLE);
    assert_says(&refusal(&packed[..packed.len() - 4]), &["cut short"]);
    assert_says(&refusal([&packed[..], b"more"].concat()), &["other data follows"]);
}

#[test]
fn control_characters_never_reach_a_message() {
    let name = "\x1b[2J\u{9b}\u{202e}";
    let noted = load(format!("from,to,bw,delay,{name}\nA,B,1,1,1")).notes.concat();
    let refused =
        refusal_with(TABLE, ReadOptions::new().with_demands_bytes(name, format!("from,to\n{name},B")));
    for message in [noted, refused] {
        assert!(
            message.contains("\\u{1b}[2J") && message.is_ascii() && !message.contains(char::is_control),
            "{message}"
        );
    }
}
