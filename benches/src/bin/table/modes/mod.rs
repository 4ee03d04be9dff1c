//! One table each, and the columns that some of them share.

mod against_plain;
mod compare;
mod deadline;
mod failures;
mod fairness;
mod resolve;
mod rules;
mod scaling;
mod splitting;
mod survey;
mod threads;
mod variants;

pub use compare::Compare;
pub use deadline::Deadline;
pub use failures::Failures;
pub use fairness::Fairness;
pub use resolve::Resolve;
pub use rules::Rules;
pub use scaling::Scaling;
pub use splitting::Splitting;
pub use survey::Survey;
pub use threads::Threads;
pub use variants::Variants;
