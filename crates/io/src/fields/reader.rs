//! Turns a record's values into figures in a problem's units.

use flowbound_model::{Demand, Position};

use super::number::{Marks, Numeral, Unclear, is_blank, is_infinite};
use super::policy::tags;
use super::record::Record;
use super::risks::RiskList;
use super::state::is_down;
use super::unit_reader::{UnitReader, note_assumed};
use super::vocabulary::Role;
use crate::draft::{DraftLink, DraftNode};
use crate::error::Parsed;
use crate::notes::Notes;
use crate::{DecimalMark, ReadOptions};

pub(crate) struct FigureReader {
    pub marks: Marks,
    pub units: UnitReader,
    /// Whether a doubtful attribute that holds no figure, such as a `speed` of "fast", is passed over.
    pub skips_free_text: bool,
    /// Whether a figure without a unit gets a note. A program knows the units that it is to use.
    pub notes_bare_figures: bool,
}

impl FigureReader {
    /// For files that programs write, with a decimal point.
    pub fn new(options: &ReadOptions) -> Self {
        let marks = Marks::new(Some(DecimalMark::Point), true);
        Self { marks, units: UnitReader::new(options), skips_free_text: true, notes_bare_figures: true }
    }

    /// Takes the label and the position.
    pub fn describe_node(&self, record: &Record<'_>, node: &mut DraftNode, notes: &mut Notes) -> Parsed {
        node.label = record.text(Role::Name).map(str::to_owned);
        node.position = self.position(record, [Role::Latitude, Role::Longitude], notes)?;
        Ok(())
    }

    /// Takes the name, the tags, the risks, the status and the figures.
    pub fn describe_link(&self, record: &Record<'_>, link: &mut DraftLink, notes: &mut Notes) -> Parsed {
        link.name = record.text(Role::Name).map(str::to_owned);
        link.tags = tags(record, Role::Tags, notes);
        link.listed_risks = RiskList::read(record, notes);
        link.is_down = is_down(record, notes);
        let is_doubtful = record.field(Role::Capacity).is_some_and(|field| !field.0.is_sure());
        // A link that is only planned may have no figures yet, or words in their place.
        let mut figure = |role| {
            self.figure(record, role, notes).or_else(|fault| if link.is_down { Ok(None) } else { Err(fault) })
        };
        let (capacity, delay) = (figure(Role::Capacity), figure(Role::Delay));
        let km = if matches!(delay, Ok(None)) { figure(Role::Length) } else { Ok(None) };
        link.capacity = match capacity {
            Err(_) if self.skips_free_text && is_doubtful => {
                notes.count(("ignored the speed of", "link", ", which is not a figure"));
                None
            }
            capacity => capacity?,
        };
        (link.delay, link.km) = (delay?, km?);
        if link.delay.or(link.km) == Some(f64::INFINITY) {
            notes.count(("gave", "link", " of infinite delay or length no capacity"));
            (link.is_down, link.delay, link.km) = (true, None, None);
        }
        if link.is_down {
            link.capacity = Some(0.0);
        }
        Ok(())
    }

    /// Takes the name and the figures.
    pub fn describe_demand(&self, record: &Record<'_>, demand: &mut Demand, notes: &mut Notes) -> Parsed {
        self.describe_demand_quietly(record, demand, notes)?;
        if demand.rate.is_none() {
            notes.count(("took", "demand", " without a rate as unlimited"));
        }
        Ok(())
    }

    /// The same, with no note on a missing rate.
    pub fn describe_demand_quietly(
        &self,
        record: &Record<'_>,
        demand: &mut Demand,
        notes: &mut Notes,
    ) -> Parsed {
        let mut figure = |role| self.figure(record, role, notes);
        demand.rate = figure(Role::Rate)?.filter(|rate| rate.is_finite());
        demand.max_delay = figure(Role::MaxDelay)?.filter(|limit| limit.is_finite());
        demand.min_rate = figure(Role::MinRate)?;
        demand.weight = figure(Role::Weight)?.unwrap_or(1.0);
        demand.name = record.text(Role::Name).map(str::to_owned);
        Ok(())
    }

    pub fn position(
        &self,
        record: &Record<'_>,
        roles: [Role; 2],
        notes: &mut Notes,
    ) -> Parsed<Option<Position>> {
        let degrees = |role| {
            let stated = record.text(role).filter(|text| !is_blank(text));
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

    /// The role's value in Mbit/s, one-way ms or km; `None` where it is absent or blank. It is infinite
    /// only where the file says so.
    pub fn figure(&self, record: &Record<'_>, role: Role, notes: &mut Notes) -> Parsed<Option<f64>> {
        let Some((heading, text)) = record.field(role).filter(|field| !is_blank(field.1)) else {
            return Ok(None);
        };
        let Some(dimension) = role.dimension() else {
            return self.bare_number(record, role, text).map(Some);
        };
        if is_infinite(text) {
            return Ok(Some(f64::INFINITY));
        }
        let numeral = Numeral::split(text);
        let number = self.number(record, role, &numeral)?;
        if number < 0.0 {
            return Err(record.refusal(role, "it must not be negative"));
        }
        let value = match self.units.scale(record, heading, dimension, numeral.unit, notes)? {
            Some(scale) => scale.apply(number),
            None if number == 0.0 => 0.0,
            None if !self.notes_bare_figures => number,
            None => {
                note_assumed(heading, dimension, notes);
                number
            }
        };
        if !value.is_finite() {
            return Err(record.refusal(role, "it is too large"));
        }
        if heading.is_round_trip {
            notes.count(("halved", "round-trip time", " (RTT) to give one-way delays"));
        }
        Ok(Some(if heading.is_round_trip { value / 2.0 } else { value }))
    }

    fn bare_number(&self, record: &Record<'_>, role: Role, text: &str) -> Parsed<f64> {
        let numeral = Numeral::split(text);
        if numeral.unit.is_empty() {
            self.number(record, role, &numeral)
        } else {
            Err(record.refusal(role, "write a number"))
        }
    }

    fn number(&self, record: &Record<'_>, role: Role, numeral: &Numeral<'_>) -> Parsed<f64> {
        self.marks.value(numeral).map_err(|unclear| {
            let advice = match (unclear, self.marks.fixed) {
                (Unclear::Ambiguous(point, comma), _) => format!(
                    "the decimal mark is ambiguous: pass --decimal point for {point}, or --decimal comma for {comma}"
                ),
                (Unclear::Malformed, Some(mark)) => format!("write a number, with a decimal {mark}"),
                (Unclear::Malformed, None) => "write a number".to_owned(),
            };
            record.refusal(role, &advice)
        })
    }
}
