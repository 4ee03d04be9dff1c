//! SNDlib, whose native format and XML say the same things.
//!
//! It describes networks to be designed. Only what is already installed is a capacity here.

mod native;
mod xml;

use flowbound_model::{Demand, Position};

use super::plain::plain_number;
use crate::ReadOptions;
use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Fault, Line, Parsed};
use crate::notes::{ASSUMED_MBPS, Flag, Tally};
use crate::text::quote;
use crate::units::{Dimension, Scale, Unit};

const ADMISSIBLE_PATHS: Tally = ("did not apply the admissible paths of", "demand", "");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Everything,
    /// A traffic matrix, for a network that has been read.
    Demands,
}

pub(super) fn read(text: &str, wanted: Wanted, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let mut network = Network {
        draft,
        wanted,
        scale: options.rate_unit.map(Scale::from),
        has_unit: false,
        has_rates: false,
    };
    let has_pixels = if text.trim_start().starts_with('<') {
        xml::read(text, &mut network)?
    } else {
        native::read(text, &mut network)?
    };
    if wanted == Wanted::Everything {
        draft.forget_drawing_coordinates(has_pixels);
    }
    Ok(())
}

/// A link's or a demand's id and ends.
struct Pair<'a> {
    line: Line,
    id: &'a str,
    from: &'a str,
    to: &'a str,
}

/// Takes what either syntax finds, as written.
struct Network<'a> {
    draft: &'a mut Draft,
    wanted: Wanted,
    scale: Option<Scale>,
    /// Whether `scale` is the file's own.
    has_unit: bool,
    has_rates: bool,
}

impl Network<'_> {
    fn unit(&mut self, line: Line, spelling: &str) -> Parsed {
        match Dimension::Rate.unit(spelling) {
            _ if self.has_rates => {
                return Err(Fault::at(line, "the unit comes after the figures; move it first"));
            }
            Some(Unit::Known(scale)) => (self.scale, self.has_unit) = (Some(scale), true),
            _ if self.scale.is_some() || spelling.is_empty() => {}
            _ => return Err(Fault::at(line, format!("unknown unit {}; pass --rate-unit", quote(spelling)))),
        }
        Ok(())
    }

    fn node(&mut self, line: Line, id: &str, x_and_y: Option<(&str, &str)>) -> Parsed {
        if self.wanted == Wanted::Demands {
            return Ok(());
        }
        let mut node = DraftNode::new(line, id);
        if let Some((x, y)) = x_and_y {
            node.position =
                Some(Position { lon: plain_number(line, "x", x)?, lat: plain_number(line, "y", y)? });
        }
        self.draft.add_node(node).map(drop)
    }

    fn link(&mut self, pair: &Pair<'_>, installed: Option<&str>, has_modules: bool) -> Parsed {
        if self.wanted == Wanted::Demands {
            return Ok(());
        }
        let [from, to] = [pair.from, pair.to].map(|end| self.draft.known_node(pair.line, end));
        let mut link = DraftLink::new(pair.line, from?, to?, None);
        link.name = Some(pair.id.to_owned());
        // Zero is how the format says that nothing is stated.
        link.capacity = installed
            .map(|word| self.rate(pair.line, "the capacity", word))
            .transpose()?
            .filter(|&rate| rate != 0.0);
        if has_modules {
            self.draft.notes.count(("did not apply the costs and the modules to buy of", "link", ""));
        }
        self.draft.add_link(link)
    }

    /// The `value` counts routing units.
    fn demand(
        &mut self,
        pair: &Pair<'_>,
        routing_unit: Option<&str>,
        value: &str,
        hop_limit: Option<&str>,
    ) -> Parsed {
        let [from, to] = [pair.from, pair.to].map(|end| self.draft.end(pair.line, end));
        let unit = routing_unit.map_or(Ok(1.0), |word| plain_number(pair.line, "the routing unit", word))?;
        let mut rate = self.rate(pair.line, "the demand's value", value)?;
        if unit == 0.0 {
            self.draft.notes.count(("took the routing unit 0 of", "demand", " as not stated"));
        } else if unit != 1.0 {
            self.draft.notes.count(("multiplied the value of", "demand", " by the routing unit"));
            rate *= unit;
        }
        if hop_limit.is_some_and(|limit| !limit.eq_ignore_ascii_case("UNLIMITED")) {
            self.draft.notes.count(("did not apply", "hop limit", ""));
        }
        self.draft.add_demand(pair.line, Demand::new(from?, to?).with_name(pair.id).with_rate(rate))
    }

    fn rate(&mut self, line: Line, what: &str, word: &str) -> Parsed<f64> {
        let number = plain_number(line, what, word)?;
        self.has_rates = true;
        if !self.has_unit {
            self.draft.notes.apply(Flag::Unit(Dimension::Rate));
        }
        if self.scale.is_none() && number != 0.0 {
            self.draft.notes.count(ASSUMED_MBPS);
        }
        Ok(self.scale.map_or(number, |scale| scale.apply(number)))
    }
}
