//! Diagrams and edge names as text, in the Wolfram Language's InputForm.
//!
//! This reader serves Rust programs, which have no interpreter. `kasteleyn-physics` reads values,
//! and tests one reader against the other.

use super::{Blocks, Diagram, EdgeName, Index};
use crate::{Error, ErrorKind, Result};
use itertools::Itertools;
use std::fmt;
use std::str::FromStr;

const MAX_NESTING: usize = 32;

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn read_all<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut reader = Self { text, rest: text.trim_start_matches('\u{feff}').trim_start() };
        let value = read(&mut reader)?;
        if reader.rest.is_empty() { Ok(value) } else { Err(reader.expected("the end of the text")) }
    }

    fn expected(&self, what: &str) -> Error {
        let position = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        Error::new(ErrorKind::MalformedDiagram, format!("expected {what} at character {position}"))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, mark: char) -> bool {
        self.rest.starts_with(mark) && !self.take(mark.len_utf8()).is_empty()
    }

    fn items<T>(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![];
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(',') {
                return Err(self.expected(&format!("a comma or {close}")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.eat('{') { self.items('}', item) } else { Err(self.expected("{")) }
    }

    fn name(&mut self, depth: usize) -> Result<EdgeName> {
        if depth > MAX_NESTING || !self.rest.starts_with(|c: char| c.is_alphabetic() || c == '$') {
            return Err(self.expected("an edge such as X[1, 2]"));
        }
        let head = self.take_while(|c| c.is_alphanumeric() || "$`".contains(c));
        if !self.eat('[') {
            return Ok(EdgeName::symbol(head));
        }
        Ok(EdgeName::indexed(head, self.items(']', |reader| reader.index(depth))?))
    }

    fn index(&mut self, depth: usize) -> Result<Index> {
        if self.rest.starts_with('"') {
            return self.string();
        }
        if !self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            return self.name(depth + 1).map(Index::Name);
        }
        let number = self.take_while(|c| c.is_ascii_digit() || "-./*^".contains(c));
        Ok(number.parse().map_or_else(|_| Index::Number(number.into()), Index::Integer))
    }

    fn string(&mut self) -> Result<Index> {
        let (mut content, mut characters) = (String::new(), self.rest.char_indices().skip(1));
        while let Some((offset, character)) = characters.next() {
            match character {
                '"' => {
                    self.take(offset + 1);
                    return Ok(Index::String(content.into()));
                }
                '\\' => content.extend(characters.next().map(|(_, escaped)| escaped)),
                _ => content.push(character),
            }
        }
        Err(self.expected("a string with its closing quote"))
    }

    fn entry(&mut self) -> Result<Vec<EdgeName>> {
        if self.eat('0') {
            return Ok(vec![]);
        }
        let mut edges = vec![self.name(0)?];
        while self.eat('+') {
            edges.push(self.name(0)?);
        }
        Ok(edges)
    }
}

impl FromStr for EdgeName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::read_all(text, |reader| reader.name(0))
    }
}

impl FromStr for Blocks {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let blocks = Reader::read_all(text, |r| r.list(|r| r.list(|r| r.list(Reader::entry))))?;
        Self::new(blocks.try_into().map_err(|blocks: Vec<_>| {
            Error::new(
                ErrorKind::MalformedDiagram,
                format!("a diagram has 4 blocks, not {}", blocks.len()),
            )
            .with_hint("write {topleft, topright, bottomleft, bottomright}")
        })?)
    }
}

impl FromStr for Diagram {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_blocks(&text.parse()?)
    }
}

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<T>(items: &[T], item: impl Fn(&T) -> String) -> String {
            format!("{{{}}}", items.iter().map(item).join(", "))
        }
        let entry = |edges: &Vec<usize>| match edges.as_slice() {
            [] => "0".to_owned(),
            edges => edges.iter().map(|&edge| self.name(edge)).join(" + "),
        };
        f.write_str(&list(&self.block_matrices(), |rows| list(rows, |row| list(row, entry))))
    }
}

impl fmt::Debug for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
