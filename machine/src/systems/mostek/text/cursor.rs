//! Reads the tokens of a stored line.

use super::tokens::{is_blank, is_name_byte, quoted_length, run_length};
use super::{Keyword, LAST_LINE};
use crate::number::microsoft::{Fault, Precision, Value, read};
use crate::systems::mostek::error::Error;

/// A keyword or a punctuation mark.
pub trait Token: Copy {
    fn byte(self) -> u8;
}

impl Token for u8 {
    fn byte(self) -> u8 {
        self
    }
}

impl Token for Keyword {
    fn byte(self) -> u8 {
        self.token()
    }
}

/// Always rests on a token or at the end, never on a blank.
#[derive(Clone, Copy, Default)]
pub struct Cursor<'a> {
    rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self {
            rest: &text[run_length(text, is_blank)..],
        }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn advance(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(length.min(self.rest.len()));
        *self = Self::new(rest);
        taken
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest.first().copied()
    }

    pub fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn at_digit(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_digit())
    }

    pub fn at(&self, token: impl Token) -> bool {
        self.peek() == Some(token.byte())
    }

    pub fn eat(&mut self, token: impl Token) -> bool {
        let found = self.at(token);
        self.advance(found.into());
        found
    }

    pub fn expect(&mut self, token: impl Token) -> Result<(), Error> {
        self.eat(token).then_some(()).ok_or(Error::SYNTAX)
    }

    pub fn expect_end(&self) -> Result<(), Error> {
        self.at_end().then_some(()).ok_or(Error::SYNTAX)
    }

    pub fn keyword(&mut self) -> Option<Keyword> {
        let keyword = Keyword::from_token(self.peek()?)?;
        self.advance(1);
        Some(keyword)
    }

    /// A name without its type mark, and the mark if one follows at once.
    pub fn name(&mut self) -> Option<(&'a [u8], Option<u8>)> {
        self.peek().filter(u8::is_ascii_uppercase)?;
        let length = run_length(self.rest, is_name_byte);
        let mark = self
            .rest
            .get(length)
            .copied()
            .filter(|mark| b"%!#$".contains(mark));
        Some((
            &self.advance(length + usize::from(mark.is_some()))[..length],
            mark,
        ))
    }

    pub fn quoted(&mut self) -> Option<&'a [u8]> {
        self.at(b'"').then(|| {
            let inside = &self.advance(quoted_length(self.rest))[1..];
            inside.strip_suffix(b"\"").unwrap_or(inside)
        })
    }

    pub fn number(&mut self) -> Result<Value, Fault> {
        let reading = read(self.rest, Precision::AsWritten);
        self.advance(reading.length);
        reading.value
    }

    pub fn line_number(&mut self) -> Result<u16, Error> {
        let digits = self.advance(run_length(self.rest, |byte| byte.is_ascii_digit()));
        let number = String::from_utf8_lossy(digits).parse().ok();
        number
            .filter(|&number| number <= LAST_LINE)
            .ok_or(Error::SYNTAX)
    }

    pub fn optional_line_number(&mut self) -> Result<Option<u16>, Error> {
        self.at_digit().then(|| self.line_number()).transpose()
    }
}
