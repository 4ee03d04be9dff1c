//! A solution in a few lines, for a person.

mod headline;
mod line;
mod lists;

use flowbound::{Problem, Solution};
use flowbound_report::brief::{Score, Upgrades};

pub use self::headline::{size, why_stopped};
pub use self::line::{Line, labelled};

/// The summary, with the `extra` labelled lines among its own.
pub fn summary(problem: &Problem, solution: &Solution, upgrades: &Upgrades, extra: Vec<Line>) -> String {
    let score = Score::of(problem, solution);
    let lines = headline::lines(problem, solution, score.as_ref()).into_iter().chain(extra);
    let lines = lines.chain(upgrades.remark.clone().map(|remark| ("upgrades", remark)));
    let mut text = labelled(lines.chain([headline::run(problem, solution)]));
    for list in score.iter().flat_map(|score| lists::all(problem, solution, score, upgrades)) {
        text += &format!("\n{list}");
    }
    text
}
