//! Turns refusals and panics into a code and a text.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{self, AssertUnwindSafe};

/// Whether a call did its work. `flowbound_last_error` says more.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// It did.
    Ok = 0,
    /// A pointer that is needed is NULL, or a pointer is misaligned.
    BadPointer = 1,
    /// A node, link or demand does not exist, or a count is too large.
    BadIndex = 2,
    /// A figure is NaN or out of range, an enum value is unknown, or values do not go together.
    BadValue = 3,
    /// Another call is using the solver.
    Busy = 4,
    /// The figures are beyond double precision, or the LP solver failed before any flow was found.
    Numerical = 5,
    /// A bug in Flowbound. The solver may refuse further calls; it can still be freed.
    Internal = 6,
    /// A file cannot be read or written, or its content is not sound.
    BadFile = 7,
}

/// Why a call failed.
pub(crate) struct Fault {
    code: Code,
    text: String,
}

impl Fault {
    pub(crate) fn new(code: Code, text: impl Into<String>) -> Self {
        Self { code, text: text.into() }
    }

    fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Self::new(Code::Internal, format!("this is a bug in Flowbound; please report it: {text}"))
    }
}

impl From<flowbound::ProblemError> for Fault {
    fn from(error: flowbound::ProblemError) -> Self {
        Self::new(Code::BadValue, error.to_string())
    }
}

impl From<flowbound::failures::UnknownFailure> for Fault {
    fn from(error: flowbound::failures::UnknownFailure) -> Self {
        Self::new(Code::BadValue, error.to_string())
    }
}

impl From<flowbound::io::ReadError> for Fault {
    fn from(error: flowbound::io::ReadError) -> Self {
        Self::new(Code::BadFile, error.to_string())
    }
}

impl From<flowbound::Error> for Fault {
    fn from(error: flowbound::Error) -> Self {
        let code = match error {
            flowbound::Error::Options(_) => Code::BadValue,
            flowbound::Error::Numerical(_) => Code::Numerical,
            _ => Code::Internal,
        };
        Self::new(code, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// Runs the body of a C function.
pub(crate) fn guard(body: impl FnOnce() -> Result<(), Fault>) -> Code {
    // A panic poisons the solver's lock, so nothing half-changed is seen afterwards.
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    match outcome.unwrap_or_else(|payload| Err(Fault::from_panic(&*payload))) {
        Ok(()) => Code::Ok,
        Err(fault) => {
            // A thread that is exiting may have nowhere to keep the text.
            LAST_ERROR.try_with(|last| last.replace(Some(c_text(&fault.text)))).ok();
            fault.code
        }
    }
}

pub(crate) fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// What the last failed call on this thread found wrong, in UTF-8, or "" if none has failed.
/// The text lasts until another call fails on this thread. Its wording may change between releases.
#[unsafe(no_mangle)]
pub extern "C" fn flowbound_last_error() -> *const c_char {
    let text = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|text| text.as_ptr()));
    text.ok().flatten().unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_becomes_a_code_and_a_text() {
        assert_eq!(guard(|| panic!("index {} is\0out of bounds", 7)), Code::Internal);
        // SAFETY: the text lasts until the next failure on this thread.
        let text = unsafe { CStr::from_ptr(flowbound_last_error()) }.to_str().unwrap();
        assert!(text.ends_with("index 7 is out of bounds"), "{text}");
    }
}
