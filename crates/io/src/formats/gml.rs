//! GML: keys and values, where a value is a word, a string or a list in brackets.

use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Fault, Line, Parsed};
use crate::fields::{FigureReader, Headings, Kind, Record};
use crate::limits::MAX_DEPTH;
use crate::lines::Lines;
use crate::text::quote;
use crate::xml::unescape;
use crate::{Direction, ReadOptions};

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let figures = FigureReader::new(options);
    // Edges may come before their nodes and before `directed`, so they have a pass of their own.
    let direction = for_each(text, Kind::Node, &["id"], |record, [id]| {
        let mut node = DraftNode::new(record.line, id);
        figures.describe_node(record, &mut node, &mut draft.notes)?;
        draft.add_node(node).map(drop)
    })?;
    for_each(text, Kind::Link, &["source", "target"], |record, ends| {
        let [from, to] = ends.map(|end| draft.known_node(record.line, end));
        let mut link = DraftLink::new(record.line, from?, to?, Some(direction));
        figures.describe_link(record, &mut link, &mut draft.notes)?;
        draft.add_link(link)
    })
    .map(drop)
}

/// Visits every node or every edge with the values of its `required` keys. Returns the graph's direction.
fn for_each<const N: usize>(
    text: &str,
    kind: Kind,
    required: &[&str; N],
    mut visit: impl FnMut(&Record<'_>, [&str; N]) -> Parsed,
) -> Parsed<Direction> {
    let wanted = if kind == Kind::Node { "node" } else { "edge" };
    let mut entries = Entries { rest: text, lines: Lines::new(text), path: Vec::new() };
    let (mut headings, mut direction, mut graphs) = (Headings::new(kind), Direction::TwoWay, 0);
    let (mut record, mut values) = (Record::new(1), [None; N]);
    while let Some(entry) = entries.next()? {
        match (entries.path.as_slice(), entry) {
            (["graph"], Entry::Open(line)) if graphs > 0 => {
                return Err(Fault::at(line, "a second graph starts here; save each in a file of its own"));
            }
            (["graph"], Entry::Open(_)) => graphs += 1,
            (["graph"], Entry::Value("directed", flag)) if !matches!(flag, "0" | "false" | "False") => {
                direction = Direction::OneWay;
            }
            (&["graph", list], Entry::Open(line)) if list == wanted => {
                (record, values) = (Record::new(line), [None; N])
            }
            (&["graph", list], Entry::Value(key, value)) if list == wanted => {
                if let Some(index) = required.iter().position(|&name| name == key) {
                    if values[index].replace(value).is_some() {
                        return Err(Fault::at(
                            record.line,
                            format!("the {wanted} has {key} twice; remove one"),
                        ));
                    }
                } else if let Some(heading) = headings.parse(key) {
                    record.offer(heading, unescape(value))?;
                }
            }
            (["graph"], Entry::Close(list)) if list == wanted => {
                if let Some(index) = values.iter().position(Option::is_none) {
                    return Err(Fault::at(
                        record.line,
                        format!("the {wanted} has no {}; add it", required[index]),
                    ));
                }
                visit(&record, values.map(Option::unwrap_or_default))?;
            }
            _ => {}
        }
    }
    Ok(direction)
}

enum Entry<'a> {
    /// A list has been added to the path.
    Open(Line),
    Value(&'a str, &'a str),
    /// This list has been taken off the path.
    Close(&'a str),
}

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    String(&'a str),
}

struct Entries<'a> {
    rest: &'a str,
    lines: Lines<'a>,
    /// The keys of the open lists.
    path: Vec<&'a str>,
}

impl<'a> Entries<'a> {
    fn next(&mut self) -> Parsed<Option<Entry<'a>>> {
        let key = match self.token()? {
            None if self.path.is_empty() => return Ok(None),
            None => return Err(self.fault("the file ends before its last ]; was it cut short?")),
            Some(Token::Close) => {
                let list = self.path.pop().ok_or_else(|| self.fault("this ] closes nothing; remove it"))?;
                return Ok(Some(Entry::Close(list)));
            }
            Some(Token::Word(key)) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Some(_) => return Err(self.fault("a value has no key; is a quote missing before it?")),
        };
        match self.token()? {
            Some(Token::Word(value) | Token::String(value)) => Ok(Some(Entry::Value(key, value))),
            Some(Token::Open) if self.path.len() == MAX_DEPTH => Err(Fault::too_deep(self.lines.of(key))),
            Some(Token::Open) => {
                self.path.push(key);
                Ok(Some(Entry::Open(self.lines.of(key))))
            }
            _ => Err(Fault::at(self.lines.of(key), format!("{} has no value; add one", quote(key)))),
        }
    }

    fn token(&mut self) -> Parsed<Option<Token<'a>>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        let (token, length) = match self.rest.as_bytes().first() {
            None => return Ok(None),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                let end = self.rest[1..]
                    .find('"')
                    .ok_or_else(|| self.fault("a string is never closed; add its \""))?;
                (Token::String(&self.rest[1..=end]), end + 2)
            }
            Some(_) => {
                let end = self.rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'));
                let word = &self.rest[..end.unwrap_or(self.rest.len())];
                (Token::Word(word), word.len())
            }
        };
        self.rest = &self.rest[length..];
        Ok(Some(token))
    }

    fn fault(&self, message: &str) -> Fault {
        Fault::at(self.lines.of(self.rest), message)
    }
}
