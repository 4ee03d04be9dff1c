//! JSON values that know their line, on top of `serde_json`.
//!
//! A value stays a slice of the file until it is asked for. So no tree is built, and every complaint
//! can name its field and line.

mod python;
mod walk;
pub(crate) mod write;

use std::borrow::Cow;

use serde_json::value::RawValue;

use crate::error::{Fault, Line, Parsed};
use crate::limits::{MAX_DEPTH, MAX_FIELDS, MAX_TAGS};
use crate::lines::Lines;
use crate::text::{nearest, quote};
pub(crate) use python::without_python_figures;

/// A well-formed JSON value.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub source: &'a str,
    lines: &'a Lines<'a>,
}

impl<'a> Value<'a> {
    pub fn parse(text: &'a str, lines: &'a Lines<'a>) -> Parsed<Self> {
        check_depth(text, lines)?;
        let raw: &RawValue = serde_json::from_str(text).map_err(|error| malformed(&error))?;
        Ok(Self { source: raw.get(), lines })
    }

    pub fn line(self) -> Line {
        self.lines.of(self.source)
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::at(self.line(), message)
    }

    pub fn mismatch(self, what: &str, expected: &str) -> Fault {
        let found = match self.source.as_bytes()[0] {
            b'{' => "an object".to_owned(),
            b'[' => "a list".to_owned(),
            b'"' => format!("the text {}", quote(self.source.trim_matches('"'))),
            _ => quote(self.source).replace('"', ""),
        };
        self.fault(format!("{what} must be {expected}, not {found}"))
    }

    pub fn is_number(self) -> bool {
        self.source.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub fn number(self, what: &str) -> Parsed<f64> {
        let number = self.source.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.mismatch(what, "a finite number"))
    }

    /// `3` or `3.0`.
    pub fn whole(self, what: &str) -> Parsed<u32> {
        let number = self.source.parse::<f64>().ok();
        let whole = number.map(|number| number as u32).filter(|&whole| Some(f64::from(whole)) == number);
        whole.ok_or_else(|| self.mismatch(what, "a whole number such as 4"))
    }

    /// A list of names.
    pub fn words(self, what: &str) -> Parsed<Vec<String>> {
        if !self.source.starts_with('[') {
            return Err(self.mismatch(what, "a list such as [\"satellite\"]"));
        }
        let mut words = Vec::new();
        self.for_each_item(what, |word| {
            if words.len() == MAX_TAGS {
                return Err(word.fault(format!("{what} passes the limit of {MAX_TAGS} words")));
            }
            word.name("a tag").map(|word| words.push(word.into_owned()))
        })?;
        Ok(words)
    }

    pub fn boolean(self, what: &str) -> Parsed<bool> {
        self.source.parse().map_err(|_| self.mismatch(what, "true or false"))
    }

    pub fn string(self, what: &str) -> Parsed<Cow<'a, str>> {
        match self.source.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            _ => serde_json::from_str(self.source).map(Cow::Owned).map_err(|_| self.mismatch(what, "text")),
        }
    }

    /// Text, or a number as it is written.
    pub fn name(self, what: &str) -> Parsed<Cow<'a, str>> {
        if self.is_number() { Ok(self.source.into()) } else { self.string(what) }
    }

    /// The keys and values of a list such as `[["name", "core"]]`.
    pub fn pairs(self) -> Option<Vec<(Cow<'a, str>, Value<'a>)>> {
        let mut parts = Vec::new();
        let walked = self.for_each_item("", |pair| {
            let start = parts.len();
            pair.for_each_item("", |part| {
                parts.push(part);
                if parts.len() > 2 * MAX_FIELDS { Err(Fault::new("")) } else { Ok(()) }
            })?;
            if parts.len() == start + 2 { Ok(()) } else { Err(Fault::new("")) }
        });
        walked.ok()?;
        parts.chunks(2).map(|pair| Some((pair[0].string("").ok()?, pair[1]))).collect()
    }

    pub fn object(self, what: &'static str) -> Parsed<Object<'a>> {
        let mut fields: Vec<(Cow<'a, str>, Value<'a>)> = Vec::with_capacity(8);
        self.for_each_entry(what, |key, value| {
            if fields.iter().any(|field| field.0 == key) {
                return Err(value.fault(format!("{} is given twice in {what}; remove one", quote(&key))));
            }
            if fields.len() == MAX_FIELDS {
                return Err(
                    value.fault(format!("{what} has more than {MAX_FIELDS} fields, which is the limit"))
                );
            }
            fields.push((key, value));
            Ok(())
        })?;
        Ok(Object { whole: self, what, fields })
    }
}

/// A JSON object with no repeated key.
pub(crate) struct Object<'a> {
    pub whole: Value<'a>,
    what: &'static str,
    pub fields: Vec<(Cow<'a, str>, Value<'a>)>,
}

impl<'a> Object<'a> {
    /// A field that is null counts as absent.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.fields
            .iter()
            .find(|field| field.0 == key)
            .map(|field| field.1)
            .filter(|value| value.source != "null")
    }

    pub fn require(&self, key: &str) -> Parsed<Value<'a>> {
        self.get(key).ok_or_else(|| self.whole.fault(format!("{} has no \"{key}\"; add it", self.what)))
    }

    /// The field read by `read`, which is given its key for complaints.
    pub fn optional<T>(&self, key: &str, read: impl Fn(Value<'a>, &str) -> Parsed<T>) -> Parsed<Option<T>> {
        self.get(key).map(|value| read(value, key)).transpose()
    }

    pub fn required<T>(&self, key: &str, read: impl Fn(Value<'a>, &str) -> Parsed<T>) -> Parsed<T> {
        read(self.require(key)?, key)
    }

    /// Refuses any other field. `synonyms` pairs other words with the field that they would mean.
    pub fn allow_only(&self, known: &[&str], synonyms: &[(&str, &str)]) -> Parsed {
        let Some((key, value)) = self.fields.iter().find(|field| !known.contains(&field.0.as_ref())) else {
            return Ok(());
        };
        let synonym =
            synonyms.iter().find(|pair| pair.0.eq_ignore_ascii_case(key) && known.contains(&pair.1));
        let advice = match synonym.map(|pair| pair.1).or_else(|| nearest(key, known.iter().copied())) {
            Some(meant) => format!("did you mean \"{meant}\"?"),
            None => format!("its fields are: {}", known.join(", ")),
        };
        Err(value.fault(format!("unknown field {} in {}; {advice}", quote(key), self.what)))
    }
}

/// A `serde_json` error, with its line where ours stand.
pub(crate) fn malformed(error: &serde_json::Error) -> Fault {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |split| split.0);
    let message = match error.classify() {
        serde_json::error::Category::Eof => "the JSON ends too soon; was the file cut short?".to_owned(),
        serde_json::error::Category::Syntax => format!(
            "invalid JSON at column {}: {cause} (JSON has no comments, NaN, single quotes or trailing commas)",
            error.column()
        ),
        _ => cause.to_owned(),
    };
    match Line::try_from(error.line()) {
        Ok(line) if line > 0 => Fault::at(line, message),
        _ => Fault::new(message),
    }
}

pub(crate) fn check_version(version: f64, newest: u32) -> Result<(), String> {
    if version.fract() != 0.0 || version < 1.0 {
        Err(format!("there is no version {version}; write {newest}"))
    } else if version > f64::from(newest) {
        Err(format!(
            "the file has version {version}, and this release reads up to {newest}; upgrade Flowbound"
        ))
    } else {
        Ok(())
    }
}

/// `serde_json` limits the depth of what it builds, but not of what it skips.
fn check_depth(text: &str, lines: &Lines<'_>) -> Parsed {
    let (mut depth, mut in_string) = (0_usize, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match (in_string, byte) {
            (_, b'"') => in_string = !in_string,
            (true, b'\\') => drop(bytes.next()),
            // No string spans lines, so one lost quote does not turn the rest inside out.
            (true, b'\n') => in_string = false,
            (false, b'[' | b'{') if depth == MAX_DEPTH => return Err(Fault::too_deep(lines.at(offset))),
            (false, b'[' | b'{') => depth += 1,
            (false, b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
