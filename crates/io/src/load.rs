//! Reading a problem, from the bytes to the last default.

use std::io::Read;
use std::path::Path;

use flowbound_model::Problem;

use crate::draft::Draft;
use crate::error::Parsed;
use crate::options::DemandsFile;
use crate::{Format, ReadError, ReadOptions, formats, input};

/// A problem, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// It has no demands where the file is a bare topology.
    pub problem: Problem,
    /// The format that was named or recognised.
    pub format: Format,
    /// What was assumed, dropped or not applied, a sentence each. Show them to the user.
    pub notes: Vec<String>,
}

/// Reads a problem or a topology in any [`Format`], gzipped or not.
///
/// # Errors
/// A file is unreadable, malformed, ambiguous or past a limit, or lacks a figure that `options` lack too.
pub fn read_problem(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let name = path.as_ref().display().to_string();
    let file = input::open(path.as_ref()).map_err(|fault| fault.in_file(&name))?;
    read_problem_from(&name, file, options)
}

/// As [`read_problem`], from a stream or a slice of bytes. Errors call the file `name`.
///
/// # Errors
/// As for [`read_problem`].
pub fn read_problem_from(name: &str, reader: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut draft = Draft::default();
    let format = read_network(reader, options, &mut draft).map_err(|fault| fault.in_file(name))?;
    let demands_name = match &options.demands {
        None => name.to_owned(),
        Some(DemandsFile::Path(path)) => path.display().to_string(),
        Some(DemandsFile::Bytes { name, .. }) => name.clone(),
    };
    if let Some(file) = &options.demands {
        read_demands(file, options, &mut draft).map_err(|fault| fault.in_file(&demands_name))?;
    }
    let (problem, notes) = draft.finish(options, name, &demands_name)?;
    Ok(Loaded { problem, format, notes })
}

fn read_network(reader: impl Read, options: &ReadOptions, draft: &mut Draft) -> Parsed<Format> {
    let text = input::read_text(reader)?;
    let format = formats::read_network(&text, options, draft)?;
    draft.name_nodes();
    Ok(format)
}

fn read_demands(file: &DemandsFile, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let text = match file {
        DemandsFile::Path(path) => input::read_text(input::open(path)?)?,
        DemandsFile::Bytes { bytes, .. } => input::read_text(&bytes[..])?,
    };
    draft.forget_demands();
    formats::read_demands(&text, options, draft)
}
