//! What the summary, the tables and the page all say of a solution, worked out and worded once.

mod links;
mod policies;
mod promises;
mod score;
mod standing;
mod stranded;
mod study;
mod traffic;
mod upgrade;

use flowbound_model::{Problem, Solution};

pub use self::links::{FULL_MARGIN, LinkState, link_states, price_heading};
pub use self::policies::{class_lines, policy_lines};
pub use self::promises::{Limits, Promises};
pub use self::score::{Miss, Score};
pub use self::standing::{meaning, value_unit};
pub use self::study::{coverage, gravest, is_overloaded, shortfall};
pub use self::traffic::{Traffic, offer, offered};
pub use self::upgrade::{Upgrade, Upgrades};

/// The solution's own notes, then those on demands that no capacity would help.
pub fn notes(problem: &Problem, solution: &Solution) -> Vec<String> {
    solution.notes.iter().cloned().chain(stranded::notes(problem, solution)).collect()
}
