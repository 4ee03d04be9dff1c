//! What a table's title, its sheet's name or a matrix's corner say: units, and what the figures are.

use crate::fields::{Heading, Kind, Role, words};
use crate::text::is_among;
use crate::units::{Dimension, Unit};

/// "bps" is the shortest unit of rate that is no ordinary word or initial.
const RATE_UNIT_BYTES: usize = 3;
/// A number up to this before a unit is a port's speed; a greater one is a year.
const FASTEST_PORT: u16 = 1600;
/// In "delays are in us", the unit stands this many words after what it measures.
const UNIT_REACH: usize = 3;
/// A title is read this far.
const TITLE_WORDS: usize = 10_000;

const DELAY: &str = "delay delays latency latencies owd";
const ROUND_TRIP: &str = "rtt rtts rtd ping pings roundtrip trip";
const LENGTH: &str = "length lengths distance distances km";
const CAPACITY: &str = "capacity capacities";
const TRAFFIC: &str = "demand demands traffic flow flows trips tm";
const NETWORK: &str = "link links edge edges network topology circuit circuits interfaces";

fn unit_words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '/')
        .filter(|word| !word.is_empty())
        .take(TITLE_WORDS)
        .collect()
}

/// The units in "Traffic in Gbit/s" and "Latency (us)", but none in "Our 100 Gbps backbone" or "Latency in US".
pub(super) fn units_in(title: &str) -> Vec<(Dimension, Unit, &str)> {
    let words = unit_words(title);
    let found = words.iter().enumerate().filter_map(|(at, &word)| {
        let before = &words[at.saturating_sub(UNIT_REACH)..at];
        let follows =
            |lists: &[&str]| before.iter().any(|word| lists.iter().any(|list| is_among(word, list)));
        let is_quantity =
            before.last().and_then(|last| last.parse::<u16>().ok()).is_some_and(|it| it <= FASTEST_PORT);
        let dimension = Dimension::of(word).filter(|_| !is_quantity)?;
        let is_meant = match dimension {
            Dimension::Rate => {
                word.len() >= RATE_UNIT_BYTES && (word.contains('/') || word.to_lowercase().ends_with("ps"))
            }
            // A lone s is also what an apostrophe leaves.
            Dimension::Delay => {
                follows(&[DELAY, ROUND_TRIP]) && word != "US" && !title.contains(&format!("'{word}"))
            }
            Dimension::Length => follows(&[LENGTH]),
        };
        Some((dimension, dimension.unit(word).filter(|_| is_meant)?, word))
    });
    found.collect()
}

/// A corner is no prose, so that a unit there needs nothing beside it.
pub(super) fn units_in_corner(corner: &str) -> Vec<(Dimension, Unit)> {
    let headed = [Kind::Demand, Kind::Link].into_iter().filter_map(|kind| {
        let heading = Heading::parse(kind, corner)?;
        heading.role.dimension().zip(heading.unit)
    });
    let alone = unit_words(corner).into_iter().filter_map(|word| {
        let dimension = Dimension::of(word).filter(|_| word != "US")?;
        let shortest = if dimension == Dimension::Rate { RATE_UNIT_BYTES } else { 2 };
        Some(dimension).zip(dimension.unit(word).filter(|_| word.len() >= shortest))
    });
    headed.chain(units_in(corner).into_iter().map(|found| (found.0, found.1))).chain(alone).collect()
}

fn mentions(text: &str, list: &str) -> bool {
    words(text).iter().any(|word| is_among(word, list))
}

/// What the cells of a network's matrix are, if `text` says.
pub(super) fn link_figure(text: &str) -> Option<Heading> {
    let role =
        [(Role::Delay, ROUND_TRIP), (Role::Delay, DELAY), (Role::Length, LENGTH), (Role::Capacity, CAPACITY)]
            .into_iter()
            .find(|(_, list)| mentions(text, list))?;
    Some(Heading { is_round_trip: role.1 == ROUND_TRIP, ..Heading::new(role.0) })
}

/// 1 if `text` speaks of demands, -1 if only of a network, and else 0.
pub(super) fn leaning(text: &str) -> i32 {
    if mentions(text, TRAFFIC) { 1 } else { -i32::from(mentions(text, NETWORK)) }
}
