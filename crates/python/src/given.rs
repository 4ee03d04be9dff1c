//! Values that the caller has given by name. A fault says what the value is, and what to give instead.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// How much of a wrong value a fault shows.
const SHOWN_CHARS: usize = 60;

pub type Taken<T> = Result<T, String>;

pub struct Given<'a, 'py> {
    pub name: &'a str,
    pub value: &'a Bound<'py, PyAny>,
}

impl<'py> Given<'_, 'py> {
    pub fn as_a<T: FromPyObjectOwned<'py>>(&self, wanted: &str) -> Taken<T> {
        self.value.extract().map_err(|_| self.refusal(wanted))
    }

    pub fn number(&self) -> Taken<f64> {
        self.as_a("a number")
    }

    /// A float will do, since that is what an array with gaps holds.
    pub fn whole<T: TryFrom<u64>>(&self) -> Taken<T> {
        let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..u64::MAX as f64).contains(number);
        let whole = self.value.extract().ok().or_else(|| Some(self.number().ok().filter(is_whole)? as u64));
        whole.and_then(|whole| T::try_from(whole).ok()).ok_or_else(|| self.refusal("a whole number from 0"))
    }

    pub fn flag(&self) -> Taken<bool> {
        self.as_a("True or False")
    }

    pub fn text(&self) -> Taken<String> {
        self.as_a("a string")
    }

    /// One string stands for a list of one.
    pub fn texts(&self) -> Taken<Vec<String>> {
        let each = || self.value.try_iter()?.map(|item| item?.extract()).collect::<PyResult<_>>();
        self.text().map(|text| vec![text]).or_else(|_| each().map_err(|_| self.refusal("a list of strings")))
    }

    pub fn keyword<T: FromStr<Err: Display>>(&self) -> Taken<T> {
        self.text()?.parse().map_err(|error: T::Err| error.to_string())
    }

    /// `None` for Python's.
    pub fn optional<T>(&self, take: impl FnOnce(&Self) -> Taken<T>) -> Taken<Option<T>> {
        if self.value.is_none() { Ok(None) } else { take(self).map(Some) }
    }

    /// `None` also for infinity.
    pub fn limit<T>(&self, take: impl FnOnce(&Self) -> Taken<T>) -> Taken<Option<T>> {
        if self.number() == Ok(f64::INFINITY) { Ok(None) } else { self.optional(take) }
    }

    pub fn refusal(&self, wanted: &str) -> String {
        let shown = self.value.repr().map(|text| text.to_string()).unwrap_or_default();
        format!("{} is {}; give {wanted}", self.name, String::from_iter(shown.chars().take(SHOWN_CHARS)))
    }

    pub fn unknown(&self) -> String {
        format!("there is no setting {:?}", self.name)
    }
}

/// Applies each of the `keywords` that is not `None` to `settings`.
pub fn apply<'py, T>(
    settings: T,
    keywords: &Bound<'py, PyDict>,
    set: impl Fn(T, &Given<'_, 'py>) -> Taken<T>,
) -> PyResult<T> {
    keywords.iter().filter(|(_, value)| !value.is_none()).try_fold(settings, |settings, (name, value)| {
        set(settings, &Given { name: &name.to_string(), value: &value }).map_err(crate::errors::option)
    })
}
