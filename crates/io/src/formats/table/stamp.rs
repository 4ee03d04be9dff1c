//! Time stamps, and the one that `--at` asks for.

use crate::error::{Fault, Parsed};
use crate::notes::{Flag, Notes, counted};
use crate::text::{is_digits, quote};

/// Which part of a series is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moment {
    /// Each demand's greatest rate.
    Peak,
    /// By position.
    At(usize),
}

pub(super) fn is_peak(at: &str) -> bool {
    at.trim().eq_ignore_ascii_case("peak")
}

/// Finds `at` among `count` moments, by the `stamps` that they may have or else by position.
pub(super) fn find(at: &str, stamps: &[String], count: usize, notes: &mut Notes) -> Parsed<Moment> {
    notes.apply(Flag::At);
    let series = format!("a series of {count}");
    let wanted = outline(at);
    let stamped = stamps
        .iter()
        .position(|stamp| stamp == at)
        .or_else(|| stamps.iter().position(|it| outline(it) == wanted));
    if is_peak(at) {
        notes.say(format!("took each demand's greatest rate in {series}"));
        return Ok(Moment::Peak);
    }
    let placed = at.trim().parse().ok().filter(|&position| position < count);
    let Some(position) = stamped.or(placed) else {
        let span = stamps.first().zip(stamps.last());
        let span =
            span.map(|(first, last)| format!("a time stamp from {} to {}, ", quote(first), quote(last)));
        let (span, last) = (span.unwrap_or_default(), count.saturating_sub(1));
        return Err(Fault::new(format!(
            "--at {} is not in the series; give {span}a position from 0 to {last}, or peak",
            quote(at)
        )));
    };
    let stamp = stamps.get(position).map(|stamp| format!(", at {}", quote(stamp))).unwrap_or_default();
    let doubt = if placed.is_some_and(|placed| placed != position) {
        "; a time stamp comes before a position"
    } else {
        ""
    };
    notes.say(format!("took position {position} of {series}{stamp}{doubt}"));
    Ok(Moment::At(position))
}

pub(super) fn describe(count: usize) -> String {
    format!("a series of {}", counted(count, "time stamp"))
}

/// What "2024-05-01T08:00:00Z" and "2024-05-01 08:00" have in common.
fn outline(stamp: &str) -> String {
    let stamp = stamp.trim();
    if !has_date(stamp) && !has_clock(stamp) {
        return stamp.to_owned();
    }
    let local =
        stamp.trim_end_matches('Z').trim_end_matches("+00:00").trim_end_matches(" UTC").replace('T', " ");
    let mut numbers: Vec<&str> =
        local.split([' ', '-', '/', ':', '.']).map(|part| part.trim_start_matches('0')).collect();
    while numbers.last() == Some(&"") {
        numbers.pop();
    }
    numbers.join(":") + ":"
}

/// Whether `text` starts as 2024-05-01 or 1.5.2024 do.
pub(super) fn has_date(text: &str) -> bool {
    let date = text.split([' ', 'T']).next().unwrap_or_default();
    let lengths: Vec<usize> =
        date.splitn(4, ['-', '/', '.']).map(|part| if is_digits(part) { part.len() } else { 0 }).collect();
    matches!(lengths[..], [4, 1..=2, 1..=2] | [1..=2, 1..=2, 4])
}

/// Whether `text` holds a time of day such as 8:05.
pub(super) fn has_clock(text: &str) -> bool {
    text.split([' ', 'T']).filter_map(|word| word.split_once(':')).any(|(hours, rest)| {
        is_digits(hours)
            && hours.len() <= 2
            && rest.get(..2).is_some_and(is_digits)
            && rest.matches(':').count() <= 2
    })
}
