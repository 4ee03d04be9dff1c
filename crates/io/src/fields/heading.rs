//! Reads a heading such as `Link capacity (Gbit/s)`, `rtt_us` or `srcNode`.

use super::vocabulary::{FILLERS, Kind, Role};
use crate::RateUnit;
use crate::text::{is_among, is_digits};
use crate::units::{Dimension, Unit};

/// Anything longer is a sentence.
const HEADING_BYTES: usize = 100;
/// One slip makes a shorter word into another real one: "date" and "rate", "height" and "weight".
const SLIPPED_BYTES: usize = 7;

// Degrees of doubt. They add up, and each outweighs those before it.
const CHOSEN: u8 = 0;
const SURE: u8 = 1;
const WITH_FILLERS: u8 = 2;
const UNSURE: u8 = 4;
const ROUND_TRIP: u8 = 8;
/// The Zoo's raw speed yields to a capacity, and outweighs the rounded speed beside it.
const RAW_SPEED: u8 = SURE + WITH_FILLERS + 1;

/// What sets a heading apart from the others of its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quirk {
    /// A speed's unit belongs to it, and to no capacity beside it.
    Speed,
    /// The Zoo's `LinkSpeedRaw`, which is in bit/s whatever else is said.
    RawSpeed,
    /// `delays`, which is also how igraph writes `delay_s` into GML.
    LostUnit,
    /// Pieced together from its words, so that values which make no sense are no error.
    Inferred,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Heading {
    pub role: Role,
    pub unit: Option<Unit>,
    pub is_round_trip: bool,
    /// Of two headings with one role, the one with less doubt is read.
    pub doubt: u8,
    pub quirk: Option<Quirk>,
    /// For its reader to tell which attribute a value came from.
    pub source: usize,
}

impl Heading {
    pub fn new(role: Role) -> Self {
        Self { role, unit: None, is_round_trip: false, doubt: SURE, quirk: None, source: 0 }
    }

    pub fn parse(kind: Kind, text: &str) -> Option<Self> {
        if text.len() > HEADING_BYTES {
            return None;
        }
        if kind == Kind::Link && text.eq_ignore_ascii_case("LinkSpeedRaw") {
            // The Topology Zoo's, beside its rounded LinkSpeed and its free-text LinkLabel.
            let unit = Some(Unit::Known(RateUnit::Bps.into()));
            return Some(Self {
                unit,
                doubt: RAW_SPEED,
                quirk: Some(Quirk::RawSpeed),
                ..Self::new(Role::Capacity)
            });
        }
        let words = words(text);
        Self::from_words(kind, words.clone()).or_else(|| infer(kind, words))
    }

    fn from_words(kind: Kind, mut words: Vec<&str>) -> Option<Self> {
        let is_round_trip = words.iter().any(|word| is_among(word, "rtt rtd roundtrip trip ping"));
        if is_round_trip {
            let at = words.iter().position(|word| is_among(word, "rtt rtd roundtrip round trip ping"))?;
            words.retain(|word| !is_among(word, "rtt rtd roundtrip round trip ping time"));
            if !words.iter().any(|word| is_among(word, "delay latency")) {
                words.insert(at.min(words.len()), "delay");
            }
        }
        let mut heading = look_up(kind, &words).or_else(|| {
            words.retain(|word| !is_among(word, FILLERS));
            // The Zoo's LinkLabel describes a kind of link, and names none. A mean time is no time stamp.
            let found =
                look_up(kind, &words).filter(|heading| !matches!(heading.role, Role::Name | Role::Time))?;
            Some(Self { doubt: found.doubt + WITH_FILLERS, ..found })
        })?;
        heading.is_round_trip = is_round_trip;
        heading.doubt += if is_round_trip { ROUND_TRIP } else { 0 };
        Some(heading)
    }

    /// The heading of a column or attribute `name` that the user gives this role. Its last words may
    /// still be its unit.
    pub fn chosen_for(self, kind: Kind, name: &str) -> Self {
        let own = Self::parse(kind, name).filter(|own| own.role == self.role).unwrap_or(Self::new(self.role));
        let words = words(name.get(..HEADING_BYTES).unwrap_or(name));
        let mut tails = (0..words.len()).map(|first| words[first..].concat()).filter(|tail| tail.len() > 1);
        let in_name =
            self.role.dimension().and_then(|dimension| tails.find_map(|tail| dimension.unit(&tail)));
        let is_round_trip = self.is_round_trip || own.is_round_trip;
        Self { unit: self.unit.or(own.unit).or(in_name), is_round_trip, doubt: CHOSEN, ..own }
    }

    /// As if the user had chosen it.
    pub fn beyond_doubt(self) -> Self {
        Self { doubt: CHOSEN, ..self }
    }

    pub fn is_chosen(self) -> bool {
        self.doubt == CHOSEN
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
pub(crate) fn words(text: &str) -> Vec<&str> {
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
        let is_speed =
            role == Role::Capacity && joined.get(..5).is_some_and(|start| is_among(start, "speed"));
        let is_plural = words.last().is_some_and(|last| is_among(last, "delays"));
        let quirk = is_speed.then_some(Quirk::Speed).or(is_plural.then_some(Quirk::LostUnit));
        // A link's risks may be spread over columns such as `SRLG 1` and `SRLG 2`.
        if spelling.is_empty() || (role == Role::Risks && is_digits(spelling)) {
            return Some(Heading { doubt, quirk, ..Heading::new(role) });
        }
        // One letter is a unit only as a word of its own: "latencys" is not in seconds.
        let is_apart = spelling.len() > 1 || words.last() == Some(&spelling);
        let unit = role.dimension()?.unit(spelling).filter(|_| is_apart)?;
        Some(Heading { unit: Some(unit), doubt, quirk, ..Heading::new(role) })
    };
    let mut named = kind.words().iter().filter(|(_, word, _)| {
        joined.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    });
    let doubt = |is_sure| if is_sure { SURE } else { SURE + UNSURE };
    named.find_map(|&(role, word, is_sure)| with_unit(role, doubt(is_sure), &joined[word.len()..])).or_else(
        || {
            // Alone, "m", "GE" and "TB" are initials.
            let is_unit =
                |role: &&Role| joined.len() > if role.dimension() == Some(Dimension::Rate) { 2 } else { 1 };
            kind.measures().iter().filter(is_unit).find_map(|&role| with_unit(role, SURE + UNSURE, &joined))
        },
    )
}

/// The unit of any figure, as in `distance_unit` or `units.rtt`, and time stamps such as `sample_time`.
fn infer(kind: Kind, mut words: Vec<&str>) -> Option<Heading> {
    // igraph leaves out underscores.
    if let Some(last) = words.pop() {
        let at = last.to_ascii_lowercase().rfind("unit").filter(|&at| at > 0).unwrap_or(last.len());
        words.extend(<[&str; 2]>::from(last.split_at(at)).into_iter().filter(|word| !word.is_empty()));
    }
    let count = words.len();
    words.retain(|word| !is_among(word, "unit units uom"));
    let role = if words.len() < count {
        let figure = Heading::from_words(kind, words).filter(|figure| figure.unit.is_none())?;
        Role::unit_of(figure.role.dimension().filter(|_| figure.role != Role::MinRate)?)
    } else {
        let is_stamp = |word: &&str| is_among(word, "time timestamp date datetime");
        let is_about_it = |word: &&str| {
            is_among(
                word,
                "sample sampling measurement poll collection start interval period unix epoch local utc gmt of day s ms",
            )
        };
        let is_stamp =
            words.iter().any(is_stamp) && words.iter().all(|word| is_stamp(word) || is_about_it(word));
        (kind == Kind::Demand && is_stamp).then_some(Role::Time)?
    };
    Some(Heading { doubt: SURE + UNSURE, quirk: Some(Quirk::Inferred), ..Heading::new(role) })
}
