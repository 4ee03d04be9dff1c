//! The shared-risk groups in a cell. Whatever is taken for a name ties links together, so a rating or a
//! placeholder must not be.

use super::number::is_blank;
use super::policy::{LIST_MARK, json_list};
use super::record::Record;
use super::vocabulary::Role;
use crate::limits::MAX_TAGS;
use crate::notes::Notes;
use crate::text::{is_among, is_digits, tidy};

const RATINGS: &str = "low medium med moderate high critical very-low very-high yes no true false";
const PLACEHOLDERS: &str = "? ?? ??? -- tbd tbc unknown #n/a #ref! #value! #name? #div/0!";
/// What else stands between two risks. NumPy puts only a space between quoted items.
const JOINERS: [&str; 6] = [" + ", " & ", " / ", " and ", "' '", "\" \""];
const QUOTES: [char; 6] = ['"', '\'', '\u{201c}', '\u{201d}', '\u{2018}', '\u{2019}'];

/// A link's risks as a table or a graph lists them, before it is known whether a space parts two.
#[derive(Debug, Default)]
pub(crate) struct RiskList {
    pub phrases: Vec<String>,
    /// Whether a space in one of them is plainly part of a name.
    pub has_spaced_name: bool,
}

impl RiskList {
    pub(super) fn read(record: &Record<'_>, notes: &mut Notes) -> Self {
        let is_chosen = record.field(Role::Risks).is_some_and(|field| field.0.is_chosen());
        let mut list = Self::default();
        for text in record.texts(Role::Risks).filter(|text| !is_blank(text) && *text != LIST_MARK) {
            if is_among(text, PLACEHOLDERS) {
                notes.count_such_as(("ignored", "placeholder", " in place of a link's risks"), text);
            } else if is_rating(text) && !is_chosen {
                let remark = " in place of a shared risk's name; --field risks=COLUMN takes them as names";
                notes.count_such_as(("ignored", "rating", remark), text);
            } else if list.add(text).is_none() {
                notes.count_such_as(("ignored", "value", " in place of a short list of risks"), text);
            }
        }
        list
    }

    fn add(&mut self, text: &str) -> Option<()> {
        let mut phrases = json_list(text).unwrap_or_else(|| Some(phrases(text)))?;
        phrases.retain(|phrase| !phrase.is_empty());
        let words = self.phrases.iter().chain(&phrases).flat_map(|phrase| phrase.split(' '));
        (words.count() <= MAX_TAGS).then_some(())?;
        let is_marked_off = phrases.len() > 1 || text.contains(QUOTES);
        self.has_spaced_name |=
            phrases.iter().any(|phrase| phrase.contains(' ') && (is_marked_off || is_numbered(phrase)));
        self.phrases.extend(phrases);
        Some(())
    }
}

/// What stands between commas, semicolons, bars or line ends, without the marks of Python's lists.
fn phrases(text: &str) -> Vec<String> {
    let is_list = text.starts_with(['[', '(', '{']) && text.ends_with([']', ')', '}']);
    let items = if is_list { &text[1..text.len() - 1] } else { text };
    let items = JOINERS.iter().fold(items.to_owned(), |items, joiner| items.replace(joiner, ","));
    let phrase = |item: &str| {
        let phrase = tidy(item).trim_matches(QUOTES).split_whitespace().collect::<Vec<_>>().join(" ");
        // pandas writes 17.0 in a column with gaps.
        phrase.strip_suffix(".0").filter(|digits| is_digits(digits)).map(str::to_owned).unwrap_or(phrase)
    };
    let phrases = items.split([',', ';', '|', '\n', '\r']).map(phrase);
    phrases.filter(|phrase| !is_blank(phrase)).take(MAX_TAGS + 1).collect()
}

/// `Duct 17` or `Conduit B`, which would otherwise share a word with every other duct.
fn is_numbered(phrase: &str) -> bool {
    let is_label = |word: &str| is_digits(word.trim_start_matches('#')) || word.chars().count() == 1;
    let is_noun = |word: &str| !is_label(word) && !word.contains(|c: char| c.is_ascii_digit());
    phrase.split(' ').any(is_label) && phrase.split(' ').any(is_noun)
}

/// `high`, `yes`, `5%` or `0.01`.
fn is_rating(text: &str) -> bool {
    let is_chance = text.ends_with('%') || text.starts_with("0.") || text.starts_with("0,0");
    is_among(&text.replace(' ', "-"), RATINGS)
        || (is_chance && text.trim_end_matches(['%', ' ']).replace(',', ".").parse::<f64>().is_ok())
}
