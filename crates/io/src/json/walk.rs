//! Visits a list's items or an object's entries without collecting them.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer as _;
use serde::de::{Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::Value;
use crate::error::Parsed;

impl<'a> Value<'a> {
    pub fn for_each_item(self, what: &str, mut visit: impl FnMut(Value<'a>) -> Parsed) -> Parsed {
        if !self.source.starts_with('[') {
            return Err(self.mismatch(what, "a list"));
        }
        self.walk(|_, item| visit(item))
    }

    pub fn for_each_entry(
        self,
        what: &str,
        mut visit: impl FnMut(Cow<'a, str>, Value<'a>) -> Parsed,
    ) -> Parsed {
        if !self.source.starts_with('{') {
            return Err(self.mismatch(what, "an object"));
        }
        self.walk(|key, value| visit(key.string("a key")?, value))
    }

    /// Gives `visit` each key and value. An item of a list is its own key.
    fn walk(self, mut visit: impl FnMut(Value<'a>, Value<'a>) -> Parsed) -> Parsed {
        let mut outcome = Ok(());
        let part = |raw: &'a RawValue| Value { source: raw.get(), ..self };
        let walker = Walker(|key, value| {
            outcome = visit(part(key), part(value));
            outcome.is_ok()
        });
        let walked = serde_json::Deserializer::from_str(self.source).deserialize_any(walker);
        outcome?;
        walked.map_err(|error| self.fault(format!("invalid JSON: {error}")))
    }
}

/// Stops where its function returns false.
struct Walker<F>(F);

impl<'a, F: FnMut(&'a RawValue, &'a RawValue) -> bool> Visitor<'a> for Walker<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            if !self.0(item, item) {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut entries: A) -> Result<(), A::Error> {
        while let Some((key, value)) = entries.next_entry()? {
            if !self.0(key, value) {
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
