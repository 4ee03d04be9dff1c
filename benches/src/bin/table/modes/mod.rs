//! One table each.

mod compare;
mod deadline;
mod resolve;
mod scaling;
mod survey;
mod threads;
mod variants;

pub use compare::Compare;
pub use deadline::Deadline;
pub use resolve::Resolve;
pub use scaling::Scaling;
pub use survey::Survey;
pub use threads::Threads;
pub use variants::Variants;
