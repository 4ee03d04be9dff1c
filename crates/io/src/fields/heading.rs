//! Reads a heading such as `Link capacity (Gbit/s)`, `rtt_us` or `srcNode`.

use std::collections::HashMap;

use super::vocabulary::{FILLERS, Kind, Role};
use crate::RateUnit;
use crate::limits::MAX_FIELDS;
use crate::units::{Dimension, Unit};

/// Anything longer is a sentence.
const HEADING_BYTES: usize = 100;
/// One slip makes a shorter word into another real one: "date" and "rate", "height" and "weight".
const SLIPPED_BYTES: usize = 7;

// Degrees of doubt. They add up, and each outweighs those before it.
const SURE: u8 = 1;
const WITH_FILLERS: u8 = 1;
const UNSURE: u8 = 2;
const ROUND_TRIP: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Heading {
    pub role: Role,
    pub unit: Option<Unit>,
    pub is_round_trip: bool,
    /// Of two headings with one role, the one with less doubt is read.
    pub doubt: u8,
}

impl Heading {
    pub fn new(role: Role) -> Self {
        Self { role, unit: None, is_round_trip: false, doubt: SURE }
    }

    pub fn parse(kind: Kind, text: &str) -> Option<Self> {
        if text.len() > HEADING_BYTES {
            return None;
        }
        if kind == Kind::Link && text.eq_ignore_ascii_case("LinkSpeedRaw") {
            // The Topology Zoo's, beside its rounded LinkSpeed and its free-text LinkLabel.
            let unit = Some(Unit::Known(RateUnit::Bps.into()));
            return Some(Self { unit, doubt: 0, ..Self::new(Role::Capacity) });
        }
        let is_any = |word: &str, list: &str| list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word));
        let mut words = words(text);
        let is_round_trip = words.iter().any(|word| is_any(word, "rtt rtd roundtrip trip ping"));
        if is_round_trip {
            let at = words.iter().position(|word| is_any(word, "rtt rtd roundtrip round trip ping"))?;
            words.retain(|word| !is_any(word, "rtt rtd roundtrip round trip ping time"));
            if !words.iter().any(|word| is_any(word, "delay latency")) {
                words.insert(at.min(words.len()), "delay");
            }
        }
        let mut heading = look_up(kind, &words).or_else(|| {
            words.retain(|word| !is_any(word, FILLERS));
            // The Zoo's LinkLabel describes a kind of link, and names none.
            let found = look_up(kind, &words).filter(|heading| heading.role != Role::Name)?;
            Some(Self { doubt: found.doubt + WITH_FILLERS, ..found })
        })?;
        heading.is_round_trip = is_round_trip;
        heading.doubt += if is_round_trip { ROUND_TRIP } else { 0 };
        Some(heading)
    }

    /// Whether its word can mean nothing else.
    pub fn is_sure(self) -> bool {
        self.doubt < SURE + UNSURE
    }

    /// The role of a heading that is one slip away from a sure word.
    pub fn slip_for(kind: Kind, text: &str) -> Option<Role> {
        let words = words(text.get(..HEADING_BYTES).unwrap_or(text));
        // The last words may be a unit.
        let stems = (1..=words.len()).map(|count| words[..count].concat().to_lowercase());
        stems.filter(|stem| stem.len() >= SLIPPED_BYTES).find_map(|stem| {
            let is_near = |word: &str| word.len() >= SLIPPED_BYTES && strsim::osa_distance(word, &stem) == 1;
            let mut figures = kind.entries().iter().filter(|entry| entry.0.dimension().is_some());
            figures.find(|entry| entry.1.split(' ').any(is_near)).map(|entry| entry.0)
        })
    }
}

/// Splits at anything but letters and digits, and where a capital follows a small letter.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()) {
        let mut start = 0;
        for (at, pair) in part.as_bytes().windows(2).enumerate() {
            if pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase() {
                words.push(&part[start..=at]);
                start = at + 1;
            }
        }
        words.push(&part[start..]);
    }
    words
}

/// Matches a known word followed by nothing, or by a unit.
fn look_up(kind: Kind, words: &[&str]) -> Option<Heading> {
    let joined = words.concat();
    let with_unit = |role: Role, doubt: u8, spelling: &str| {
        if spelling.is_empty() {
            return Some(Heading { doubt, ..Heading::new(role) });
        }
        // One letter is a unit only as a word of its own: "latencys" is not in seconds.
        let is_apart = spelling.len() > 1 || words.last() == Some(&spelling);
        let unit = role.dimension()?.unit(spelling).filter(|_| is_apart)?;
        Some(Heading { unit: Some(unit), doubt, ..Heading::new(role) })
    };
    let known = kind.entries().iter().flat_map(|&(role, sure, unsure)| {
        let rated =
            move |list: &'static str, doubt| list.split_whitespace().map(move |word| (role, word, doubt));
        rated(sure, SURE).chain(rated(unsure, SURE + UNSURE))
    });
    let mut named = known.filter(|(_, word, _)| {
        joined.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    });
    named.find_map(|(role, word, doubt)| with_unit(role, doubt, &joined[word.len()..])).or_else(|| {
        // Alone, "m", "GE" and "TB" are initials.
        let is_unit =
            |role: &&Role| joined.len() > if role.dimension() == Some(Dimension::Rate) { 2 } else { 1 };
        kind.measures().iter().filter(is_unit).find_map(|&role| with_unit(role, SURE + UNSURE, &joined))
    })
}

/// Remembers headings, for formats that repeat them on every node or link.
pub(crate) struct Headings {
    kind: Kind,
    known: HashMap<String, Option<Heading>>,
}

impl Headings {
    pub fn new(kind: Kind) -> Self {
        Self { kind, known: HashMap::new() }
    }

    pub fn parse(&mut self, text: &str) -> Option<Heading> {
        if let Some(&heading) = self.known.get(text) {
            return heading;
        }
        let heading = Heading::parse(self.kind, text);
        if self.known.len() < MAX_FIELDS && text.len() <= HEADING_BYTES {
            self.known.insert(text.to_owned(), heading);
        }
        heading
    }
}
