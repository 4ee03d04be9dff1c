//! Text from files, made fit for messages; and the lines it stands on.

use std::borrow::Cow;
use std::cell::Cell;

use unicode_normalization::UnicodeNormalization;

use crate::error::Line;

/// A message quotes no more of a value: enough to find it.
const QUOTED_CHARS: usize = 60;
/// Longer words get no suggestion, because comparing them takes quadratic time.
const SUGGESTED_BYTES: usize = 64;

/// The first `chars` characters of `text`.
pub(crate) fn abridged(text: &str, chars: usize) -> Cow<'_, str> {
    match text.char_indices().nth(chars) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}

/// The start of `text`, in quotes.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", abridged(text, QUOTED_CHARS))
}

/// A typed name without the differences that nobody can see: padding, kinds of space, accents stored
/// apart from their letters.
pub(crate) fn tidy(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.trim().into();
    }
    let visible = name.nfc().filter(|c| !matches!(c, '\u{200b}' | '\u{feff}'));
    let spaced: String = visible.map(|c| if c.is_whitespace() { ' ' } else { c }).collect();
    spaced.trim().to_owned().into()
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > SUGGESTED_BYTES {
        return None;
    }
    let word = word.to_lowercase();
    // One slip from two letters, two from six, three from ten.
    let slips = (word.chars().count() + 2) / 4;
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let distance = strsim::osa_distance(&word, &candidate);
        let is_part = |part: &str, whole: &str| part.len() > 2 && whole.contains(part);
        (distance <= slips || is_part(&word, &candidate) || is_part(&candidate, &word)).then_some(distance)
    };
    let short = candidates.into_iter().filter(|candidate| candidate.len() <= SUGGESTED_BYTES);
    short.filter_map(|candidate| Some((distance(candidate)?, candidate))).min().map(|best| best.1)
}

/// Turns places in a text into lines. Asked in order, it reads the text once.
pub(crate) struct Lines<'a> {
    text: &'a str,
    last: Cell<(usize, Line)>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, last: Cell::new((0, 1)) }
    }

    pub fn at(&self, offset: usize) -> Line {
        let offset = offset.min(self.text.len());
        let (known, line) = self.last.get();
        let between = &self.text.as_bytes()[known.min(offset)..known.max(offset)];
        let breaks = between.iter().filter(|&&byte| byte == b'\n').count() as Line;
        let line = if offset < known { line - breaks } else { line + breaks };
        self.last.set((offset, line));
        line
    }

    /// The line on which `part`, a slice of the text, starts.
    pub fn of(&self, part: &str) -> Line {
        self.at(part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()))
    }
}
