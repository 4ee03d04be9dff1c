//! Why a solve could not run or finish.

/// A solve that gave no [`Solution`](crate::Solution). Infeasibility, a time limit and cancellation are
/// not errors: they are a solution's [`status`](crate::Solution::status) and [`stop`](crate::Solution::stop).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range, or does not go with the others.
    #[error("{0}")]
    Options(String),
    /// The problem's figures are beyond what double precision can solve, or the LP solver failed
    /// before any flow was found.
    #[error("{0}")]
    Numerical(String),
    /// The answer failed the check that every flow gets before it is returned. This is a bug in Flowbound.
    #[error("the answer failed its final check, which is a bug in Flowbound; please report it: {0}")]
    Internal(String),
}
