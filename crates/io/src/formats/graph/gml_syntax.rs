//! GML's syntax: keys and values, where a value is a word, a string or a list in brackets.

use crate::error::{Fault, Line, Parsed};
use crate::limits::MAX_DEPTH;
use crate::lines::Lines;
use crate::text::quote;

pub(super) enum Entry<'a> {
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

pub(super) struct Entries<'a> {
    rest: &'a str,
    pub lines: Lines<'a>,
    /// The keys of the open lists.
    pub path: Vec<&'a str>,
}

impl<'a> Entries<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, lines: Lines::new(text), path: Vec::new() }
    }

    pub fn next(&mut self) -> Parsed<Option<Entry<'a>>> {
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
