//! Any bytes either load as a problem that survives a file, or get a message that is fit to show.
//!
//! An input is up to three parts with form feeds between them: the network, a file of demands, and one
//! letter for each flag. Seeds are thus ordinary files.

use flowbound::io::{
    DecimalMark, DelayUnit, Direction, Ends, Format, LengthUnit, Loaded, RateUnit, ReadError, ReadOptions,
    read_problem_from,
};
use flowbound::{Objective, Problem};

use crate::failures::assert_names_lead_back;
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

/// A flag's letter in an input, its text in the C API, and what it does in Rust.
pub(crate) type Flag = (u8, &'static str, fn(ReadOptions) -> ReadOptions);

/// Besides these, a digit forces a format, and `!` takes away the default capacity and delay.
pub(crate) const FLAGS: &[Flag] = &[
    (b'u', "--delay-unit=us", |it| it.with_delay_unit(DelayUnit::Microseconds)),
    (b's', "--delay-unit=s", |it| it.with_delay_unit(DelayUnit::Seconds)),
    (b'a', "--rate-unit=bps", |it| it.with_rate_unit(RateUnit::Bps)),
    (b'b', "--rate-unit=kbps", |it| it.with_rate_unit(RateUnit::Kbps)),
    (b'c', "--rate-unit=Mbps", |it| it.with_rate_unit(RateUnit::Mbps)),
    (b'd', "--rate-unit=Gbps", |it| it.with_rate_unit(RateUnit::Gbps)),
    (b'e', "--rate-unit=Tbps", |it| it.with_rate_unit(RateUnit::Tbps)),
    (b'>', "--links=one-way", |it| it.with_direction(Direction::OneWay)),
    (b'=', "--links=two-way", |it| it.with_direction(Direction::TwoWay)),
    (b'.', "--decimal=point", |it| it.with_decimal_mark(DecimalMark::Point)),
    (b',', "--decimal=comma", |it| it.with_decimal_mark(DecimalMark::Comma)),
    (b'm', "--max-delay=50", |it| it.with_max_delay(50.0)),
    (b'x', "--stretch=1.5", |it| it.with_stretch(1.5)),
    (b'w', "--encoding=cp1250", |it| it.with_encoding("cp1250".parse().expect("a WHATWG label"))),
    (b'l', "--length-unit=m", |it| it.with_length_unit(LengthUnit::Metres)),
    (b'*', "--scale-rates=0.5", |it| it.with_rate_scale(0.5)),
    (b'h', "--columns=from,to,capacity", |it| it.with_columns(["from", "to", "capacity"])),
    (b'f', "--field=capacity=port.cap", |it| it.with_field("capacity", "port.cap")),
    (b'p', "--at=peak", |it| it.with_at("peak")),
    (b'@', "--at=1", |it| it.with_at("1")),
    (b'L', "--ends=label", |it| it.with_ends(Ends::Label)),
    (b'I', "--ends=id", |it| it.with_ends(Ends::Id)),
    (b'R', "--ends=row", |it| it.with_ends(Ends::Row)),
    (b'H', "--max-hops=2", |it| it.with_max_hops(2)),
    (b'P', "--max-paths=1", |it| it.with_max_paths(1)),
    (b'N', "--split-steps=3", |it| it.with_split_steps(3)),
    (b'U', "--max-utilisation=0.5", |it| it.with_max_utilisation(0.5)),
    (b'W', "--weight-by-rate", |it| it.with_weight_by_rate(true)),
    (b'O', "--objective=worst-throughput", |it| it.with_objective(Objective::WorstThroughput)),
    (b'T', "--objective=total-delay", |it| it.with_objective(Objective::TotalDelay)),
    (b'X', "--objective=max-min", |it| it.with_objective(Objective::MaxMin)),
    (b'r', "--field=risks=type", |it| it.with_field("risks", "type")),
    (b't', "--at=2031-03-04 08:05", |it| it.with_at("2031-03-04 08:05")),
    (b'F', "--fail=A", |it| it.with_failure("A")),
    (b'G', "--fail=A:B", |it| it.with_failure("A:B")),
    (b'K', "--fail=duct", |it| it.with_failure("duct")),
    (b'M', "--fail=n0", |it| it.with_failure("n0")),
    (b'J', "--format=json", |it| it.with_format(Format::Json)),
    (b'C', "--default-capacity=0", |it| it.with_default_capacity(0.0)),
    (b'D', "--default-delay=0", |it| it.with_default_delay(0.0)),
];

/// Returns what `input` loaded as. Its flags may force one of `formats`.
///
/// # Errors
/// The input is refused, as most are.
pub fn check(input: &[u8], formats: &[Format]) -> Result<Loaded, ReadError> {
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
) -> Result<Loaded, ReadError> {
    let read = |network: &[u8]| read_problem_from("network", network, &options(demands, flags, formats));

    let loaded = read(network).inspect_err(|error| {
        assert_helpful(error, if error.file() == "network" { network } else { demands });
    })?;
    loaded.notes.iter().for_each(|note| assert_printable(note));
    assert_survives_a_file(&loaded.problem);
    assert_names_lead_back(&loaded.problem);
    if let Some(copy) = saved_on_windows(network) {
        let problem = read(copy.as_bytes()).map(|copy| copy.problem);
        assert_eq!(problem.as_ref(), Ok(&loaded.problem), "a byte-order mark and CRLF change the problem");
    }
    Ok(loaded)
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
    flags.iter().fold(options, |options, letter| match FLAGS.iter().find(|flag| flag.0 == *letter) {
        Some((_, _, set)) => set(options),
        None if letter.is_ascii_digit() => {
            options.with_format(formats[usize::from(letter - b'0') % formats.len()])
        }
        None => options,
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
