//! Turns a record's values into figures in a problem's units.

use flowbound_model::Position;

use super::number::Unclear;
use super::{Heading, Marks, Numeral, Record, Role};
use crate::draft::{DraftLink, DraftNode};
use crate::error::{Fault, Parsed};
use crate::notes::{ASSUMED_MBPS, Notes};
use crate::text::quote;
use crate::units::{Dimension, Scale, Unit};
use crate::{DecimalMark, ReadOptions};

/// Whether a value is how people write "none".
pub(crate) fn is_blank(text: &str) -> bool {
    ["", "-", "\u{2013}", "\u{2014}", "n/a", "na", "none", "null"]
        .iter()
        .any(|blank| blank.eq_ignore_ascii_case(text))
}

pub(crate) struct FigureReader {
    pub marks: Marks,
    /// Whether a doubtful attribute that holds no figure, such as a `speed` of "fast", is passed over.
    pub skips_free_text: bool,
    /// Of rates that have no unit in their cell, row or heading.
    pub rate_unit: Option<Unit>,
    delay_unit: Option<Unit>,
}

impl FigureReader {
    /// For files that programs write, with a decimal point.
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            marks: Marks::new(Some(DecimalMark::Point), true),
            skips_free_text: true,
            rate_unit: options.rate_unit.map(|unit| Unit::Known(unit.into())),
            delay_unit: options.delay_unit.map(|unit| Unit::Known(unit.into())),
        }
    }

    /// Takes the label and the position.
    pub fn describe_node(&self, record: &Record<'_>, node: &mut DraftNode, notes: &mut Notes) -> Parsed {
        node.label = record.text(Role::Name).map(str::to_owned);
        node.position = self.position(record, [Role::Latitude, Role::Longitude], notes)?;
        Ok(())
    }

    /// Takes the name and the figures.
    pub fn describe_link(&self, record: &Record<'_>, link: &mut DraftLink, notes: &mut Notes) -> Parsed {
        link.name = record.text(Role::Name).map(str::to_owned);
        let is_doubtful = record.field(Role::Capacity).is_some_and(|field| !field.0.is_sure());
        link.capacity = match self.figure(record, Role::Capacity, notes) {
            Err(_) if self.skips_free_text && is_doubtful => {
                notes.count(("ignored the speed of", "link", ", which is not a figure"));
                None
            }
            capacity => capacity?,
        };
        link.delay = self.figure(record, Role::Delay, notes)?;
        if link.delay.is_none() {
            link.km = self.figure(record, Role::Length, notes)?;
        }
        Ok(())
    }

    pub fn position(
        &self,
        record: &Record<'_>,
        roles: [Role; 2],
        notes: &mut Notes,
    ) -> Parsed<Option<Position>> {
        let degrees = |role| {
            let stated =
                record.text(role).filter(|text| !is_blank(text) && !text.eq_ignore_ascii_case("nan"));
            stated.map(|text| self.bare_number(record, role, text.trim_end_matches('\u{b0}'))).transpose()
        };
        Ok(match (degrees(roles[0])?, degrees(roles[1])?) {
            (None, None) => None,
            (Some(lat), Some(lon)) if lat.abs() <= 90.0 && lon.abs() <= 360.0 => Some(Position { lat, lon }),
            _ => {
                notes.count(("ignored", "position", " not on the globe"));
                None
            }
        })
    }

    /// The role's value in Mbit/s, one-way ms or km; `None` where it is absent or blank.
    pub fn figure(&self, record: &Record<'_>, role: Role, notes: &mut Notes) -> Parsed<Option<f64>> {
        let Some((heading, text)) = record.field(role).filter(|field| !is_blank(field.1)) else {
            return Ok(None);
        };
        let Some(dimension) = role.dimension() else {
            return self.bare_number(record, role, text).map(Some);
        };
        let numeral = Numeral::split(text);
        let number = self.number(record, role, text, &numeral)?;
        if number < 0.0 {
            return Err(refusal(record, role, text, "it must not be negative"));
        }
        let value = match self.unit(record, heading, dimension, &numeral)? {
            Some(scale) => scale.apply(number),
            None if number == 0.0 => 0.0,
            None => {
                notes.count(match dimension {
                    Dimension::Rate => ASSUMED_MBPS,
                    Dimension::Delay => {
                        ("took", "delay", " without a unit as ms (--delay-unit sets another)")
                    }
                    Dimension::Length => ("took", "length", " without a unit as km"),
                });
                number
            }
        };
        if !value.is_finite() {
            return Err(refusal(record, role, text, "it is too large"));
        }
        if heading.is_round_trip {
            notes.count(("halved", "round-trip time", " (RTT) to give one-way delays"));
        }
        Ok(Some(if heading.is_round_trip { value / 2.0 } else { value }))
    }

    /// The nearest statement wins: the cell's, the row's, the heading's, and last the user's.
    fn unit(
        &self,
        record: &Record<'_>,
        heading: Heading,
        dimension: Dimension,
        numeral: &Numeral<'_>,
    ) -> Parsed<Option<Scale>> {
        let (in_row, fallback) = match dimension {
            // LinkSpeedUnits belongs to LinkSpeed, not to the undoubted LinkSpeedRaw.
            Dimension::Rate => (record.text(Role::RateUnit).filter(|_| heading.doubt > 0), self.rate_unit),
            Dimension::Delay => (record.text(Role::DelayUnit), self.delay_unit),
            Dimension::Length => (None, None),
        };
        let refuse = |advice: &str| {
            refusal(record, heading.role, record.text(heading.role).unwrap_or_default(), advice)
        };
        let unit = match Some(numeral.unit).filter(|unit| !unit.is_empty()).or(in_row) {
            Some(spelling) => Some(dimension.unit(spelling).ok_or_else(|| {
                refuse(&format!("{} is not a unit of it; use {}", quote(spelling), dimension.examples()))
            })?),
            None => heading.unit.or(fallback),
        };
        match unit {
            Some(Unit::Known(scale)) => Ok(Some(scale)),
            Some(Unit::BitsOrBytes) => Err(refuse(
                "a capital B in its unit may mean bits or bytes; write it as in Gbit/s or Gbyte/s",
            )),
            None => Ok(None),
        }
    }

    fn bare_number(&self, record: &Record<'_>, role: Role, text: &str) -> Parsed<f64> {
        let numeral = Numeral::split(text);
        if numeral.unit.is_empty() {
            self.number(record, role, text, &numeral)
        } else {
            Err(refusal(record, role, text, "write a number"))
        }
    }

    fn number(&self, record: &Record<'_>, role: Role, text: &str, numeral: &Numeral<'_>) -> Parsed<f64> {
        self.marks.value(numeral).map_err(|unclear| {
            let advice = match (unclear, self.marks.fixed) {
                (Unclear::Ambiguous(point, comma), _) => format!(
                    "the decimal mark is ambiguous: pass --decimal point for {point}, or --decimal comma for {comma}"
                ),
                (Unclear::Malformed, Some(mark)) => format!("write a number, with a decimal {mark}"),
                (Unclear::Malformed, None) => "write a number".to_owned(),
            };
            refusal(record, role, text, &advice)
        })
    }
}

fn refusal(record: &Record<'_>, role: Role, text: &str, advice: &str) -> Fault {
    Fault::at(record.line, format!("{} is {}; {advice}", role.name(), quote(text)))
}
