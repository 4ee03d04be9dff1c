//! Problems and solutions as text, and what every message must be.

use std::fmt;

use flowbound::io::{read_solution_from, write_problem, write_solution};
use flowbound::{Problem, Solution};

pub(crate) fn problem_file(problem: &Problem) -> String {
    let mut file = Vec::new();
    write_problem(problem, &mut file).expect("a problem without custom curves can be written");
    String::from_utf8(file).expect("a problem file is UTF-8")
}

pub(crate) fn solution_file(problem: &Problem, solution: &Solution) -> String {
    let mut file = Vec::new();
    write_solution(problem, solution, &mut file).expect("a solution of this problem can be written");
    String::from_utf8(file).expect("a solution file is UTF-8")
}

/// The solution as it comes back from its file, which must then write the same file.
pub(crate) fn reopened(problem: &Problem, solution: &Solution) -> Solution {
    let file = solution_file(problem, solution);
    let reopened = read_solution_from("written", file.as_bytes(), problem)
        .unwrap_or_else(|error| panic!("a written solution does not open: {error}\n{file}"));
    assert_eq!(solution_file(problem, &reopened), file, "a solution changes on its way through a file");
    reopened
}

#[track_caller]
pub(crate) fn assert_printable(message: &str) {
    assert!(!message.is_empty() && !message.contains(char::is_control), "unfit for a terminal: {message:?}");
}

/// A problem whose `Debug` is its file.
pub(crate) struct Shown(pub(crate) Problem);

impl fmt::Debug for Shown {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(problem_file(&self.0).trim_end())
    }
}
