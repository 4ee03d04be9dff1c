use std::io::{self, Read};

use flowbound_io::{Format, ReadOptions, read_problem_from, read_solution_from, read_warm_start_from};

use crate::support::*;
use crate::{benchmarks, graphs, sndlib, tntp};

#[test]
fn deep_nesting_is_refused() {
    for (start, opening) in [("{\"graph\": ", "["), ("graph [ ", "a [ "), ("<graphml>", "<a>")] {
        assert_says(&refusal(format!("{start}{}", opening.repeat(200_000))), &["nested more than 64 deep"]);
    }
}

#[test]
fn a_huge_count_reserves_nothing() {
    assert_says(&refusal("3 99999999999999999999 1"), &["the limit is 4000000"]);
    assert_says(&refusal("3 4000000 4000000 1 2 1 1"), &["the file ends"]);
    assert_says(&refusal("NODES 999999999999\nlabel x y\na 1 1\n"), &["claims 999999999999 rows"]);
}

#[test]
fn a_row_or_a_record_without_end_is_refused() {
    assert_says(
        &refusal(format!("from,to\nA,B{}", ",".repeat(60_000))),
        &["line 2:", "limit of 50000 cells"],
    );
    let default = format!("<graphml><key id='bw'><default>{}</default></key></graphml>", "0".repeat(201));
    assert_says(&refusal(default), &["limit of 200 bytes"]);
    let fields: String = (0..2_000).map(|index| format!("\"{index}\": 0,")).collect();
    assert_says(&refusal(format!("{{{fields} \"links\": []}}")), &["more than 1000 fields"]);
}

#[test]
fn entities_that_a_file_defines_are_not_expanded() {
    let file = r#"<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>
        <graphml><graph><node id="&b;"/><node id="c"/><edge source="&b;" target="c"/></graph></graphml>"#;
    assert_eq!(names(&load_with(file, defaults())), ["&b;", "c"]);
}

/// Gives its bytes over and over.
struct Endless(io::Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
        self.0.read(buffer)
    }
}

#[test]
fn input_without_end_is_refused() {
    let spaces = || Endless(io::Cursor::new(gzip([b' '; 1 << 20])));
    let error = read_problem_from("bomb", spaces(), &ReadOptions::new()).unwrap_err();
    assert_says(error.message(), &["too large", "400 MB"]);
    let error = read_solution_from("bomb", spaces(), &load(PROBLEM_V1).problem).unwrap_err();
    assert_says(error.message(), &["too large", "32 MB"]);
}

#[test]
fn no_file_that_is_cut_short_or_lacks_a_byte_causes_a_panic() {
    let damaged = |file: &[u8], at: usize| [file[..at].to_vec(), [&file[..at], &file[at + 1..]].concat()];
    let table = "Title\nfrom;to;bw (Gbps);rtt\n\"Zü\"\"rich\";B;1.234,5;2 µs\n";
    let files = [
        PROBLEM_V1,
        graphs::GML,
        graphs::GRAPHML,
        graphs::NODE_LINK,
        sndlib::NATIVE,
        benchmarks::GRAPH,
        benchmarks::PLANAR,
        tntp::NET,
        table,
    ];
    for file in files.map(str::as_bytes).into_iter().chain([sndlib::XML]) {
        for bytes in (0..file.len()).flat_map(|at| damaged(file, at)) {
            match read_problem_from("net", &bytes[..], &defaults()) {
                Ok(loaded) => assert_reads_back(&loaded.problem),
                Err(error) => assert!(
                    error.line().is_none_or(|line| line <= bytes.split(|&byte| byte == b'\n').count())
                ),
            }
        }
    }
    let problem = load(PROBLEM_V1).problem;
    for bytes in (0..SOLUTION_V1.len()).flat_map(|at| damaged(SOLUTION_V1.as_bytes(), at)) {
        let (strict, warm) =
            (read_solution_from("s", &bytes[..], &problem), read_warm_start_from("s", &bytes[..], &problem));
        assert!(strict.is_err() || warm.is_ok());
    }
}

#[test]
fn a_named_format_is_not_second_guessed() {
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Planar) {
        assert!(
            read_problem_from("net", benchmarks::PLANAR.as_bytes(), &defaults().with_format(format)).is_err()
        );
        assert_eq!(format.name().parse(), Ok(format));
    }
}
