//! Finds a figure's unit. The nearest statement wins: the cell's, the row's, the heading's, the whole
//! file's, then the user's, and last a title's.

use super::heading::{Heading, Quirk};
use super::number::is_blank;
use super::record::Record;
use super::vocabulary::Role;
use crate::ReadOptions;
use crate::error::{Fault, Parsed};
use crate::notes::{ASSUMED_MBPS, Flag, Notes};
use crate::text::quote;
use crate::units::{Dimension, Scale, Unit};

const BITS_OR_BYTES: &str = ", whose capital B may mean bits or bytes; write it as in Gbit/s or Gbyte/s";

/// A unit for each dimension.
type Units = [Option<Unit>; Dimension::ALL.len()];

pub(crate) struct UnitReader {
    stated: Units,
    flagged: Units,
    titled: Units,
}

impl UnitReader {
    pub fn new(options: &ReadOptions) -> Self {
        let scales = [
            options.rate_unit.map(Scale::from),
            options.delay_unit.map(Scale::from),
            options.length_unit.map(Scale::from),
        ];
        Self {
            stated: Units::default(),
            flagged: scales.map(|scale| scale.map(Unit::Known)),
            titled: Units::default(),
        }
    }

    /// Takes a unit that the file states for all of its figures, unless it has stated one.
    pub fn state(&mut self, dimension: Dimension, unit: Unit) {
        self.stated[dimension as usize].get_or_insert(unit);
    }

    /// Takes a unit that a title mentions as `word`, which is prose and so yields to a flag.
    pub fn suggest(&mut self, dimension: Dimension, unit: Unit, word: &str, notes: &mut Notes) {
        let at = dimension as usize;
        match self.flagged[at] {
            _ if self.stated[at].or(self.titled[at]).is_some() => return,
            Some(flagged) if flagged == unit => {}
            Some(_) => notes.say(format!("a table's title says {word}, but the flag for that unit holds")),
            None => notes.say(format!(
                "took {word} from a table's title as the unit of {} that have none",
                dimension.figures()
            )),
        }
        self.titled[at] = Some(unit);
    }

    /// Takes the units that a graph's own attributes state.
    pub fn adopt(&mut self, graph: &Record<'_>, notes: &mut Notes) {
        let own = Dimension::ALL.map(|dimension| (dimension, Role::unit_of(dimension)));
        for (dimension, role) in own.into_iter().chain([(Dimension::Rate, Role::SpeedUnit)]) {
            let Some(spelling) = graph.text(role).filter(|text| !is_blank(text)) else { continue };
            match dimension.unit(spelling) {
                Some(unit) => self.adopt_one(dimension, unit, spelling, notes),
                None => notes.say(format!(
                    "ignored the graph's unit {}, which is not one such as {}",
                    quote(spelling),
                    dimension.examples()
                )),
            }
        }
        for spelling in
            graph.text(Role::AnyUnit).iter().flat_map(|text| text.split([',', ';'])).map(str::trim)
        {
            match Dimension::of(spelling).and_then(|dimension| Some((dimension, dimension.unit(spelling)?))) {
                Some((dimension, unit)) => self.adopt_one(dimension, unit, spelling, notes),
                None => notes.count_such_as(("ignored", "unknown unit", " of the graph"), spelling),
            }
        }
    }

    fn adopt_one(&mut self, dimension: Dimension, unit: Unit, spelling: &str, notes: &mut Notes) {
        match unit {
            Unit::BitsOrBytes => {
                notes.say(format!("ignored the graph's unit {}{BITS_OR_BYTES}", quote(spelling)))
            }
            Unit::Known(_) => self.state(dimension, unit),
        }
    }

    /// The scale of a figure whose cell ends in `in_cell`, or `None` if nothing gives one.
    pub fn scale(
        &self,
        record: &Record<'_>,
        heading: Heading,
        dimension: Dimension,
        in_cell: &str,
        notes: &mut Notes,
    ) -> Parsed<Option<Scale>> {
        let at = dimension as usize;
        let near = match in_cell {
            "" => in_row(record, heading, dimension, notes)?,
            _ => Some(dimension.unit(in_cell).ok_or_else(|| unknown(record, heading, dimension, in_cell))?),
        };
        let unit = near
            .or(heading.unit)
            .or(self.stated[at])
            .or_else(|| self.flagged[at].inspect(|_| notes.apply(Flag::Unit(dimension))).or(self.titled[at]));
        match unit {
            Some(Unit::Known(scale)) => Ok(Some(scale)),
            Some(Unit::BitsOrBytes) => Err(record.refusal(
                heading.role,
                "a capital B in its unit may mean bits or bytes; write it as in Gbit/s or Gbyte/s",
            )),
            None => Ok(None),
        }
    }
}

/// Owns up to a figure that nothing gives a unit.
pub(super) fn note_assumed(heading: Heading, dimension: Dimension, notes: &mut Notes) {
    notes.count(match dimension {
        Dimension::Rate => ASSUMED_MBPS,
        Dimension::Delay if heading.quirk == Some(Quirk::LostUnit) => (
            "took",
            "figure",
            " under \"delays\" as ms, but that is also how igraph writes delay_s; if they are seconds, pass --delay-unit s",
        ),
        Dimension::Delay => ("took", "delay", " without a unit as ms (--delay-unit sets another)"),
        Dimension::Length => ("took", "length", " without a unit as km (--length-unit sets another)"),
    });
}

fn in_row(
    record: &Record<'_>,
    heading: Heading,
    dimension: Dimension,
    notes: &mut Notes,
) -> Parsed<Option<Unit>> {
    let stated = |role| record.field(role).filter(|field| !is_blank(field.1));
    let own = match (dimension, heading.quirk) {
        (_, Some(Quirk::RawSpeed)) => return Ok(None),
        (Dimension::Rate, Some(Quirk::Speed)) => stated(Role::SpeedUnit).or(stated(Role::RateUnit)),
        (Dimension::Rate, _) if !record.has_speed => {
            stated(Role::RateUnit).or_else(|| stated(Role::SpeedUnit))
        }
        _ => stated(Role::unit_of(dimension)),
    };
    if let Some((column, spelling)) = own {
        match dimension.unit(spelling) {
            Some(Unit::BitsOrBytes) if column.quirk == Some(Quirk::Inferred) => {
                notes.count_such_as(("ignored the unit of", "figure", BITS_OR_BYTES), spelling);
            }
            Some(unit) => return Ok(Some(unit)),
            None if column.quirk != Some(Quirk::Inferred) => {
                return Err(unknown(record, heading, dimension, spelling));
            }
            None => notes.count_such_as(("ignored", "unknown unit", ""), spelling),
        }
    }
    let Some((_, spelling)) = stated(Role::AnyUnit) else { return Ok(None) };
    // Beside no length, a small m is short for megabits.
    let is_megabits = spelling == "m" && record.field(Role::Length).is_none();
    match Dimension::of(if is_megabits { "M" } else { spelling }) {
        None if dimension == Dimension::Rate => Err(unknown(record, heading, dimension, spelling)),
        found => Ok(found.filter(|&found| found == dimension).and_then(|found| found.unit(spelling))),
    }
}

fn unknown(record: &Record<'_>, heading: Heading, dimension: Dimension, spelling: &str) -> Fault {
    let advice = format!("{} is not a unit of it; use {}", quote(spelling), dimension.examples());
    record.refusal(heading.role, &advice)
}
