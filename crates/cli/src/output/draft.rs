//! A file being written beside the one that it will replace.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

/// What any program gives a new file, before the umask.
const NEW_FILE_MODE: u32 = 0o666;
/// Until a draft has the owner and mode of the file that it replaces, nobody else may open it.
const PRIVATE_MODE: u32 = 0o600;
const STICKY: u32 = 0o1000;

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

/// Runs `work`, which no signal may cut short, and which begins no draft.
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    let _begun = begun();
    work()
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
        let mut begun = begun();
        let file = hidden_file(target, mode)?;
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

    /// In a sticky folder, such as /tmp, the right to write to a file is not the right to replace it.
    pub fn check_right_to_replace(&self) -> io::Result<()> {
        let (Ok(earlier), Some(folder)) = (self.target.metadata(), self.target.parent()) else {
            return Ok(());
        };
        // The draft has the earlier file's owner if that is us, or if we are root.
        let (folder, owner) = (folder.metadata()?, self.file().metadata()?.uid());
        if folder.mode() & STICKY != 0 && owner != earlier.uid() && owner != folder.uid() {
            return Err(io::Error::other("it is another user's, in a sticky folder; choose another name"));
        }
        Ok(())
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.persist(&self.target).map(drop).map_err(|refusal| refusal.error)
    }

    /// Puts the file in place, and keeps the earlier one under a hidden name.
    pub fn commit_revocably(self) -> io::Result<Replacement> {
        let target = self.target.clone();
        if !target.is_file() {
            return self.commit().map(|()| Replacement { target, earlier: None });
        }
        if exchange(self.file.path(), &target).is_ok() {
            return Ok(Replacement { target, earlier: Some(self.file.into_temp_path()) });
        }
        self.commit_in_two_steps()
    }

    /// For file systems that cannot exchange two names. Between the steps there is no file.
    fn commit_in_two_steps(self) -> io::Result<Replacement> {
        let aside = hidden_file(&self.target, PRIVATE_MODE)?.into_temp_path();
        fs::rename(&self.target, &aside)?;
        let replacement = Replacement { target: self.target.clone(), earlier: Some(aside) };
        match self.commit() {
            Ok(()) => Ok(replacement),
            Err(error) => replacement.revoke().and(Err(error)),
        }
    }
}

/// A file that has been put in place. Dropping this removes the one that it replaced.
pub struct Replacement {
    target: PathBuf,
    earlier: Option<TempPath>,
}

impl Replacement {
    /// Brings back what was there before.
    pub fn revoke(self) -> io::Result<()> {
        let Some(earlier) = self.earlier else { return fs::remove_file(&self.target) };
        earlier.persist(&self.target).map_err(|mut refusal| {
            refusal.path.disable_cleanup(true);
            let (target, kept) = (self.target.display(), refusal.path.display());
            io::Error::other(format!("the earlier {target} is now {kept}: {}", refusal.error))
        })
    }
}

fn hidden_file(beside: &Path, mode: u32) -> io::Result<NamedTempFile> {
    let folder = beside.parent().unwrap_or(beside);
    let mut builder = tempfile::Builder::new();
    builder.prefix(".flowbound-").permissions(Permissions::from_mode(mode)).tempfile_in(folder).map_err(
        |error| io::Error::other(format!("cannot create a file in {}: {}", folder.display(), error.kind())),
    )
}

#[cfg(any(target_os = "linux", target_vendor = "apple"))]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_replacement_in_two_steps_can_be_kept_or_revoked() {
        for (is_revoked, wanted) in [(false, "new"), (true, "earlier")] {
            let folder = tempfile::tempdir().unwrap();
            let target = folder.path().join("out");
            fs::write(&target, "earlier").unwrap();
            let draft = Draft::beside(&target).unwrap();
            draft.file().write_all(b"new").unwrap();
            let replacement = draft.commit_in_two_steps().unwrap();
            if is_revoked {
                replacement.revoke().unwrap()
            } else {
                drop(replacement)
            }
            assert_eq!(fs::read_to_string(target).unwrap(), wanted);
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        }
    }
}
