//! Runs the real binary, and reads its tables.

use std::process::{Command, Output};

pub fn run(arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_table")).args(arguments.split(' ')).output().unwrap()
}

pub fn printed(arguments: &str) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn rows(arguments: &str) -> Vec<Vec<String>> {
    body(&printed(arguments))
}

/// The cells of the table's body.
pub fn body(text: &str) -> Vec<Vec<String>> {
    assert!(text.starts_with("Hardware: "), "{text}");
    let cells = |line: &str| line.trim_matches('|').split('|').map(|cell| cell.trim().to_owned()).collect();
    let lines: Vec<Vec<_>> = text.lines().filter(|line| line.starts_with('|')).map(cells).collect();
    assert!(lines.iter().all(|line| line.len() == lines[0].len()), "{text}");
    lines[2..].to_vec()
}

pub fn column(rows: &[Vec<String>], index: usize) -> Vec<&str> {
    rows.iter().map(|row| row[index].as_str()).collect()
}
