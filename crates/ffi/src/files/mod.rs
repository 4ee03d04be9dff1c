//! Problems and solutions, to and from files or memory.

mod read;

mod write;

mod flags;

use std::ffi::{c_char, c_void};
use std::path::Path;

pub use self::read::*;
pub use self::write::*;
use crate::error::Fault;
use crate::input::{self, Count};

/// A file on disk or in memory. It is the one struct that you may fill in yourself, and it will never grow.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct File {
    /// Where the file is. With `bytes`, only what errors call it, and it may then be NULL.
    pub path: *const c_char,
    /// The file's content, or NULL to read it from `path`.
    pub bytes: *const c_void,
    /// The number of `bytes`.
    pub size: usize,
}

/// A [`File`] that has been checked.
enum Source<'call> {
    Disk(&'call Path),
    Memory(String, &'call [u8]),
}

impl Source<'_> {
    /// # Safety
    /// As for [`input::handle`], and the file's own pointers are as its fields say.
    unsafe fn new(name: &str, file: *const File) -> Result<Self, Fault> {
        // SAFETY: the caller's promise.
        unsafe {
            let &File { path, bytes, size } = input::handle(name, file)?;
            let read_path = || input::path(&format!("{name}->path"), path);
            if bytes.is_null() {
                Count::new(&format!("{name}->size, with no bytes,"), size, 0)?;
                return read_path().map(Self::Disk);
            }
            let size = Count::new(&format!("{name}->size"), size, isize::MAX as usize)?;
            let title = if path.is_null() { name.to_owned() } else { read_path()?.display().to_string() };
            Ok(Self::Memory(title, size.array(name, bytes.cast())?))
        }
    }
}
