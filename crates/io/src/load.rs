//! Reading a problem, from the bytes to the last default.

use std::io::Read;
use std::path::Path;

use flowbound_model::Problem;

use crate::draft::Draft;
use crate::error::Parsed;
use crate::fields::Glossary;
use crate::input::Decoder;
use crate::options::DemandsFile;
use crate::{Format, ReadError, ReadOptions, flags, formats, input};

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
    let (mut draft, mut decoder) = (Draft::default(), Decoder::new(options));
    let format =
        read_network(reader, options, &mut decoder, &mut draft).map_err(|fault| fault.in_file(name))?;
    let demands_name = complete(name, format, options, &mut decoder, &mut draft)?;
    let (problem, notes) = draft.finish(options, name, &demands_name)?;
    Ok(Loaded { problem, format, notes })
}

/// Gives the network of the file `name` its demands, and applies the flags. Returns what to call the demands' file.
pub(crate) fn complete(
    name: &str,
    format: Format,
    options: &ReadOptions,
    decoder: &mut Decoder,
    draft: &mut Draft,
) -> Result<String, ReadError> {
    draft.name_nodes();
    let demands_name = match &options.demands {
        None => name.to_owned(),
        Some(DemandsFile::Path(path)) => path.display().to_string(),
        Some(DemandsFile::Bytes { name, .. }) => name.clone(),
        Some(DemandsFile::Listed(..)) => "demands".to_owned(),
    };
    if let Some(file) = &options.demands {
        read_demands(file, format, options, decoder, draft).map_err(|fault| fault.in_file(&demands_name))?;
    }
    flags::account_for_unused(options, format, draft).map_err(|fault| fault.in_file(name))?;
    draft.scale_rates(options.rate_scale);
    // A problem file's links mean what they say: solutions refer to them by position.
    draft.orient_links(options.direction.filter(|_| format != Format::Json));
    draft.settle_risks().map_err(|fault| fault.on_sheet(draft.links_sheet.as_deref()).in_file(name))?;
    draft
        .fill_in_figures(options)
        .map_err(|fault| fault.on_sheet(draft.links_sheet.as_deref()).in_file(name))?;
    draft
        .settle_policies(options)
        .map_err(|fault| fault.on_sheet(draft.demands_sheet.as_deref()).in_file(&demands_name))?;
    Ok(demands_name)
}

fn read_network(
    reader: impl Read,
    options: &ReadOptions,
    decoder: &mut Decoder,
    draft: &mut Draft,
) -> Parsed<Format> {
    options.check()?;
    Glossary::check(options)?;
    let content = input::read(reader, options, decoder, &mut draft.notes)?;
    formats::read_network(&content, options, draft)
}

fn read_demands(
    file: &DemandsFile,
    network: Format,
    options: &ReadOptions,
    decoder: &mut Decoder,
    draft: &mut Draft,
) -> Parsed {
    draft.forget_demands();
    let content = match file {
        DemandsFile::Path(path) => input::read(input::open(path)?, options, decoder, &mut draft.notes)?,
        DemandsFile::Bytes { bytes, .. } => input::read(&bytes[..], options, decoder, &mut draft.notes)?,
        DemandsFile::Listed(demands, naming) => {
            return formats::listed::read_demands(demands, *naming, network, options, draft);
        }
    };
    formats::read_demands(&content, network, options, draft)?;
    if !draft.has_demands() {
        draft.notes.say("found no demands in the file that --demands names");
    }
    Ok(())
}
