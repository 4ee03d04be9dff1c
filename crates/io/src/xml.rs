//! Streams the elements of an XML text. No entity that a file defines is ever expanded.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::error::{Fault, Line, Parsed};
use crate::limits::{MAX_DEPTH, MAX_FIELDS, MAX_VALUE_BYTES};
use crate::lines::Lines;
use crate::text::quote;

/// An open element. Names have no namespace prefix.
pub(crate) struct Element {
    pub name: String,
    pub line: Line,
    pub attributes: Vec<(String, String)>,
    /// Where its text starts, behind that of the elements round it.
    text_start: usize,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| attribute.1.as_str())
    }

    pub fn require(&self, name: &str) -> Parsed<&str> {
        self.attribute(name)
            .ok_or_else(|| Fault::at(self.line, format!("<{}> has no {name}; add it", self.name)))
    }

    fn new(tag: &BytesStart<'_>, line: Line, text_start: usize) -> Parsed<Self> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| Fault::at(line, format!("invalid XML: {error}")))?;
            if attributes.len() == MAX_FIELDS || attribute.value.len() > MAX_VALUE_BYTES {
                let limits = format!("{MAX_FIELDS} attributes, or {MAX_VALUE_BYTES} bytes in one");
                return Err(Fault::at(line, format!("an element passes the limit of {limits}")));
            }
            attributes.push((attribute.key.0.to_owned(), unescape(&attribute.value).into_owned()));
        }
        Ok(Self { name: tag.local_name().into_inner().to_owned(), line, attributes, text_start })
    }
}

/// What happens to the last element of a path from the root.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Open,
    /// With its own text, trimmed and without that of its children.
    Close(&'a str),
}

pub(crate) fn walk(text: &str, mut visit: impl FnMut(&[Element], Step<'_>) -> Parsed) -> Parsed {
    let (mut reader, lines) = (Reader::from_str(text), Lines::new(text));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut path, mut content) = (Vec::<Element>::new(), String::new());
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            Fault::at(lines.at(reader.error_position() as usize), format!("invalid XML: {error}"))
        })?;
        let source = text.get(start..reader.buffer_position() as usize).unwrap_or_default();
        let text_start = path.last().map_or(0, |open| open.text_start);
        match event {
            Event::Start(_) if path.len() == MAX_DEPTH => return Err(Fault::too_deep(lines.at(start))),
            Event::Start(tag) => {
                path.push(Element::new(&tag, lines.at(start), content.len())?);
                visit(&path, Step::Open)?;
            }
            Event::End(_) => {
                visit(&path, Step::Close(content[text_start..].trim()))?;
                content.truncate(text_start);
                path.pop();
            }
            // Indentation would pile up in the outer elements.
            Event::Text(_) if content.len() == text_start && source.trim().is_empty() => {}
            Event::Text(_) | Event::GeneralRef(_) => content.push_str(&unescape(source)),
            Event::CData(data) => content.push_str(&data.into_inner()),
            Event::Eof => break,
            _ => {}
        }
    }
    path.last().map_or(Ok(()), |open| {
        Err(Fault::at(open.line, format!("{} is never closed; was the file cut short?", quote(&open.name))))
    })
}

/// The name of the first element.
pub(crate) fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().into_inner().to_owned()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// The entities of U+00C0 to U+00FF, in order, which GML uses for accented letters.
const LATIN_ENTITIES: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
    Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute \
    THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc \
    iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
/// As long as `#x10FFFF;` and a little more: a bare `&` must not start a search of the whole text.
const ENTITY_BYTES: usize = 12;

/// Replaces entities, and leaves an `&` that starts none.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    let Some((start, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = start.to_owned();
    for part in rest.split('&') {
        let end = part.bytes().take(ENTITY_BYTES).position(|byte| byte == b';');
        let (c, rest) =
            end.and_then(|end| Some((entity(&part[..end])?, &part[end + 1..]))).unwrap_or(('&', part));
        plain.push(c);
        plain.push_str(rest);
    }
    plain.into()
}

fn entity(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some('\u{a0}'),
        _ => match (name.strip_prefix("#x"), name.strip_prefix('#')) {
            (Some(hex), _) => char::from_u32(u32::from_str_radix(hex, 16).ok()?),
            (_, Some(decimal)) => char::from_u32(decimal.parse().ok()?),
            _ => LATIN_ENTITIES.split(' ').zip('\u{c0}'..).find(|entry| entry.0 == name).map(|entry| entry.1),
        },
    }
}
