//! Lets tests make HiGHS answer Unknown.

use std::cell::RefCell;

use highs_sys as sys;

use super::batch::Index;

thread_local! {
    static SCRIPT: RefCell<Box<dyn Iterator<Item = bool>>> = RefCell::new(Box::new(std::iter::empty()));
}

/// This thread's next runs fail where `script` says true.
pub fn inject(script: impl Iterator<Item = bool> + 'static) {
    SCRIPT.set(Box::new(script));
}

pub(super) fn apply(status: Index) -> Index {
    if SCRIPT.with_borrow_mut(|script| script.next()) == Some(true) {
        sys::MODEL_STATUS_UNKNOWN
    } else {
        status
    }
}
