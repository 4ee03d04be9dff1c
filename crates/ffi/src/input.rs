//! Checks what a C caller passes, before any of it is used.

use std::ffi::{CStr, c_char, c_int};
use std::path::Path;

use crate::error::{Code, Fault};

fn check_pointer<T>(name: &str, pointer: *const T) -> Result<(), Fault> {
    if pointer.is_null() {
        Err(Fault::new(Code::BadPointer, format!("{name} is NULL")))
    } else if !pointer.is_aligned() {
        Err(Fault::new(Code::BadPointer, format!("{name} is not aligned for its type")))
    } else {
        Ok(())
    }
}

/// # Safety
/// `pointer` is null, misaligned, or points to a `T` that outlives the call.
pub(crate) unsafe fn handle<'call, T>(name: &str, pointer: *const T) -> Result<&'call T, Fault> {
    check_pointer(name, pointer)?;
    // SAFETY: the caller's promise, with null and misalignment ruled out.
    Ok(unsafe { &*pointer })
}

/// Sets a result pointer to null, which is what a failed call leaves there.
///
/// # Safety
/// `pointer` is null, misaligned, or writable throughout the call.
pub(crate) unsafe fn result<'call, T>(name: &str, pointer: *mut *mut T) -> Result<&'call mut *mut T, Fault> {
    // SAFETY: the caller's promise.
    unsafe { cleared(name, pointer, std::ptr::null_mut()) }
}

/// The same for any result, which is set to `blank`.
///
/// # Safety
/// As for [`result`].
pub(crate) unsafe fn cleared<'call, T>(name: &str, pointer: *mut T, blank: T) -> Result<&'call mut T, Fault> {
    check_pointer(name, pointer)?;
    // SAFETY: the caller's promise; the write initialises it before a reference exists.
    unsafe {
        pointer.write(blank);
        Ok(&mut *pointer)
    }
}

/// # Safety
/// `pointer` is null, or points to a text that ends in a NUL and outlives the call.
pub(crate) unsafe fn path<'call>(name: &str, pointer: *const c_char) -> Result<&'call Path, Fault> {
    check_pointer(name, pointer)?;
    // SAFETY: the caller's promise, with null ruled out.
    let text = unsafe { CStr::from_ptr(pointer) };
    #[cfg(unix)]
    return Ok(Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes())));
    #[cfg(not(unix))]
    return text
        .to_str()
        .map(Path::new)
        .map_err(|_| Fault::new(Code::BadValue, format!("{name} is not UTF-8")));
}

/// A length that is small enough to make a slice of.
#[derive(Clone, Copy)]
pub(crate) struct Count(usize);

impl Count {
    pub(crate) fn new(name: &str, count: usize, most: usize) -> Result<Self, Fault> {
        if count <= most {
            Ok(Self(count))
        } else {
            Err(Fault::new(Code::BadIndex, format!("{name} is {count}; it can be at most {most}")))
        }
    }

    /// # Safety
    /// `pointer` is null, misaligned, or points to this many items that outlive the call.
    pub(crate) unsafe fn array<'call, T>(self, name: &str, pointer: *const T) -> Result<&'call [T], Fault> {
        if self.0 == 0 {
            return Ok(&[]);
        }
        check_pointer(name, pointer)?;
        // SAFETY: the caller's promise, with null and misalignment ruled out.
        Ok(unsafe { std::slice::from_raw_parts(pointer, self.0) })
    }

    /// An array that may be left out, and is then empty.
    ///
    /// # Safety
    /// As for [`array`](Self::array).
    pub(crate) unsafe fn optional<'call, T>(
        self,
        name: &str,
        pointer: *const T,
    ) -> Result<&'call [T], Fault> {
        // SAFETY: the caller's promise.
        if pointer.is_null() { Ok(&[]) } else { unsafe { self.array(name, pointer) } }
    }

    /// An array of texts in UTF-8.
    ///
    /// # Safety
    /// As for [`array`](Self::array), and each item is null or points to a text that ends in a NUL.
    pub(crate) unsafe fn words(
        self,
        name: &str,
        pointer: *const *const c_char,
    ) -> Result<Vec<String>, Fault> {
        let read = |(at, &word): (usize, &*const c_char)| {
            let name = format!("{name}[{at}]");
            check_pointer(&name, word)?;
            // SAFETY: the caller's promise, with null ruled out.
            let word = unsafe { CStr::from_ptr(word) }.to_str();
            word.map(String::from).map_err(|_| Fault::new(Code::BadValue, format!("{name} is not UTF-8")))
        };
        // SAFETY: the caller's promise.
        unsafe { self.array(name, pointer) }?.iter().enumerate().map(read).collect()
    }

    /// An array of indices below `end`.
    ///
    /// # Safety
    /// As for [`array`](Self::array).
    pub(crate) unsafe fn indices(
        self,
        name: &str,
        pointer: *const u32,
        end: usize,
    ) -> Result<Vec<usize>, Fault> {
        let check = |(at, &index): (usize, &u32)| {
            let fault = || format!("{name}[{at}] is {index}; there are {end}, counted from 0");
            Some(index as usize)
                .filter(|&index| index < end)
                .ok_or_else(|| Fault::new(Code::BadIndex, fault()))
        };
        // SAFETY: the caller's promise.
        unsafe { self.array(name, pointer) }?.iter().enumerate().map(check).collect()
    }
}

/// The links or demands that an update is for, out of `end`: those listed, or else the first `count`.
///
/// # Safety
/// As for [`Count::array`].
pub(crate) unsafe fn selection(
    name: &str,
    count: usize,
    pointer: *const u32,
    end: usize,
) -> Result<(Count, Vec<usize>), Fault> {
    let checked = Count::new("count", count, end)?;
    if pointer.is_null() {
        return Ok((checked, (0..count).collect()));
    }
    // SAFETY: the caller's promise.
    Ok((checked, unsafe { checked.indices(name, pointer, end) }?))
}

/// The choice whose C value is `value`.
pub(crate) fn choice<T>(
    c_enum: &str,
    value: c_int,
    choices: impl IntoIterator<Item = (c_int, T)>,
) -> Result<T, Fault> {
    let found = choices.into_iter().find_map(|(known, choice)| (known == value).then_some(choice));
    found.ok_or_else(|| Fault::new(Code::BadValue, format!("{value} is not a value of {c_enum}")))
}
