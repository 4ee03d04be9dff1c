//! What the library hands to C: a struct that C reads in place, with the arrays that it points into.

use std::any::Any;
use std::ffi::{c_char, c_void};

use crate::error::c_text;

/// Room for a `Release` that keeps every struct after it aligned.
#[repr(C, align(16))]
struct Header(Release);

type Release = unsafe fn(*mut Header);

/// C is given the address of `shown`, which is the same distance from the header whatever its type.
#[repr(C)]
struct Allocation<T> {
    header: Header,
    shown: T,
}

/// A pointer that `flowbound_free` takes back.
pub(crate) fn hand_over<T>(shown: T) -> *mut T {
    const { assert!(std::mem::offset_of!(Allocation<T>, shown) == size_of::<Header>()) };
    // SAFETY: `flowbound_free` calls it once, with the address of the box below.
    let release: Release = |header| drop(unsafe { Box::from_raw(header.cast::<Allocation<T>>()) });
    let allocation = Box::into_raw(Box::new(Allocation { header: Header(release), shown }));
    allocation.cast::<Header>().wrapping_add(1).cast()
}

/// Frees anything that a call stored in a result pointer, with its arrays and texts. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowbound_free(result: *mut c_void) {
    if !result.is_null() {
        let header = result.cast::<Header>().wrapping_sub(1);
        // SAFETY: by the header's rules it came from `hand_over`, and this is its last use.
        unsafe { ((*header).0)(header) }
    }
}

/// A struct, and then what it points into. Both have one address.
#[repr(C)]
pub(crate) struct Backed<T> {
    view: T,
    _arrays: Arrays,
}

impl<T> Backed<T> {
    pub(crate) fn new(fill: impl FnOnce(&mut Arrays) -> T) -> Self {
        let mut arrays = Arrays::default();
        Self { view: fill(&mut arrays), _arrays: arrays }
    }

    pub(crate) fn hand_over(self) -> *mut T {
        hand_over(self).cast()
    }
}

/// Owns arrays, which stay where they are when it moves.
#[derive(Default)]
pub(crate) struct Arrays(Vec<Box<dyn Any>>);

impl Arrays {
    pub(crate) fn keep<T: 'static>(&mut self, items: impl IntoIterator<Item = T>) -> *const T {
        let array: Vec<T> = items.into_iter().collect();
        let start = array.as_ptr();
        self.0.push(Box::new(array));
        start
    }

    /// NaN stands for a figure that is not known.
    pub(crate) fn keep_figures(&mut self, figures: impl Iterator<Item = Option<f64>>) -> *const f64 {
        self.keep(figures.map(known))
    }

    pub(crate) fn keep_text(&mut self, text: &str) -> *const c_char {
        self.keep(c_text(text).into_bytes_with_nul()).cast()
    }

    pub(crate) fn keep_texts(&mut self, texts: impl Iterator<Item: AsRef<str>>) -> *const *const c_char {
        let (mut bytes, mut starts) = (Vec::<u8>::new(), Vec::new());
        for text in texts {
            starts.push(bytes.len());
            bytes.extend(c_text(text.as_ref()).as_bytes_with_nul());
        }
        let first = self.keep(bytes).cast::<c_char>();
        self.keep(starts.into_iter().map(|start| first.wrapping_add(start)))
    }

    /// Where each of the lists starts when they are laid end to end, and then where the last ends.
    pub(crate) fn keep_offsets(&mut self, lengths: impl Iterator<Item = usize>) -> *const usize {
        self.keep(std::iter::once(0).chain(lengths).scan(0, |offset, length| {
            *offset += length;
            Some(*offset)
        }))
    }
}

pub(crate) fn known(figure: Option<f64>) -> f64 {
    figure.unwrap_or(f64::NAN)
}
