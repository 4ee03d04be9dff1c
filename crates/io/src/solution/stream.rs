//! Reads a JSON list of any length in the memory of one record.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::limits::MAX_RECORD_BYTES;

/// Why a record is refused.
pub(super) type Taken = Result<(), String>;

/// Fails once it has used up an allowance that each record renews.
pub(super) struct Metered<'a, R> {
    pub text: R,
    pub allowance: &'a Cell<usize>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.text.read(buffer)?;
        self.allowance.set(self.allowance.get().checked_sub(count).ok_or_else(|| {
            let message =
                format!("it is too large: the limit is {} MB for one record", MAX_RECORD_BYTES / 1_000_000);
            io::Error::new(io::ErrorKind::FileTooLarge, message)
        })?);
        Ok(count)
    }
}

/// Hands each record of a list to a function.
pub(super) struct Each<'a, T, F> {
    allowance: &'a Cell<usize>,
    /// What a record may take beyond the usual limit.
    extra_bytes: usize,
    one: One<T, F>,
}

impl<'a, T, F> Each<'a, T, F> {
    pub fn new(allowance: &'a Cell<usize>, take: F) -> Self {
        Self { allowance, extra_bytes: 0, one: One { take, record: PhantomData } }
    }

    pub fn with_extra_bytes(self, extra_bytes: usize) -> Self {
        Self { extra_bytes, ..self }
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Taken> DeserializeSeed<'de> for Each<'_, T, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Taken> Visitor<'de> for Each<'_, T, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut records: A) -> Result<(), A::Error> {
        self.allowance.set(self.allowance.get() + self.extra_bytes);
        while records.next_element_seed(&mut self.one)?.is_some() {
            self.allowance.set(MAX_RECORD_BYTES + self.extra_bytes);
        }
        self.allowance.set(self.allowance.get().min(MAX_RECORD_BYTES));
        Ok(())
    }
}

/// Takes a record before its closing brace is passed, so that a refusal bears the record's own line.
struct One<T, F> {
    take: F,
    record: PhantomData<T>,
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Taken> DeserializeSeed<'de> for &mut One<T, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de, T: Deserialize<'de>, F: FnMut(T) -> Taken> Visitor<'de> for &mut One<T, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<(), A::Error> {
        (self.take)(T::deserialize(MapAccessDeserializer::new(fields))?).map_err(de::Error::custom)
    }
}
