//! Columns and attributes that people name and fill in freely: what they mean, and what they hold.

mod glossary;
mod heading;
mod number;
mod policy;
mod reader;
mod record;
mod risks;
mod state;
mod unit_reader;
mod vocabulary;

pub(crate) use glossary::Glossary;
pub(crate) use heading::{Heading, Quirk, words};
pub(crate) use number::{Marks, is_blank, is_infinite, is_nan, starts_as_number};
pub(crate) use policy::{describe_policy, whole};
pub(crate) use reader::FigureReader;
pub(crate) use record::Record;
pub(crate) use risks::RiskList;
pub(crate) use state::{direction, is_direction};
pub(crate) use vocabulary::{FILLERS, Kind, Role};
