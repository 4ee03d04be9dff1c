//! The five algorithms, as steps over the engine and the trimmer.

mod answer;
mod calm;
mod check;
mod job;
mod notes;
mod pass;
mod prescale;
mod relaxation;
mod warm_start;

pub(crate) use self::check::is_route;
pub(crate) use self::job::Job;
pub use self::relaxation::Relaxation;
