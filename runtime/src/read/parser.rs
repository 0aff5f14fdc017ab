//! Parses one statement onto the tape.
//!
//! For speed this expects no line end inside a name or a number, and stops at one as at any other
//! error. The caller then takes the line ends out of that statement and tries again.

use std::ops::Range;

use super::strings::Decoder;
use super::tokens;
use crate::limits;
use crate::store::{Cell, Forms, Run, Tag, Tape};

/// Why parsing stopped. The parser's place says where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Id,
    Equals,
    EntityName,
    Opening,
    Value,
    Separator,
    Closing,
    Semicolon,
    OpenString,
    NotFinite,
    HugeId,
    TooDeep,
}

/// Buffers that are reused from one statement to the next.
pub(super) struct Scratch {
    pub(super) strings: Decoder,
    /// The values of the lists that are still open.
    stack: Vec<Cell>,
    /// The name and arity of each partial entity of a complex instance.
    parts: Vec<(Range<usize>, usize)>,
}

impl Scratch {
    pub(super) fn new(strings: Decoder) -> Self {
        Self {
            strings,
            stack: Vec::new(),
            parts: Vec::new(),
        }
    }
}

pub(super) struct Parser<'a> {
    bytes: &'a [u8],
    pub(super) at: usize,
    /// The line ends passed so far.
    pub(super) lines: u64,
    tape: &'a mut Tape,
    scratch: &'a mut Scratch,
    complex: bool,
}

impl<'a> Parser<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], tape: &'a mut Tape, scratch: &'a mut Scratch) -> Self {
        scratch.stack.clear();
        scratch.parts.clear();
        Self {
            bytes,
            at: 0,
            lines: 0,
            tape,
            scratch,
            complex: false,
        }
    }

    /// `#12`
    #[inline]
    pub(super) fn instance_name(&mut self) -> Result<u64, Stop> {
        if self.token() != b'#' || !self.byte(self.at + 1).is_ascii_digit() {
            return Err(Stop::Id);
        }
        self.id()
    }

    /// `= NAME(...);` or `= (A(...) B(...));`, giving the form and the attributes.
    #[inline]
    pub(super) fn instance(&mut self, forms: &mut Forms) -> Result<(u32, Run), Stop> {
        self.expect(b'=', Stop::Equals)?;
        self.complex = self.eat(b'(');
        self.part()?;
        while self.complex && !self.eat(b')') {
            self.part()?;
        }
        let values = self.finish()?;
        let form = match self.scratch.parts.as_slice() {
            [(name, arity)] if !self.complex => forms.simple(&self.bytes[name.clone()], *arity),
            parts => {
                let parts = parts
                    .iter()
                    .map(|(name, arity)| (&self.bytes[name.clone()], *arity));
                forms.number(true, parts)
            }
        };
        Ok((form, values))
    }

    /// The form of an instance that did not parse: the names up to the error, with no attributes.
    pub(super) fn broken_form(&self, forms: &mut Forms) -> u32 {
        let names = self
            .scratch
            .parts
            .iter()
            .map(|(name, _)| (&self.bytes[name.clone()], 0));
        forms.number(self.complex, names)
    }

    /// `NAME(...);`
    pub(super) fn header_entity(&mut self) -> Result<Run, Stop> {
        self.part()?;
        self.finish()
    }

    #[inline]
    fn finish(&mut self) -> Result<Run, Stop> {
        self.expect(b';', Stop::Semicolon)?;
        Ok(self.tape.run(&self.scratch.stack))
    }

    #[inline]
    fn part(&mut self) -> Result<(), Stop> {
        self.token();
        let name = self.keyword().ok_or(Stop::EntityName)?;
        self.expect(b'(', Stop::Opening)?;
        let before = self.scratch.stack.len();
        let outcome = self.items(0);
        self.scratch
            .parts
            .push((name, self.scratch.stack.len() - before));
        outcome
    }

    /// Pushes the values up to the closing bracket onto the stack.
    fn items(&mut self, depth: usize) -> Result<(), Stop> {
        if self.eat(b')') {
            return Ok(());
        }
        loop {
            let value = self.value(depth)?;
            self.scratch.stack.push(value);
            match self.token() {
                b',' => self.at += 1,
                b')' => break,
                _ => return Err(Stop::Separator),
            }
        }
        self.at += 1;
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, depth: usize) -> Result<Cell, Stop> {
        match self.token() {
            b'#' if self.byte(self.at + 1).is_ascii_digit() => {
                let id = self.id()?;
                Ok(self.tape.id(id))
            }
            b'0'..=b'9' | b'-' | b'+' => self.number(),
            b'\'' => self.string(),
            b'(' => self.list(depth),
            b'.' if self.byte(self.at + 1).is_ascii_digit() => self.real(),
            b'.' => self.enumeration(),
            b'$' => Ok(self.took(1, Cell::NULL)),
            b'*' => Ok(self.took(1, Cell::DERIVED)),
            b'"' => self.binary(),
            b'#' | b'@' | b'<' => self.external(),
            _ => self.typed(depth),
        }
    }

    #[inline]
    fn list(&mut self, depth: usize) -> Result<Cell, Stop> {
        if depth >= limits::NESTING {
            return Err(Stop::TooDeep);
        }
        self.at += 1;
        let before = self.scratch.stack.len();
        self.items(depth + 1)?;
        let list = self.tape.list(&self.scratch.stack[before..]);
        self.scratch.stack.truncate(before);
        Ok(list)
    }

    #[inline(never)]
    fn typed(&mut self, depth: usize) -> Result<Cell, Stop> {
        if depth >= limits::NESTING {
            return Err(Stop::TooDeep);
        }
        let name = self.keyword().ok_or(Stop::Value)?;
        if !self.eat(b'(') {
            self.at = name.start;
            return Err(Stop::Value);
        }
        let value = self.value(depth + 1)?;
        self.expect(b')', Stop::Closing)?;
        Ok(self.tape.typed(&self.bytes[name], value))
    }

    /// The value of the digits from `start`, which is right for up to 19 of them, and their end.
    #[inline(always)]
    fn digits(&self, start: usize) -> (u64, usize) {
        let (mut number, mut end) = (0u64, start);
        while let digit @ 0..=9 = self.byte(end).wrapping_sub(b'0') {
            number = number.wrapping_mul(10).wrapping_add(digit.into());
            end += 1;
        }
        (number, end)
    }

    #[inline(always)]
    fn id(&mut self) -> Result<u64, Stop> {
        let start = self.at + 1;
        let (mut id, end) = self.digits(start);
        if end - start > 19 {
            id = parse(&self.bytes[start..end]).ok_or(Stop::HugeId)?;
        }
        self.at = end;
        Ok(id)
    }

    #[inline(always)]
    fn number(&mut self) -> Result<Cell, Stop> {
        let sign = self.byte(self.at);
        let start = self.at + usize::from(!sign.is_ascii_digit());
        let (magnitude, end) = self.digits(start);
        let number = match end - start {
            _ if matches!(self.byte(end), b'.' | b'E' | b'e') => None,
            1..=18 if sign == b'-' => Some(-magnitude.cast_signed()),
            1..=18 => Some(magnitude.cast_signed()),
            _ => parse(&self.bytes[self.at..end]),
        };
        let Some(number) = number else {
            return self.real();
        };
        self.at = end;
        Ok(self.tape.integer(number))
    }

    #[inline]
    fn real(&mut self) -> Result<Cell, Stop> {
        let (number, len) = fast_float2::parse_partial(self.rest()).map_err(|_| Stop::Value)?;
        let cell = Cell::real(number).ok_or(Stop::NotFinite)?;
        Ok(self.took(len, cell))
    }

    #[inline]
    fn string(&mut self) -> Result<Cell, Stop> {
        if let [_, b'\'', b',' | b')', ..] = self.rest() {
            return Ok(self.took(2, Cell::EMPTY_STRING));
        }
        let start = self.at + 1;
        let end = tokens::closing_apostrophe(self.bytes, start).ok_or(Stop::OpenString)?;
        let raw = &self.bytes[start..end];
        self.at = end + 1;
        let is_plain = |&byte: &u8| matches!(byte, b' '..=b'~') && byte != b'\\' && byte != b'\'';
        let text = match raw.iter().all(is_plain).then(|| str::from_utf8(raw)) {
            Some(Ok(text)) => text,
            _ => {
                self.lines += tokens::count_lines(raw);
                self.scratch.strings.decode(raw)
            }
        };
        Ok(self.tape.text(Tag::String, text))
    }

    #[inline]
    fn enumeration(&mut self) -> Result<Cell, Stop> {
        let rest = &self.rest()[1..];
        let len = tokens::name_len(rest);
        if len == 0 || rest.get(len) != Some(&b'.') {
            return Err(Stop::Value);
        }
        let cell = self.tape.name(&rest[..len]);
        Ok(self.took(len + 2, cell))
    }

    #[cold]
    fn binary(&mut self) -> Result<Cell, Stop> {
        let rest = &self.rest()[1..];
        let digits = &rest[..tokens::name_len(rest)];
        if rest.get(digits.len()) != Some(&b'"') || !tokens::is_binary(digits) {
            return Err(Stop::Value);
        }
        let text = String::from_utf8_lossy(digits).to_ascii_uppercase();
        let cell = self.tape.text(Tag::Binary, &text);
        Ok(self.took(digits.len() + 2, cell))
    }

    #[cold]
    fn external(&mut self) -> Result<Cell, Stop> {
        let rest = self.rest();
        let len = tokens::external_len(rest).ok_or(Stop::Value)?;
        let cell = self
            .tape
            .text(Tag::External, &String::from_utf8_lossy(&rest[..len]));
        Ok(self.took(len, cell))
    }

    #[inline]
    fn keyword(&mut self) -> Option<Range<usize>> {
        let start = self.at;
        self.at += tokens::keyword_len(self.rest());
        (self.at > start).then_some(start..self.at)
    }

    #[inline(always)]
    fn took(&mut self, len: usize, cell: Cell) -> Cell {
        self.at += len;
        cell
    }

    #[inline(always)]
    fn expect(&mut self, sign: u8, otherwise: Stop) -> Result<(), Stop> {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(otherwise)
        }
    }

    #[inline(always)]
    fn eat(&mut self, sign: u8) -> bool {
        let found = self.token() == sign;
        self.at += usize::from(found);
        found
    }

    /// Moves to the next token and gives its first byte, or 0 at the end.
    #[inline(always)]
    pub(super) fn token(&mut self) -> u8 {
        match self.byte(self.at) {
            0..=b' ' | b'/' | b'\\' | 0xC2 => self.token_after_gap(),
            byte => byte,
        }
    }

    #[inline]
    fn token_after_gap(&mut self) -> u8 {
        loop {
            match self.byte(self.at) {
                b' ' => {}
                b'\n' => self.lines += 1,
                b'\r' => self.lines += u64::from(self.byte(self.at + 1) != b'\n'),
                0..b' ' | b'/' | b'\\' | 0xC2 => return self.token_after_comments(),
                byte => return byte,
            }
            self.at += 1;
        }
    }

    #[cold]
    fn token_after_comments(&mut self) -> u8 {
        let next = tokens::next_token(self.bytes, self.at);
        self.lines += tokens::count_lines(&self.bytes[self.at..next]);
        self.at = next;
        self.byte(next)
    }

    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }
}

#[cold]
fn parse<T: std::str::FromStr>(digits: &[u8]) -> Option<T> {
    str::from_utf8(digits).ok()?.parse().ok()
}
