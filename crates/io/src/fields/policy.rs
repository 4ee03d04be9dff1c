//! Reads tags, path rules and priorities. A value that makes no sense gets a note, unless `--field` asked for it.

use flowbound_model::Demand;
use serde_json::Value;

use super::number::{is_blank, is_infinite};
use super::record::Record;
use super::vocabulary::Role;
use crate::draft::Draft;
use crate::error::Parsed;
use crate::limits::MAX_TAGS;
use crate::notes::Notes;
use crate::text::tidy;

/// What NetworkX writes into GML before the only item of a list.
pub(super) const LIST_MARK: &str = "_networkx_list_start";

/// Takes `avoid`, `max_hops`, `max_paths` and `priority`.
pub(crate) fn describe_policy(record: &Record<'_>, demand: &mut Demand, draft: &mut Draft) -> Parsed {
    demand.avoid = tags(record, Role::Avoid, &mut draft.notes);
    draft.doubts.has_avoid |= record.field(Role::Avoid).is_some_and(|field| !field.0.is_chosen());
    demand.max_hops = limit(record, Role::MaxHops, "ignored the max_hops of", &mut draft.notes)?;
    demand.max_paths = limit(record, Role::MaxPaths, "ignored the max_paths of", &mut draft.notes)?;
    if let Some((heading, text)) = record.field(Role::Priority).filter(|field| !is_blank(field.1)) {
        draft.doubts.has_priority |= !heading.is_chosen();
        match whole(text) {
            Some(priority) => demand.priority = priority,
            None if heading.is_chosen() => {
                return Err(record.refusal(Role::Priority, "write a whole number; 0 is served first"));
            }
            None => _ = draft.doubts.odd_priority.get_or_insert_with(|| text.to_owned()),
        }
    }
    Ok(())
}

/// `3`, or `3.0` as pandas writes a column with gaps. `1.000` may be a thousand.
pub(crate) fn whole(text: &str) -> Option<u32> {
    let digits = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(text);
    digits.parse().ok()
}

fn limit(record: &Record<'_>, role: Role, ignored: &'static str, notes: &mut Notes) -> Parsed<Option<u32>> {
    let Some((heading, text)) = record.field(role).filter(|it| !is_blank(it.1) && !is_infinite(it.1)) else {
        return Ok(None);
    };
    let limit = whole(text).filter(|&limit| limit > 0);
    if limit.is_none() && heading.is_chosen() {
        return Err(record.refusal(role, "write a whole number from 1, or nothing for no limit"));
    } else if limit.is_none() {
        notes.count_such_as((ignored, "demand", ", which is not a whole number from 1"), text);
    }
    Ok(limit)
}

/// The words of all the role's values.
pub(super) fn tags(record: &Record<'_>, role: Role, notes: &mut Notes) -> Vec<String> {
    let mut tags = Vec::new();
    for text in record.texts(role).filter(|text| !is_blank(text) && *text != LIST_MARK) {
        match words(text).filter(|words| tags.len() + words.len() <= MAX_TAGS) {
            Some(words) => tags.extend(words.into_iter().filter(|word| !word.is_empty())),
            None => notes.count_such_as(("ignored", "value", " in place of a short list of tags"), text),
        }
    }
    tags
}

/// A JSON list, whose words may hold spaces, or else words as people and Python list them.
fn words(text: &str) -> Option<Vec<String>> {
    if let Some(words) = json_list(text) {
        return words;
    }
    let words = text.split(|c: char| c.is_whitespace() || ",;|".contains(c));
    let bare = words.map(|word| word.trim_matches(['[', ']', '(', ')', '{', '}', '\'', '"']));
    Some(bare.filter(|word| !word.is_empty()).take(MAX_TAGS + 1).map(|word| tidy(word).into()).collect())
}

/// `None` if it is no JSON list, and `Some(None)` if it lists other things than words and numbers.
pub(super) fn json_list(text: &str) -> Option<Option<Vec<String>>> {
    let items = text.starts_with('[').then(|| serde_json::from_str::<Vec<Value>>(text).ok())??;
    let word = |item| match item {
        Value::String(word) => Some(word),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    Some(items.into_iter().map(word).collect())
}
