//! Text from files, made fit for messages.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// A message quotes no more of a value: enough to find it.
const QUOTED_CHARS: usize = 60;
/// A message lists no more names.
const LISTED_NAMES: usize = 12;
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

/// The first few of `names`, in quotes.
pub(crate) fn quote_some<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let first: Vec<String> = names.by_ref().take(LISTED_NAMES).map(quote).collect();
    format!("{}{}", first.join(", "), if names.next().is_some() { " and more" } else { "" })
}

/// Whether `word` is, in any letter case, one of the words that spaces separate in `list`.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

/// Whether `word` is nothing but digits.
pub(crate) fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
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
