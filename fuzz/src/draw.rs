//! Turns the fuzzer's bytes into choices and figures.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;
use flowbound_model::limits::{MAX_FIGURE, MIN_FIGURE};

/// The range that figures come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Figures {
    /// Whole numbers, tenths and sevenths up to 63: they often tie, and the oracle solves them well.
    Everyday,
    /// Anything that a problem may hold.
    Extreme,
}

/// Draws never fail: once the bytes run out, each gives its first and plainest choice.
pub(crate) struct Draw<'a, 'bytes> {
    bytes: &'a mut Unstructured<'bytes>,
    pub(crate) figures: Figures,
}

impl<'a, 'bytes> Draw<'a, 'bytes> {
    pub(crate) fn new(bytes: &'a mut Unstructured<'bytes>) -> Self {
        Self { bytes, figures: Figures::Everyday }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.bytes.is_empty()
    }

    pub(crate) fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        self.bytes.int_in_range(range.clone()).unwrap_or(*range.start())
    }

    pub(crate) fn below(&mut self, end: usize) -> usize {
        self.within(0..=end - 1)
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub(crate) fn list<T>(
        &mut self,
        length: RangeInclusive<usize>,
        mut item: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.within(length)).map(|_| item(self)).collect()
    }

    /// A figure that a problem accepts, zero included.
    pub(crate) fn figure(&mut self) -> f64 {
        let byte = self.below(256);
        let everyday = ((byte + 1) % 64) as f64 / [1.0, 1.0, 10.0, 7.0][byte / 64];
        if self.figures == Figures::Everyday || everyday == 0.0 {
            return everyday;
        }
        let scale = match self.below(256) {
            0..96 => 1.0,
            96..112 => 1.0 + 10_f64.powi(-(self.within(6..=15) as i32)),
            power @ 112..192 => 10_f64.powi(power as i32 % 19 - 9),
            power => 10_f64.powi(power as i32 - 224),
        };
        (everyday * scale).clamp(MIN_FIGURE, MAX_FIGURE)
    }

    pub(crate) fn positive_figure(&mut self) -> f64 {
        Some(self.figure()).filter(|figure| *figure > 0.0).unwrap_or(1.0)
    }

    /// A figure, or one time in `odds` none.
    pub(crate) fn figure_unless_one_in(&mut self, odds: usize) -> Option<f64> {
        (!self.one_in(odds)).then(|| self.figure())
    }

    /// A double that few callers expect.
    pub(crate) fn oddity(&mut self) -> f64 {
        let ends = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN, f64::MIN_POSITIVE];
        self.pick(&[&ends[..], &[-1.0, -0.0, 5e-324, 1e-31, 1e31, 1e249]].concat())
    }
}
