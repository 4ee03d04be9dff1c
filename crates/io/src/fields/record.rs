//! One node's, link's or demand's values.

use std::borrow::Cow;

use super::heading::{Heading, Quirk};
use super::number::is_blank;
use super::vocabulary::Role;
use crate::error::{Fault, Line, Parsed};
use crate::limits::{MAX_FIELDS, MAX_VALUE_BYTES};
use crate::text::{quote, tidy};

/// Enough for most rows, so that a record is allocated once.
const USUAL_FIELDS: usize = 8;

/// For each role, the value with the likeliest heading.
pub(crate) struct Record<'a> {
    pub line: Line,
    /// Whether there was a speed, even if a capacity has taken its place.
    pub has_speed: bool,
    fields: Vec<(Heading, Cow<'a, str>)>,
}

impl<'a> Record<'a> {
    pub fn new(line: Line) -> Self {
        Self { line, has_speed: false, fields: Vec::with_capacity(USUAL_FIELDS) }
    }

    pub fn of(line: Line, heading: Heading, text: impl Into<Cow<'a, str>>) -> Parsed<Self> {
        let mut record = Self::new(line);
        record.offer(heading, text).map(|()| record)
    }

    /// Keeps `text` unless it is empty, or its role has a value with a likelier heading.
    pub fn offer(&mut self, heading: Heading, text: impl Into<Cow<'a, str>>) -> Parsed {
        let text = text.into();
        if text.len() > MAX_VALUE_BYTES || self.fields.len() == MAX_FIELDS {
            let limits = format!("{MAX_FIELDS} values, or {MAX_VALUE_BYTES} bytes in one");
            return Err(Fault::at(self.line, format!("the record passes the limit of {limits}")));
        }
        self.has_speed |= matches!(heading.quirk, Some(Quirk::Speed | Quirk::RawSpeed));
        let is_figure = heading.role.dimension().is_some();
        match self.fields.iter_mut().find(|field| field.0.role == heading.role && !heading.role.adds_up()) {
            _ if text.trim().is_empty() => {}
            Some(_) if is_figure && is_blank(text.trim()) => {}
            Some(field) if heading.doubt < field.0.doubt || (is_figure && is_blank(field.1.trim())) => {
                *field = (heading, text);
            }
            Some(field) if heading.doubt == field.0.doubt && is_figure && field.1 != text => {
                let (first, second, role) = (quote(&field.1), quote(&text), heading.role.name());
                let advice = format!("remove one, or pass --field {role}=NAME");
                return Err(Fault::at(
                    self.line,
                    format!("both {first} and {second} are given as {role}; {advice}"),
                ));
            }
            Some(_) => {}
            None => self.fields.push((heading, text)),
        }
        Ok(())
    }

    /// Takes from `defaults` the roles that have no value.
    pub fn fall_back_on(&mut self, defaults: &Self) {
        for (heading, text) in &defaults.fields {
            let is_its_place = |own: &Heading| {
                own.role == heading.role && (!own.role.adds_up() || own.source == heading.source)
            };
            if !self.headings().any(|own| is_its_place(&own)) {
                self.fields.push((*heading, text.clone()));
            }
        }
    }

    pub fn headings(&self) -> impl Iterator<Item = Heading> {
        self.fields.iter().map(|field| field.0)
    }

    pub fn field(&self, role: Role) -> Option<(Heading, &str)> {
        self.fields.iter().find(|field| field.0.role == role).map(|field| (field.0, field.1.trim()))
    }

    pub fn text(&self, role: Role) -> Option<&str> {
        self.field(role).map(|field| field.1)
    }

    /// All the values of a role whose values add up.
    pub fn texts(&self, role: Role) -> impl Iterator<Item = &str> {
        self.fields.iter().filter(move |field| field.0.role == role).map(|field| field.1.trim())
    }

    /// The names of its two nodes, each empty if it is missing.
    pub fn ends(&self) -> [Cow<'_, str>; 2] {
        [Role::From, Role::To].map(|role| tidy(self.text(role).unwrap_or_default()))
    }

    pub fn refusal(&self, role: Role, advice: &str) -> Fault {
        let text = quote(self.text(role).unwrap_or_default());
        Fault::at(self.line, format!("{} is {text}; {advice}", role.name()))
    }
}
