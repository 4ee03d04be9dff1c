//! The attributes of a graph's nodes or of its links: what each name means, and which were never read.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::draft::Draft;
use crate::error::Parsed;
use crate::fields::{Glossary, Heading, Kind, Record, Role, is_direction, is_nan, starts_as_number};
use crate::limits::MAX_FIELDS;
use crate::text::{abridged, quote};

/// Every value of a nested attribute repeats the outer names, so they must be short.
const NAME_CHARS: usize = 100;

/// The name of the attribute `inner` of the attribute `outer`.
pub(super) fn nested_name(outer: &str, inner: &str) -> String {
    format!("{}.{}", abridged(outer, NAME_CHARS), abridged(inner, NAME_CHARS))
}

/// What an attribute is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// For what its name means.
    Plain,
    /// Only where `--field` names it: `graphics.width` and `history.capacity` are not the link's own.
    Nested,
}

struct Attribute {
    name: String,
    heading: Option<Heading>,
    is_read: bool,
    has_numbers: bool,
}

pub(super) struct Attributes<'o> {
    glossary: Glossary<'o>,
    places: HashMap<String, usize>,
    /// Those that have had a value.
    seen: Vec<Attribute>,
    /// The answers of `is_figure`, which every link asks for again.
    figures: HashMap<String, bool>,
    has_strict_policies: bool,
}

impl<'o> Attributes<'o> {
    pub fn new(glossary: Glossary<'o>) -> Self {
        Self {
            glossary,
            places: HashMap::new(),
            seen: Vec::new(),
            figures: HashMap::new(),
            has_strict_policies: false,
        }
    }

    /// Makes a rule or a priority that makes no sense an error, as it is in a problem file.
    pub fn with_strict_policies(self) -> Self {
        Self { has_strict_policies: true, ..self }
    }

    pub fn offer<'a>(
        &mut self,
        record: &mut Record<'a>,
        name: &str,
        reach: Reach,
        text: impl Into<Cow<'a, str>>,
    ) -> Parsed {
        let text = text.into();
        match self.meet(name, reach, text.trim()) {
            Some(heading) if self.has_strict_policies && heading.role.is_policy() => {
                record.offer(heading.beyond_doubt(), text)
            }
            Some(heading) if heading.role != Role::Type || is_direction(&text) => record.offer(heading, text),
            _ => Ok(()),
        }
    }

    /// Remembers that `name` has had a value, and returns its heading.
    pub fn meet(&mut self, name: &str, reach: Reach, text: &str) -> Option<Heading> {
        if text.is_empty() {
            return None;
        }
        let place = self.places.get(name).copied().unwrap_or(self.seen.len());
        if place == self.seen.len() {
            let heading = self.heading(name, reach).map(|heading| Heading { source: place, ..heading });
            // Past the limit, a name goes unmentioned unless it means something.
            if place >= if heading.is_some() { 2 * MAX_FIELDS } else { MAX_FIELDS } {
                return heading;
            }
            self.places.insert(name.to_owned(), place);
            self.seen.push(Attribute { name: name.to_owned(), heading, is_read: false, has_numbers: false });
        }
        let attribute = &mut self.seen[place];
        attribute.has_numbers |= starts_as_number(text);
        attribute.heading.filter(|heading| heading.role == Role::Name || !is_nan(text))
    }

    /// Ends, and the places of ends, are the syntax's own in a graph.
    pub fn heading(&self, name: &str, reach: Reach) -> Option<Heading> {
        let heading =
            if reach == Reach::Plain { self.glossary.heading(name) } else { self.glossary.chosen(name) };
        heading.filter(|heading| match heading.role {
            Role::From | Role::To | Role::ToLatitude | Role::ToLongitude | Role::Time => false,
            Role::Latitude | Role::Longitude => self.glossary.kind == Kind::Node,
            _ => true,
        })
    }

    pub fn is_figure(&mut self, name: &str) -> bool {
        if let Some(&known) = self.figures.get(name) {
            return known;
        }
        let is_figure =
            self.heading(name, Reach::Plain).is_some_and(|heading| heading.role.dimension().is_some());
        if self.figures.len() < MAX_FIELDS {
            self.figures.insert(name.to_owned(), is_figure);
        }
        is_figure
    }

    /// Marks as read the attributes whose values `record` has kept.
    pub fn credit(&mut self, record: &Record<'_>) {
        for heading in record.headings() {
            if let Some(attribute) = self.seen.get_mut(heading.source) {
                attribute.is_read = true;
            }
        }
    }

    /// Owns up to doubtful names, and lists the unread ones as so many of `noun`. Returns that list.
    pub fn account(&self, noun: &str, draft: &mut Draft) -> Option<String> {
        for attribute in self.seen.iter().filter(|attribute| attribute.is_read) {
            self.glossary.confirm(&attribute.name, &mut draft.notes);
            if let Some(heading) =
                attribute.heading.filter(|it| !it.is_sure() && it.role.dimension().is_some())
            {
                draft.notes.say(format!(
                    "took the attribute {} as {}",
                    quote(&attribute.name),
                    heading.role.name()
                ));
            }
        }
        let mut unread: Vec<&Attribute> = self.seen.iter().filter(|attribute| !attribute.is_read).collect();
        // The list is cut short, and a figure that went unread matters most.
        unread.sort_by_key(|attribute| (attribute.name.starts_with("graphics."), !attribute.has_numbers));
        let names: Vec<&str> = unread.iter().map(|attribute| attribute.name.as_str()).collect();
        draft.note_unread(noun, &names)
    }
}
