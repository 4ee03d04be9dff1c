//! Reads and frees what calls store in their result pointers.

use std::ffi::{CStr, c_char};
use std::ops::Deref;

use flowbound_ffi::{self as c, Code};

use super::assert_outcome;

pub(super) struct Owned<T>(pub(super) *mut T);

impl<T> Owned<T> {
    /// The result is null exactly where the call is refused.
    #[track_caller]
    pub(super) fn from_call(should_succeed: bool, call: impl FnOnce(*mut *mut T) -> Code) -> Option<Self> {
        let mut result = std::ptr::dangling_mut();
        assert_eq!(assert_outcome(call(&raw mut result), should_succeed), !result.is_null());
        should_succeed.then(|| Self(result))
    }
}

impl Owned<c::File> {
    pub(super) fn content(&self) -> &[u8] {
        let content = unsafe { CStr::from_ptr(self.bytes.cast()) }.to_bytes();
        assert_eq!(content.len(), self.size);
        content
    }
}

impl<T> Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        unsafe { &*self.0 }
    }
}

impl Owned<c::Solution> {
    /// Frees it by the call that takes solutions alone.
    pub(super) fn free_typed(mut self) {
        unsafe { c::flowbound_solution_free(std::mem::take(&mut self.0)) }
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { c::flowbound_free(self.0.cast()) }
    }
}

pub(super) fn known(figure: f64) -> Option<f64> {
    (!figure.is_nan()).then_some(figure)
}

pub(super) fn array<T: Clone>(start: *const T, count: usize) -> Vec<T> {
    unsafe { std::slice::from_raw_parts(start, count) }.to_vec()
}

pub(super) fn text(start: *const c_char) -> String {
    unsafe { CStr::from_ptr(start) }.to_str().expect("every text is UTF-8").into()
}

pub(super) fn texts(start: *const *const c_char, count: usize) -> Vec<String> {
    array(start, count).into_iter().map(text).collect()
}

/// `count` lists that are laid end to end in `items`.
pub(super) fn lists<Item, T>(
    firsts: *const usize,
    count: usize,
    items: *const Item,
    read: fn(*const Item, usize) -> Vec<T>,
) -> Vec<Vec<T>> {
    array(firsts, count + 1)
        .windows(2)
        .map(|ends| read(items.wrapping_add(ends[0]), ends[1] - ends[0]))
        .collect()
}
