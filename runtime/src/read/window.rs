//! The part of the input that is in memory.

use std::io::Read;

use super::extent::{self, Extent};
use super::{Position, ReadError, diagnosis, tokens};
use crate::limits;

/// Small enough to stay in the processor's cache between being read and being parsed.
const BLOCK: usize = 1 << 17;

/// A view of the input that slides on by whole statements, and grows to hold the longest.
pub(super) struct Window<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    start: usize,
    is_all: bool,
    /// The line at `start`.
    line: u64,
    /// How many bytes of the buffer's first line came before the buffer.
    indent: u64,
}

impl<'a> Window<'a> {
    pub(super) fn new(source: &'a mut dyn Read) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            start: 0,
            is_all: false,
            line: 1,
            indent: 0,
        }
    }

    /// The bytes that have been read and not yet passed. Every place counts from their start.
    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    #[inline]
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// Moves on by `len` bytes, in which the caller has counted `lines` line ends.
    #[inline]
    pub(super) fn pass_counted(&mut self, len: usize, lines: u64) {
        self.start += len;
        self.line += lines;
    }

    pub(super) fn pass(&mut self, len: usize) {
        self.pass_counted(len, tokens::count_lines(&self.bytes()[..len]));
    }

    pub(super) fn line_at(&self, at: usize) -> u64 {
        self.line + tokens::count_lines(&self.bytes()[..at])
    }

    pub(super) fn position(&self, at: usize) -> Position {
        Position {
            line: self.line_at(at),
            column: self.bytes_in_line(self.start + at) + 1,
        }
    }

    fn bytes_in_line(&self, end: usize) -> u64 {
        match memchr::memrchr2(b'\n', b'\r', &self.buffer[..end]) {
            Some(line_end) => (end - line_end - 1) as u64,
            None => self.indent + end as u64,
        }
    }

    /// Reads on, at least doubling what is held. Says whether there may be anything new to see.
    pub(super) fn extend(&mut self) -> Result<bool, ReadError> {
        if self.is_all {
            return Ok(false);
        }
        self.indent = self.bytes_in_line(self.start);
        self.buffer.drain(..self.start);
        self.start = 0;
        let held = self.buffer.len();
        let wanted = held
            .max(BLOCK)
            .min(limits::STATEMENT_BYTES.saturating_sub(held));
        if wanted == 0 {
            let position = self.position(tokens::next_token(self.bytes(), 0));
            let (subject, limit) = ("bytes in one statement", limits::STATEMENT_BYTES);
            return Err(ReadError::Limit {
                position,
                subject,
                limit,
            });
        }
        self.buffer.reserve_exact(wanted);
        let read = self
            .source
            .take(wanted as u64)
            .read_to_end(&mut self.buffer)?;
        self.is_all = read < wanted;
        Ok(true)
    }

    /// Reads on until the next token and some bytes after it are held, and gives its place.
    pub(super) fn next_token(&mut self) -> Result<usize, ReadError> {
        const LOOKAHEAD: usize = 1024;
        loop {
            let at = tokens::next_token(self.bytes(), 0);
            let in_comment = tokens::after(self.bytes(), at, "/*").is_some();
            if (!in_comment && at + LOOKAHEAD <= self.bytes().len()) || !self.extend()? {
                return Ok(at);
            }
        }
    }

    /// Reads on until the next statement is held, and gives its start and extent.
    pub(super) fn next_statement(&mut self) -> Result<(usize, Extent), ReadError> {
        loop {
            let start = self.next_token()?;
            if let Some(extent) = extent::find(self.bytes(), start, self.is_all) {
                return Ok((start, extent));
            }
            if !self.extend()? {
                return Err(self.cut_off(start));
            }
        }
    }

    pub(super) fn cut_off(&self, start: usize) -> ReadError {
        let detail = match self.bytes()[start..].trim_ascii_end() {
            [] | [0, ..] => "it ends before END-ISO-10303-21;".to_owned(),
            [b'/', b'*', ..] => "it ends inside this comment".to_owned(),
            rest => format!("it ends inside `{}`", diagnosis::excerpt(rest)),
        };
        ReadError::CutOff {
            position: self.position(start),
            detail,
        }
    }
}
