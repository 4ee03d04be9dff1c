//! Columns and attributes that people name and fill in freely: what they mean, and what they hold.

mod heading;
mod number;
mod reader;
mod vocabulary;

use std::borrow::Cow;

use crate::error::{Fault, Line, Parsed};
use crate::limits::MAX_VALUE_BYTES;
use crate::text::quote;
pub(crate) use heading::{Heading, Headings};
pub(crate) use number::{Marks, Numeral};
pub(crate) use reader::{FigureReader, is_blank};
pub(crate) use vocabulary::{Kind, Role};

/// One node's, link's or demand's values: for each role, the one with the likeliest heading.
pub(crate) struct Record<'a> {
    pub line: Line,
    fields: Vec<(Heading, Cow<'a, str>)>,
}

impl<'a> Record<'a> {
    pub fn new(line: Line) -> Self {
        Self { line, fields: Vec::new() }
    }

    /// Keeps `text` unless it is empty, or its role has a value with a likelier heading.
    pub fn offer(&mut self, heading: Heading, text: impl Into<Cow<'a, str>>) -> Parsed {
        let text = text.into();
        if text.len() > MAX_VALUE_BYTES {
            return Err(Fault::at(self.line, format!("a value passes the limit of {MAX_VALUE_BYTES} bytes")));
        }
        match self.fields.iter_mut().find(|field| field.0.role == heading.role) {
            _ if text.trim().is_empty() => {}
            Some(field) if heading.doubt < field.0.doubt => *field = (heading, text),
            Some(field)
                if heading.doubt == field.0.doubt
                    && heading.role.dimension().is_some()
                    && field.1 != text =>
            {
                let (first, second, role) = (quote(&field.1), quote(&text), heading.role.name());
                return Err(Fault::at(
                    self.line,
                    format!("both {first} and {second} are given as {role}; remove one"),
                ));
            }
            Some(_) => {}
            None => self.fields.push((heading, text)),
        }
        Ok(())
    }

    /// Takes from `defaults` the roles that have no value.
    pub fn fall_back_on(&mut self, defaults: &Self) {
        for field in &defaults.fields {
            if self.field(field.0.role).is_none() {
                self.fields.push(field.clone());
            }
        }
    }

    pub fn field(&self, role: Role) -> Option<(Heading, &str)> {
        self.fields.iter().find(|field| field.0.role == role).map(|field| (field.0, field.1.trim()))
    }

    pub fn text(&self, role: Role) -> Option<&str> {
        self.field(role).map(|field| field.1)
    }
}
