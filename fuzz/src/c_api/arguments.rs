//! Arguments as a careless C caller passes them.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::null;

use crate::draw::Draw;

/// One argument in this many is bad, so that most calls succeed and change something.
pub(super) const RARELY: usize = 40;

/// An array on the heap, of just its own size, or a bad pointer in its place.
pub(super) enum Array<T> {
    Given(Box<[T]>),
    Null,
    Misaligned,
}

impl<T> Array<T> {
    pub(super) fn pointer(&self) -> *const T {
        match self {
            Self::Given(items) => items.as_ptr(),
            Self::Null => null(),
            Self::Misaligned => null::<T>().wrapping_byte_add(1),
        }
    }

    /// What the library should read from an array of `count` items; `None` where it should refuse.
    pub(super) fn required(&self, count: usize) -> Option<&[T]> {
        match self {
            Self::Given(items) => Some(items),
            _ => (count == 0).then_some(&[]),
        }
    }

    /// The same where NULL is allowed.
    pub(super) fn optional(&self, count: usize) -> Option<&[T]> {
        self.required(if matches!(self, Self::Null) { 0 } else { count })
    }
}

/// A list of texts, which must outlive it.
pub(super) struct Words {
    pointers: Array<*const c_char>,
    /// `None` where the library should refuse.
    pub(super) read: Option<Vec<String>>,
}

impl Words {
    pub(super) fn pointer(&self) -> *const *const c_char {
        self.pointers.pointer()
    }
}

/// The links or demands that an update is for.
pub(super) struct Selection {
    pub(super) count: usize,
    pub(super) listed: Array<u32>,
    end: usize,
}

impl Selection {
    /// `None` where the library should refuse.
    pub(super) fn indices(&self) -> Option<Vec<usize>> {
        let listed = self.listed.optional(self.count).filter(|_| self.count <= self.end)?;
        let index = |at: usize| listed.get(at).map_or(at, |index| *index as usize);
        (0..self.count).map(|at| Some(index(at)).filter(|index| *index < self.end)).collect()
    }
}

impl Draw<'_, '_> {
    pub(super) fn array<T>(&mut self, items: impl IntoIterator<Item = T>) -> Array<T> {
        match self.one_in(RARELY) {
            true if self.one_in(2) => Array::Null,
            true => Array::Misaligned,
            false => Array::Given(items.into_iter().collect()),
        }
    }

    pub(super) fn words<'text>(&mut self, texts: impl IntoIterator<Item = &'text CStr>) -> Words {
        let mut texts: Vec<_> = texts.into_iter().map(Some).collect();
        if let Some(last) = texts.last_mut().filter(|_| self.one_in(RARELY)) {
            *last = self.pick(&[None, Some(c""), Some(c"\xff"), Some(c"new\nline")]);
        }
        let pointers = self.array(texts.iter().map(|text| text.map_or(null(), CStr::as_ptr)));
        let read = texts.iter().map(|text| Some(text.as_ref()?.to_str().ok()?.to_owned())).collect();
        Words { read: pointers.required(texts.len()).and(read), pointers }
    }

    /// `count` figures, some of which are `none`, or NULL.
    pub(super) fn figures_or_null(&mut self, count: usize, none: f64) -> Array<f64> {
        if self.one_in(3) {
            return Array::Null;
        }
        let figures = self.list(count..=count, |draw| {
            let figure = draw.figure_unless_one_in(8).unwrap_or(none);
            draw.spoilt(figure)
        });
        self.array(figures)
    }

    pub(super) fn spoilt(&mut self, figure: f64) -> f64 {
        if self.one_in(RARELY) { self.oddity() } else { figure }
    }

    pub(super) fn spoilt_index(&mut self, index: usize, end: usize) -> u32 {
        if self.one_in(RARELY) { self.pick(&[end as u32, u32::MAX]) } else { index as u32 }
    }

    pub(super) fn selection(&mut self, end: usize) -> Selection {
        let count = if self.one_in(RARELY) { end + 1 } else { self.within(0..=end) };
        let indices = self.list(count..=count, |draw| {
            let index = draw.below(end.max(1));
            draw.spoilt_index(index, end)
        });
        Selection { count, listed: if self.one_in(2) { self.array(indices) } else { Array::Null }, end }
    }

    /// A C enum's value, and the choice that it stands for if it stands for one.
    pub(super) fn keyword<T: Copy>(&mut self, choices: &[T]) -> (c_int, Option<T>) {
        if self.one_in(RARELY) {
            return (self.pick(&[-1, choices.len() as c_int, c_int::MAX]), None);
        }
        let index = self.below(choices.len());
        (index as c_int, Some(choices[index]))
    }
}
