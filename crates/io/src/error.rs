//! Why a file could not be read or written.

use std::fmt;

use flowbound_model::DemandId;
use flowbound_model::text::printable;

use crate::limits::MAX_DEPTH;
use crate::text::{abridged, quote};

/// Longer than any message, unless a library quotes a huge name in it.
const MESSAGE_CHARS: usize = 1_000;

/// A line of a file, counted from 1.
pub(crate) type Line = u32;

/// What a reader returns, before the file's name is known.
pub(crate) type Parsed<T = ()> = Result<T, Fault>;

/// What is wrong, and what to do.
#[derive(Debug)]
pub(crate) struct Fault {
    line: Option<Line>,
    message: String,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    pub fn at(line: Line, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    pub fn too_deep(line: Line) -> Self {
        Self::at(line, format!("it is nested more than {MAX_DEPTH} deep, which is the limit"))
    }

    /// Adds a sentence.
    pub fn with(self, sentence: &str) -> Self {
        Self { message: format!("{}. {sentence}", self.message), ..self }
    }

    /// In a workbook, a line is a row of the sheet that is named here.
    pub fn on_sheet(self, sheet: Option<&str>) -> Self {
        match sheet {
            Some(sheet) => Self { message: format!("sheet {}: {}", quote(sheet), self.message), ..self },
            None => self,
        }
    }

    pub fn in_file(self, file: &str) -> ReadError {
        let message = printable(&abridged(&self.message, MESSAGE_CHARS));
        ReadError { file: printable(file), line: self.line, message }
    }
}

/// A file that cannot be read. The text says where, why and what to do, and holds no control character.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    file: String,
    line: Option<Line>,
    message: String,
}

impl ReadError {
    /// The file at fault.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line at fault, counted from 1, where it is one line. In a workbook, it is a sheet's row.
    pub fn line(&self) -> Option<usize> {
        self.line.map(|line| line as usize)
    }

    /// The text without file and line. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}, line {line}: {}", self.file, self.message),
            None => write!(formatter, "{}: {}", self.file, self.message),
        }
    }
}

/// Why a file could not be written. Only [`Io`](Self::Io) can strike after the first byte.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The demand's utility or penalty is code, which a file cannot hold.
    #[error("demand {} has a custom curve, which a file cannot hold; use a piecewise one", .0.index())]
    CustomCurve(DemandId),
    /// The solution has other demands or links than the problem.
    #[error("the solution has other demands or links than the problem")]
    OtherProblem,
}
