//! What headings mean, once the user has said with `--field` which of them hold what.

use super::heading::Heading;
use super::vocabulary::{Kind, Role};
use crate::ReadOptions;
use crate::error::{Fault, Parsed};
use crate::notes::{Flag, Notes};
use crate::text::quote;

struct Choice<'a> {
    flag: Flag,
    field: Heading,
    /// Empty where the field is not to be read.
    name: &'a str,
}

pub(crate) struct Glossary<'a> {
    pub kind: Kind,
    choices: Vec<Choice<'a>>,
}

impl<'a> Glossary<'a> {
    pub fn new(kind: Kind, options: &'a ReadOptions) -> Self {
        let choices = options.fields.iter().enumerate().filter_map(|(index, (field, name))| {
            let (owner, field) = meaning(field)?;
            let applies =
                owner == kind || (kind != Kind::Node && owner != Kind::Node && is_shared(field.role));
            applies.then_some(Choice { flag: Flag::Field(index), field, name: name.trim() })
        });
        Self { kind, choices: choices.collect() }
    }

    /// Refuses a `--field` that names no field, and two that claim one name.
    pub fn check(options: &ReadOptions) -> Parsed {
        if let Some((field, _)) = options.fields.iter().find(|(field, _)| meaning(field).is_none()) {
            return Err(Fault::new(format!(
                "--field knows no field {}; use one such as from, to, id, capacity, delay, rtt, length, status, \
                 rate, max_delay, time or label, or with a unit, as in delay_us",
                quote(field)
            )));
        }
        for Glossary { choices, .. } in
            [Kind::Node, Kind::Link, Kind::Demand].map(|kind| Glossary::new(kind, options))
        {
            let is_taken = |at: usize| choices[..at].iter().any(|earlier| earlier.is_for(choices[at].name));
            if let Some(at) = (0..choices.len()).find(|&at| is_taken(at)) {
                return Err(Fault::new(format!("--field names {} twice; keep one", quote(choices[at].name))));
            }
        }
        Ok(())
    }

    pub fn heading(&self, name: &str) -> Option<Heading> {
        // Two tables may head their ends differently, so that a choice for one leaves the other alone.
        let is_replaced = |heading: &Heading| {
            let role = if heading.role == Role::Disabled { Role::Status } else { heading.role };
            self.choices
                .iter()
                .any(|choice| choice.field.role == role && (choice.name.is_empty() || !is_shared(role)))
        };
        self.chosen(name).or_else(|| Heading::parse(self.kind, name).filter(|heading| !is_replaced(heading)))
    }

    /// The heading of a name that the user has given a field.
    pub fn chosen(&self, name: &str) -> Option<Heading> {
        let choice = self.choices.iter().find(|choice| choice.is_for(name))?;
        Some(choice.field.chosen_for(self.kind, name))
    }

    pub fn is_chosen(&self, role: Role) -> bool {
        self.choices.iter().any(|choice| choice.field.role == role)
    }

    /// Records that `name` has been read.
    pub fn confirm(&self, name: &str, notes: &mut Notes) {
        self.choices.iter().filter(|choice| choice.is_for(name)).for_each(|choice| notes.apply(choice.flag));
    }
}

impl Choice<'_> {
    fn is_for(&self, name: &str) -> bool {
        !self.name.is_empty() && self.name.eq_ignore_ascii_case(name)
    }
}

/// A field belongs to the first kind that is sure of it: "rate" may head a capacity, but is a demand's.
fn meaning(field: &str) -> Option<(Kind, Heading)> {
    let found = || {
        [Kind::Link, Kind::Demand, Kind::Node]
            .into_iter()
            .filter_map(|kind| Some((kind, Heading::parse(kind, field)?)))
    };
    found().find(|found| found.1.is_sure()).or_else(|| found().next())
}

fn is_shared(role: Role) -> bool {
    matches!(role, Role::From | Role::To | Role::Name | Role::Time)
}
