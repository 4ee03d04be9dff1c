//! Numbers as people write them: with grouped digits, either decimal mark, and a unit after them.

use crate::DecimalMark;
use crate::text::is_among;

/// What may stand between thousands, beside the mark that is not the decimal one.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// Whether a value is how people or programs write "none".
pub(crate) fn is_blank(text: &str) -> bool {
    !starts_as_number(text) && (is_nan(text) || is_among(text, " - \u{2013} \u{2014} n/a na none null"))
}

/// Whether a value is how NumPy, pandas or C write a missing figure.
pub(crate) fn is_nan(text: &str) -> bool {
    !starts_as_number(text) && is_among(text, "nan -nan +nan <na>")
}

pub(crate) fn is_infinite(text: &str) -> bool {
    !starts_as_number(text) && is_among(text, "inf +inf infinity +infinity unlimited \u{221e}")
}

pub(crate) fn starts_as_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..])
}

/// A value split into its digits and whatever follows them.
pub(crate) struct Numeral<'a> {
    digits: &'a str,
    pub unit: &'a str,
}

impl<'a> Numeral<'a> {
    pub fn split(text: &'a str) -> Self {
        let is_exponent =
            |rest: &str| rest.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
        let is_part = |&(at, c): &(usize, char)| match c {
            'e' | 'E' => is_exponent(&text[at + 1..]),
            _ => c.is_ascii_digit() || matches!(c, '.' | ',' | '+' | '-') || GROUPERS.contains(&c),
        };
        let end = text.char_indices().find(|found| !is_part(found)).map_or(text.len(), |found| found.0);
        Self { digits: text[..end].trim_end(), unit: &text[end..] }
    }

    /// The value if `mark` is the decimal mark, where that reading is well formed.
    fn under(&self, mark: DecimalMark) -> Option<f64> {
        let (decimal, grouper) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        if self.digits.bytes().all(|byte| byte.is_ascii_digit() || (byte == b'.' && decimal == '.')) {
            return self.digits.parse().ok();
        }
        let (whole, fraction) = self.digits.split_once(decimal).unwrap_or((self.digits, ""));
        let groups: Vec<&str> = whole.split(|c| c == grouper || GROUPERS.contains(&c)).collect();
        let first = groups[0].trim_start_matches(['+', '-']);
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups[1..]
                .iter()
                .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
        if groups.len() > 1 && !is_grouped {
            return None;
        }
        let point = if fraction.is_empty() { "" } else { "." };
        format!("{}{point}{fraction}", groups.concat()).parse().ok()
    }
}

/// Why a numeral has no value.
pub(crate) enum Unclear {
    Malformed,
    /// It is the first with a decimal point, and the second with a decimal comma.
    Ambiguous(f64, f64),
}

/// What is known about a file's decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Marks {
    /// By the user or by the format: no other is read.
    pub fixed: Option<DecimalMark>,
    /// Whether 1.234 is taken to be a fraction where no number tells.
    pub assumes_point: bool,
    seen_point: bool,
    seen_comma: bool,
}

impl Marks {
    pub fn new(fixed: Option<DecimalMark>, assumes_point: bool) -> Self {
        Self { fixed, assumes_point, ..Self::default() }
    }

    /// Learns from a value that can be read in only one way.
    pub fn observe(&mut self, text: &str) {
        if text.contains(['.', ',']) {
            let numeral = Numeral::split(text);
            let (point, comma) = (numeral.under(DecimalMark::Point), numeral.under(DecimalMark::Comma));
            self.seen_point |= point.is_some() && comma.is_none();
            self.seen_comma |= comma.is_some() && point.is_none();
        }
    }

    pub fn value(&self, numeral: &Numeral<'_>) -> Result<f64, Unclear> {
        if let Some(mark) = self.fixed {
            return numeral.under(mark).ok_or(Unclear::Malformed);
        }
        match (numeral.under(DecimalMark::Point), numeral.under(DecimalMark::Comma)) {
            (Some(point), Some(comma)) if point != comma => match (self.seen_point, self.seen_comma) {
                (true, false) => Ok(point),
                (false, true) => Ok(comma),
                (false, false) if self.assumes_point && !numeral.digits.contains(',') => Ok(point),
                _ => Err(Unclear::Ambiguous(point, comma)),
            },
            (point, comma) => point.or(comma).ok_or(Unclear::Malformed),
        }
    }
}
