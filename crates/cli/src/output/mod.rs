//! Where results go. Files are claimed before the work, and replaced only once all are written.

mod draft;
mod target;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use flowbound::io::WriteError;
use serde::Serialize;

use self::draft::Draft;
pub use self::draft::abandon_drafts;
pub use self::target::is_same_file;
use self::target::{Identity, Target};
use crate::args::is_dash;
use crate::exit::{Failure, Result};
use crate::terminal;

/// Solutions run to hundreds of megabytes; this keeps the system calls few.
const BUFFER_BYTES: usize = 1 << 16;
/// Much quicker than gzip's default, which would take longer than many solves.
const COMPRESSION: Compression = Compression::new(2);
/// Extensions of files that people may expect `-o` to write.
const OTHER_FORMATS: [&str; 7] = ["csv", "tsv", "xlsx", "html", "xml", "graphml", "gml"];

type Written = std::result::Result<(), WriteError>;

/// The files that a command reads and writes, so that no output lands on one of the others.
pub struct Claims {
    inputs: Vec<Identity>,
    outputs: Vec<(Target, String)>,
}

impl Claims {
    pub fn new<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        Self { inputs: inputs.into_iter().filter_map(Identity::of_input).collect(), outputs: Vec::new() }
    }

    /// Adds an input that only the outputs claimed from now on must spare.
    pub fn protect(&mut self, input: &Path) {
        self.inputs.extend(Identity::of_input(input));
    }

    /// Checks that `flag` can write to `path`, where `-` is standard output.
    pub fn claim(&mut self, flag: &str, path: &Path) -> Result<Output> {
        let name = path.display();
        if Identity::of_file(path).is_some_and(|file| self.inputs.contains(&file)) {
            return Err(Failure::usage(format_args!(
                "{flag} {name} would overwrite an input; choose another name"
            )));
        }
        let target = Target::of(path).map_err(|error| unwritable(path, &error))?;
        if let Some((_, other)) = self.outputs.iter().find(|(other, _)| other.collides_with(&target)) {
            let place = if target == Target::Stdout { "standard output".into() } else { name.to_string() };
            return Err(Failure::usage(format_args!(
                "{other} and {flag} both write to {place}; give each its own file"
            )));
        }
        self.outputs.push((target.clone(), flag.to_owned()));
        Ok(Output { path: path.to_owned(), target })
    }

    pub fn claim_if(&mut self, flag: &str, path: Option<&Path>) -> Result<Option<Output>> {
        path.map(|path| self.claim(flag, path)).transpose()
    }

    /// Standard output, for a `flag` that was given. Asking for the same thing there twice is no clash.
    pub fn claim_stdout(&mut self, flag: &str, twin: Option<&Output>) -> Result<Option<Output>> {
        let is_covered = twin.is_some_and(|twin| twin.target == Target::Stdout);
        self.claim_if(flag, (!is_covered).then_some(Path::new("-")))
    }

    /// Standard output, for text that gives way to anything else that goes there.
    pub fn spare_stdout(&self) -> Option<Output> {
        self.outputs.iter().all(|(target, _)| *target != Target::Stdout).then(Output::stdout)
    }
}

/// A place that was found writable.
pub struct Output {
    path: PathBuf,
    target: Target,
}

impl Output {
    pub fn stdout() -> Self {
        Self { path: "-".into(), target: Target::Stdout }
    }

    pub fn is_compressed(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
    }

    /// Points out a name that promises another format than the JSON that goes there.
    pub fn note_if_not_named_as_json(&self) {
        let is_other =
            |extension: &str| self.path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
        if OTHER_FORMATS.into_iter().any(is_other) {
            terminal::note(format_args!(
                "{} will hold JSON, whatever its name; see --help",
                self.path.display()
            ));
        }
    }

    /// The output, unless it holds an earlier answer and the new one `is_worthless`.
    pub fn unless_kept(output: &Option<Self>, is_worthless: bool) -> Option<&Self> {
        let output = output.as_ref()?;
        let has_data = |path: &Path| path.metadata().is_ok_and(|file| file.len() > 0);
        if is_worthless && matches!(&output.target, Target::File(path) if has_data(path)) {
            let name = output.path.display();
            terminal::note(format_args!("there is no flow to write, so {name} is left as it was"));
            return None;
        }
        Some(output)
    }

    fn fill(&self, sink: impl Write, write: impl FnOnce(&mut dyn Write) -> Written) -> io::Result<()> {
        let mut sink = BufWriter::with_capacity(BUFFER_BYTES, sink);
        let as_io = |error| match error {
            WriteError::Io(error) => error,
            other => io::Error::other(other),
        };
        if self.is_compressed() {
            let mut packer = GzEncoder::new(&mut sink, COMPRESSION);
            write(&mut packer).map_err(as_io)?;
            packer.finish()?;
        } else {
            write(&mut sink).map_err(as_io)?;
        }
        sink.flush()
    }
}

/// The outputs of one run. Dropped without [`commit`](Self::commit), it leaves every file as it was.
#[derive(Default)]
#[must_use]
pub struct Delivery {
    drafts: Vec<(Draft, PathBuf)>,
}

impl Delivery {
    /// Writes to `output`, if there is one.
    pub fn write(
        &mut self,
        output: Option<&Output>,
        write: impl FnOnce(&mut dyn Write) -> Written,
    ) -> Result {
        let Some(output) = output else { return Ok(()) };
        let written = match &output.target {
            Target::Stdout => output.fill(io::stdout().lock(), write),
            Target::Stream => target::open_stream(&output.path).and_then(|stream| output.fill(stream, write)),
            Target::File(path) => Draft::beside(path).and_then(|draft| {
                output.fill(draft.file(), write)?;
                draft.file().sync_all()?;
                self.drafts.push((draft, output.path.clone()));
                Ok(())
            }),
        };
        match written {
            // A reader that has seen enough, as `head` has, is no fault.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(&output.path, &error)),
            _ => Ok(()),
        }
    }

    pub fn text(&mut self, output: Option<&Output>, text: impl FnOnce() -> String) -> Result {
        self.write(output, |out| Ok(out.write_all(text().as_bytes())?))
    }

    pub fn json(&mut self, output: Option<&Output>, value: &impl Serialize) -> Result {
        self.write(output, |out| {
            serde_json::to_writer_pretty(&mut *out, value).map_err(io::Error::from)?;
            Ok(out.write_all(b"\n")?)
        })
    }

    /// Puts the files in place, all or none.
    pub fn commit(self) -> Result {
        // Nothing is said in there, since standard error may block while signals wait.
        let refused = draft::uninterrupted(|| {
            let (mut drafts, mut replacements) = (self.drafts.into_iter().peekable(), Vec::new());
            while let Some((draft, path)) = drafts.next() {
                let placed = match drafts.peek() {
                    Some(_) => draft.commit_revocably().map(|replacement| replacements.push(replacement)),
                    None => draft.commit(),
                };
                if let Err(error) = placed {
                    let mishaps: Vec<_> =
                        replacements.into_iter().filter_map(|it| it.revoke().err()).collect();
                    return Some((unwritable(&path, &error), mishaps));
                }
            }
            None
        });
        let Some((failure, mishaps)) = refused else { return Ok(()) };
        mishaps.iter().for_each(terminal::note);
        Err(failure)
    }
}

/// Writes `text` to standard output.
pub fn print(text: &str) -> Result {
    Delivery::default().text(Some(&Output::stdout()), || text.to_owned())
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    if is_dash(path) {
        Failure::fault(format_args!("cannot write to standard output: {error}"))
    } else {
        Failure::fault(format_args!("cannot write {}: {error}", path.display()))
    }
}
