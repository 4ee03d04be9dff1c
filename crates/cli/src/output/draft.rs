//! A file being written beside the one that it will replace.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// What any program gives a new file, before the umask.
const NEW_FILE_MODE: u32 = 0o666;
/// Until a draft has the owner and mode of the file that it replaces, nobody else may open it.
const PRIVATE_MODE: u32 = 0o600;

/// Every draft begun. A signal ends the process without running destructors, so it needs this list.
static BEGUN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn begun() -> MutexGuard<'static, Vec<PathBuf>> {
    BEGUN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the drafts, and lets no other begin until `quit` returns.
pub fn abandon_drafts(quit: impl FnOnce()) {
    let begun = begun();
    for path in begun.iter() {
        fs::remove_file(path).ok();
    }
    quit();
}

/// Removed if dropped.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn beside(target: &Path) -> io::Result<Self> {
        let earlier = target.metadata().ok();
        let mode = if earlier.is_some() { PRIVATE_MODE } else { NEW_FILE_MODE };
        let folder = target.parent().unwrap_or(target);
        let mut begun = begun();
        let file = tempfile::Builder::new()
            .prefix(".flowbound-")
            .permissions(Permissions::from_mode(mode))
            .tempfile_in(folder)
            .map_err(|error| {
                io::Error::other(format!("cannot create a file in {}: {}", folder.display(), error.kind()))
            })?;
        begun.push(file.path().to_owned());
        if let Some(earlier) = earlier {
            // At best effort: only root can give a file away, and some file systems have no modes.
            fchown(&file, None, Some(earlier.gid())).ok();
            fchown(&file, Some(earlier.uid()), None).ok();
            file.as_file().set_permissions(earlier.permissions()).ok();
        }
        Ok(Self { file, target: target.to_owned() })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.persist(&self.target).map(drop).map_err(|refusal| refusal.error)
    }
}
