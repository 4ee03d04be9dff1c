//! What an output path leads to.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use rustix::fs::{Access, access};

use super::draft::Draft;
use crate::args::is_dash;

/// As many symbolic links as Linux follows.
const MAX_HOPS: usize = 40;
/// Links in these folders stand for open descriptors, whose owners would not see a renamed file.
const DESCRIPTOR_FOLDERS: [&str; 2] = ["/proc", "/dev/fd"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Stdout,
    /// A pipe, a device or an open descriptor: written in place.
    Stream,
    /// A regular file, new or old, by its real path: replaced whole.
    File(PathBuf),
}

impl Target {
    /// Looks at `path`, and fails now if writing there would fail later.
    pub fn of(path: &Path) -> io::Result<Self> {
        if is_dash(path) {
            return Ok(Self::Stdout);
        }
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(io::Error::other("it is a folder; name a file in it")),
            Ok(found) if is_stdout(&found) => return Ok(Self::Stdout),
            Ok(found) => {
                // Asked, not opened: opening a pipe waits for its reader, and closing it ends their input.
                access(path, Access::WRITE_OK)?;
                if !found.is_file() {
                    return Ok(Self::Stream);
                }
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        let target = follow_links(path)?;
        if let Self::File(real) = &target {
            Draft::beside(real)?.check_right_to_replace()?;
        }
        Ok(target)
    }

    pub fn collides_with(&self, other: &Self) -> bool {
        self == other && *self != Self::Stream
    }
}

pub fn open_stream(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

/// Unlike `canonicalize`, this follows a link to a file that is not there yet.
fn follow_links(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..MAX_HOPS {
        // `file_name` overlooks a final slash.
        let name = path.file_name().filter(|name| path.as_os_str().as_bytes().ends_with(name.as_bytes()));
        let name = name.ok_or_else(|| io::Error::other("it names no file"))?;
        let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let folder = folder.canonicalize().map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::other(format!("there is no folder {}", folder.display())),
            _ => error,
        })?;
        let real = folder.join(name);
        if DESCRIPTOR_FOLDERS.iter().any(|it| folder.starts_with(it)) && real.exists() {
            return Ok(Target::Stream);
        }
        match fs::read_link(&real) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Target::File(real)),
        }
    }
    Err(io::Error::other("it is a loop of symbolic links"))
}

/// Any number of outputs can share a terminal or `/dev/null`.
fn is_stdout(found: &Metadata) -> bool {
    let stdout = metadata_of(io::stdout());
    !found.file_type().is_char_device() && stdout.is_ok_and(|it| Identity::new(&it) == Identity::new(found))
}

fn metadata_of(stream: impl AsFd) -> io::Result<Metadata> {
    File::from(stream.as_fd().try_clone_to_owned()?).metadata()
}

/// Tells files apart whatever their names and links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity {
    device: u64,
    inode: u64,
}

impl Identity {
    fn new(metadata: &Metadata) -> Self {
        Self { device: metadata.dev(), inode: metadata.ino() }
    }

    /// Of the regular file that is read, where `-` is standard input.
    pub fn of_input(path: &Path) -> Option<Self> {
        Self::if_regular(if is_dash(path) { metadata_of(io::stdin()) } else { path.metadata() })
    }

    /// Of the regular file that would be written, where `-` is standard output.
    pub fn of_file(path: &Path) -> Option<Self> {
        Self::if_regular(if is_dash(path) { metadata_of(io::stdout()) } else { path.metadata() })
    }

    fn if_regular(metadata: io::Result<Metadata>) -> Option<Self> {
        metadata.ok().filter(Metadata::is_file).as_ref().map(Self::new)
    }
}

pub fn is_same_file(input: &Path, output: &Path) -> bool {
    Identity::of_input(input).is_some_and(|input| Identity::of_file(output) == Some(input))
}
