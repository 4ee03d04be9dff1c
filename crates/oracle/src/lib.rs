//! Slow, plain solvers and random problems that the engine is tested and timed against.
//!
//! Nothing here is shared with the engine, and nothing is scaled: the answers are good to about 1e-7
//! where rates, delays and weights are everyday figures, as those of [`random_problem`] are.

mod arc_flow;
mod dice;
mod enumerate;
mod lexicographic;
mod listed;
mod lp;
mod policies;
mod program;
mod random;
mod routes;
mod splits;
mod term;

pub use arc_flow::arc_flow;
pub use dice::Dice;
pub use enumerate::{optimum, relaxation};
pub use lexicographic::{class_values, fair_rates, sorted_levels};
pub use lp::{Answer, Failure};
pub use policies::{with_priorities, with_rules, with_split_limits};
pub use random::{objective_of, random_linear_problem, random_problem, random_problem_for};
pub use routes::{Route, cheapest_within, permitted_paths, simple_paths};
