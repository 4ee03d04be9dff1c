//! The calls that write.

use std::ffi::c_char;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use flowbound::io::{WriteError, write_problem, write_solution};

use super::File;
use crate::error::{Code, Fault, guard};
use crate::input;
use crate::owned::Backed;
use crate::solution::Solution;
use crate::solver::{Solver, produce};

fn in_memory(write: impl FnOnce(&mut Vec<u8>) -> Result<(), WriteError>) -> Result<*mut File, Fault> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|error| Fault::new(Code::BadValue, error.to_string()))?;
    let size = bytes.len();
    bytes.push(0);
    Ok(Backed::new(|arrays| File { path: std::ptr::null(), bytes: arrays.keep(bytes).cast(), size })
        .hand_over())
}

/// Stores the problem as it stands in `*file`: a problem file in memory, with a NUL after its last byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_write_problem(solver: *mut Solver, file: *mut *mut File) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("file", file), |state| in_memory(|to| write_problem(state.solver.problem(), to)))
    }
}

/// The same for a solution of that problem. Write it before you change the problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_write_solution(
    solver: *mut Solver,
    solution: *const Solution,
    file: *mut *mut File,
) -> Code {
    // SAFETY: the header's rules.
    unsafe {
        produce(solver, ("file", file), |state| {
            let solution = Solution::original("solution", solution)?;
            in_memory(|to| write_solution(state.solver.problem(), solution, to))
        })
    }
}

/// Puts a file that is in memory on disk at `path`, as it is. An earlier file there is replaced whole or not
/// at all, even by a crash, and its permissions are kept. Symbolic links are followed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_save(file: *const File, path: *const c_char) -> Code {
    guard(|| {
        // SAFETY: the header's rules.
        let (source, path) = unsafe { (super::Source::new("file", file)?, input::path("path", path)?) };
        let super::Source::Memory(_, bytes) = source else {
            return Err(Fault::new(Code::BadPointer, "file->bytes is NULL"));
        };
        save(bytes, path)
            .map_err(|error| Fault::new(Code::BadFile, format!("cannot write {path:?}: {error}")))
    })
}

fn save(bytes: &[u8], path: &Path) -> io::Result<()> {
    // Opening it first tests the right to write, and finds where a link leads.
    let earlier = match OpenOptions::new().write(true).open(path) {
        Ok(mut stream) if !stream.metadata()?.is_file() => return stream.write_all(bytes),
        Ok(file) => Some(file.metadata()?.permissions()),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        Err(_) => match fs::read_link(path) {
            Ok(target) => return save(bytes, &path.with_file_name(target)),
            Err(_) => None,
        },
    };
    let path = if earlier.is_some() { path.canonicalize() } else { std::path::absolute(path) }?;
    let folder = path.parent().unwrap_or(&path);
    let mut builder = tempfile::Builder::new();
    builder.prefix(".flowbound-");
    let mut draft = match earlier {
        Some(permissions) => {
            builder.tempfile_in(folder).inspect(|draft| _ = draft.as_file().set_permissions(permissions))
        }
        // With the mode that any new file gets.
        None => builder.make_in(folder, |name| fs::File::create_new(name)),
    }?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
