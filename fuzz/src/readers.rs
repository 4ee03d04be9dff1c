//! Any bytes either load as a problem that survives a file, or get a message that is fit to show.
//!
//! An input is up to three parts with form feeds between them: the network, a file of demands, and one
//! letter for each flag. Seeds are thus ordinary files.

use flowbound::Problem;
use flowbound::io::{
    DecimalMark, DelayUnit, Direction, Ends, Format, LengthUnit, RateUnit, ReadError, ReadOptions,
    read_problem_from,
};

use crate::files::{assert_printable, problem_file};

/// The formats of the target `json`.
pub const JSON: &[Format] = &[Format::Json, Format::NodeLink];
/// The formats of the target `tables`.
pub const TABLES: &[Format] = &[Format::Csv, Format::Repetita, Format::Planar, Format::Tntp];
/// The formats of the target `graphs`.
pub const GRAPHS: &[Format] = &[Format::Gml, Format::Graphml, Format::Sndlib];
/// The format of the target `workbooks`.
pub const WORKBOOKS: &[Format] = &[Format::Xlsx];

pub(crate) const FORM_FEED: u8 = 0x0c;

/// Returns the format that `input` loaded as. Its flags may force one of `formats`.
///
/// # Errors
/// The input is refused, as most are.
pub fn check(input: &[u8], formats: &[Format]) -> Result<Format, ReadError> {
    let mut parts = input.splitn(3, |byte| *byte == FORM_FEED);
    let [network, demands, flags] = [(); 3].map(|()| parts.next().unwrap_or_default());
    check_files(network, demands, flags, formats)
}

/// As [`check`], for an input that is already in its parts.
///
/// # Errors
/// The input is refused.
pub fn check_files(
    network: &[u8],
    demands: &[u8],
    flags: &[u8],
    formats: &[Format],
) -> Result<Format, ReadError> {
    let read = |network: &[u8]| read_problem_from("network", network, &options(demands, flags, formats));

    let loaded = read(network).inspect_err(|error| {
        assert_helpful(error, if error.file() == "network" { network } else { demands });
    })?;
    loaded.notes.iter().for_each(|note| assert_printable(note));
    assert_survives_a_file(&loaded.problem);
    if let Some(copy) = saved_on_windows(network) {
        let problem = read(copy.as_bytes()).map(|copy| copy.problem);
        assert_eq!(problem, Ok(loaded.problem), "a byte-order mark and CRLF change the problem");
    }
    Ok(loaded.format)
}

fn options(demands: &[u8], flags: &[u8], formats: &[Format]) -> ReadOptions {
    let mut options = ReadOptions::new();
    if !demands.is_empty() {
        options = options.with_demands_bytes("demands", demands);
    }
    // Most mutants lack some figure, and would otherwise stop short of the later steps.
    if !flags.contains(&b'!') {
        options = options.with_default_capacity(100.0).with_default_delay(1.0);
    }
    flags.iter().fold(options, |options, flag| match flag {
        b'0'..=b'9' => options.with_format(formats[usize::from(flag - b'0') % formats.len()]),
        b'u' => options.with_delay_unit(DelayUnit::Microseconds),
        b's' => options.with_delay_unit(DelayUnit::Seconds),
        b'a'..=b'e' => options.with_rate_unit(RateUnit::ALL[usize::from(flag - b'a')]),
        b'>' => options.with_direction(Direction::OneWay),
        b'=' => options.with_direction(Direction::TwoWay),
        b'.' => options.with_decimal_mark(DecimalMark::Point),
        b',' => options.with_decimal_mark(DecimalMark::Comma),
        b'm' => options.with_max_delay(50.0),
        b'x' => options.with_stretch(1.5),
        b'w' => options.with_encoding("windows-1250".parse().expect("a WHATWG label")),
        b'l' => options.with_length_unit(LengthUnit::Metres),
        b'*' => options.with_rate_scale(0.5),
        b'h' => options.with_columns(["from", "to", "capacity"]),
        b'f' => options.with_field("capacity", "port.cap"),
        b'p' => options.with_at("peak"),
        b'@' => options.with_at("1"),
        b'L' => options.with_ends(Ends::Label),
        b'I' => options.with_ends(Ends::Id),
        b'R' => options.with_ends(Ends::Row),
        _ => options,
    })
}

fn assert_helpful(error: &ReadError, file: &[u8]) {
    assert_printable(error.message());
    assert_printable(&error.to_string());
    let is_packed = file.starts_with(&[0x1f, 0x8b]) || file.starts_with(b"PK");
    let lines = 1 + file.iter().filter(|byte| b"\r\n".contains(byte)).count();
    let exists = |line| is_packed || (1..=lines).contains(&line);
    assert!(error.line().is_none_or(exists), "the file has no such line: {error}");
}

fn assert_survives_a_file(problem: &Problem) {
    let file = problem_file(problem);
    let reopened = read_problem_from("written", file.as_bytes(), &ReadOptions::new())
        .unwrap_or_else(|error| panic!("a written problem does not open: {error}\n{file}"));
    assert_eq!(&reopened.problem, problem, "a problem changes on its way through a file");
}

/// `None` unless the file is plain ASCII, which means the same in every encoding that it might declare.
fn saved_on_windows(file: &[u8]) -> Option<String> {
    let is_plain = file.iter().all(|byte| byte.is_ascii_graphic() || b" \t\n".contains(byte));
    is_plain.then(|| format!("\u{feff}{}", String::from_utf8_lossy(file).replace('\n', "\r\n")))
}
