//! Reads what a record says in words: which way a link carries traffic, and whether it does at all.

use super::number::is_blank;
use super::record::Record;
use super::vocabulary::Role;
use crate::Direction;
use crate::error::Parsed;
use crate::notes::Notes;
use crate::text::is_among;

const YES: &str = "true yes y t 1 1.0 x";
const NO: &str = "false no n f 0 0.0";
const TWO_WAY: &str = "twoway both bi bidirectional duplex full fullduplex undirected mutual <>";
const ONE_WAY: &str = "oneway uni unidirectional simplex directed forward >";
const UP: &str = "up upup active enabled enable on online ok inservice is operational operating live connected \
                  installed existing current production inproduction inuse running working normal lit";
/// Statuses of more than one word, such as "administratively down", count if any word is one of these.
const DOWN: &str = "down admindown lowerlayerdown inactive disabled disable errdisabled off offline shutdown shut failed \
                    faulty broken cut outage outofservice oos maintenance drained suspended disconnected notconnect \
                    notpresent unavailable planned planning future proposed pending ordered provisioning \
                    construction underconstruction deprovisioning decommissioned decommissioning decom retired \
                    removed deleted cancelled canceled ceased terminated";

/// Lower case, without what joins words.
fn plain(text: &str) -> String {
    text.to_lowercase().replace([' ', '-', '_', '/'], "")
}

/// Whether a link's type is Gephi's word for its direction.
pub(crate) fn is_direction(text: &str) -> bool {
    is_among(text.trim(), "directed undirected mutual")
}

/// The direction that the record states, if any.
pub(crate) fn direction(record: &Record<'_>) -> Parsed<Option<Direction>> {
    let typed = || record.field(Role::Type).filter(|field| is_direction(field.1));
    let stated = |role| record.field(role).filter(|field| !is_blank(field.1));
    let Some((heading, text)) = stated(Role::Duplex).or(stated(Role::Directed)).or_else(typed) else {
        return Ok(None);
    };
    let word = plain(text);
    let is_two_way = match [YES, NO, TWO_WAY, ONE_WAY].map(|list| is_among(&word, list)) {
        [true, ..] => heading.role == Role::Duplex,
        [_, true, ..] => heading.role == Role::Directed,
        [.., true, _] => true,
        [.., true] => false,
        _ => return Err(record.refusal(heading.role, "write yes, no, one-way or two-way, or pass --links")),
    };
    Ok(Some(if is_two_way { Direction::TwoWay } else { Direction::OneWay }))
}

/// Whether any of the record's statuses takes its link out of service.
pub(super) fn is_down(record: &Record<'_>, notes: &mut Notes) -> bool {
    let mut unknown = None;
    for (role, down, up) in [(Role::Status, NO, YES), (Role::Disabled, YES, NO)] {
        for text in record.texts(role).filter(|text| !is_blank(text)) {
            let word = plain(text);
            if is_among(&word, up) || is_among(&word, UP) {
                continue;
            }
            if is_among(&word, down) || (role == Role::Status && says_down(text, &word)) {
                let advice = " no capacity; to count such links, pass --field status=";
                notes.count_such_as(("gave", "out-of-service link", advice), text);
                return true;
            }
            unknown.get_or_insert(text);
        }
    }
    if let Some(text) = unknown {
        notes.count_such_as(("kept in service", "link", " whose status means neither up nor down"), text);
    }
    false
}

fn says_down(text: &str, plain: &str) -> bool {
    let words = || text.split(|c: char| !c.is_alphanumeric());
    // "Active, upgrade planned" is up, but "up/down" is not.
    let is_live = words().next().is_some_and(|first| is_among(first, UP) || is_among(first, "no not"));
    is_among(plain, DOWN)
        || plain.strip_prefix("not").is_some_and(|rest| is_among(rest, UP))
        || (words().any(|word| is_among(word, DOWN)) && !is_live)
        || plain == "updown"
}
