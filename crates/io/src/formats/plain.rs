//! Figures in the formats that programs write: no unit, no grouping, a decimal point.

use crate::ReadOptions;
use crate::error::{Fault, Line, Parsed};
use crate::notes::{Flag, Notes};
use crate::text::quote;
use crate::units::{DelayUnit, Dimension, RateUnit, Scale};

pub(super) fn plain_number(line: Line, what: &str, word: &str) -> Parsed<f64> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Fault::at(line, format!("{what} is {}; write a number", quote(word))))
}

/// The user's unit of rates, or else the format's.
pub(super) fn rate_scale(usual: RateUnit, options: &ReadOptions, notes: &mut Notes) -> Scale {
    notes.apply(Flag::Unit(Dimension::Rate));
    options.rate_unit.unwrap_or(usual).into()
}

/// The user's unit of delays, or else the format's.
pub(super) fn delay_scale(usual: DelayUnit, options: &ReadOptions, notes: &mut Notes) -> Scale {
    notes.apply(Flag::Unit(Dimension::Delay));
    options.delay_unit.unwrap_or(usual).into()
}
