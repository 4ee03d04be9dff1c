//! A solution in a few lines, for a person.

mod headline;
mod lists;
mod stranded;

use flowbound::{Problem, Solution};
use flowbound_model::text::printable;

pub use self::headline::{size, why_stopped};
use crate::score::Score;

/// A label and its text.
pub type Line = (&'static str, String);

/// The summary, with the `extra` labelled lines among its own.
pub fn summary(problem: &Problem, solution: &Solution, extra: Vec<Line>) -> String {
    let score = Score::of(problem, solution);
    let lines = headline::lines(problem, solution, score.as_ref()).into_iter().chain(extra);
    let mut text = labelled(lines.chain([headline::run(problem, solution)]));
    for list in score.iter().flat_map(|score| lists::all(problem, solution, score)) {
        text += &format!("\n{list}");
    }
    text
}

/// Lines of the form `label   text`.
pub fn labelled(lines: impl IntoIterator<Item = Line>) -> String {
    lines.into_iter().map(|(label, text)| format!("{label:<11} {}\n", printable(&text))).collect()
}
