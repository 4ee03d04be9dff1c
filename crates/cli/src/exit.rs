//! How the process ends.

use std::fmt::Display;

use flowbound::Status;
use flowbound::io::ReadError;

use crate::terminal;

/// The exit codes. Scripts rely on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// Bad input, a failed write or a false claim.
    Fault = 1,
    Usage = 2,
    Infeasible = 3,
    NoFlow = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Infeasible => Self::Infeasible,
            _ if status.has_flow() => Self::Success,
            _ => Self::NoFlow,
        }
    }
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a command gave no answer.
#[derive(Debug)]
pub struct Failure {
    exit: Exit,
    message: String,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Display) -> Self {
        Self { exit, message: message.to_string() }
    }

    pub fn fault(message: impl Display) -> Self {
        Self::new(Exit::Fault, message)
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Exit::Usage, message)
    }

    /// Tells the user.
    pub fn announce(self) -> Exit {
        terminal::say(format_args!("error: {}", self.message));
        self.exit
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::fault(error)
    }
}

impl From<flowbound::ProblemError> for Failure {
    fn from(error: flowbound::ProblemError) -> Self {
        Self::fault(error)
    }
}

impl From<flowbound::Error> for Failure {
    fn from(error: flowbound::Error) -> Self {
        match error {
            flowbound::Error::Options(_) => Self::usage(error),
            _ => Self::fault(error),
        }
    }
}
