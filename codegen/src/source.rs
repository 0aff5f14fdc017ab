//! EXPRESS text, however it was saved, and places in it.

use std::io::{self, Read};
use std::path::Path;

use crate::syntax::SyntaxTree;
use crate::{Diagnostic, Error};

/// The longest source, in bytes. The largest published schema has 2.5 million.
pub(crate) const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A range of bytes in [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end,
        }
    }
}

/// A named EXPRESS text, with its line ends made `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// Takes text from memory. `name` stands for the file in messages.
    pub fn new(name: impl Into<String>, text: impl AsRef<str>) -> Self {
        let text = text.as_ref().trim_start_matches('\u{feff}');
        let text = text.trim_end_matches(|c: char| c.is_whitespace() || c.is_control());
        Self {
            name: name.into(),
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
        }
    }

    /// Decodes UTF-8 or UTF-16. A byte that is not UTF-8 is read as Latin-1.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Self {
        let text = match bytes {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, ..] => from_utf16(bytes, u16::from_be_bytes),
            _ => from_utf8_or_latin1(bytes),
        };
        Self::new(name, text)
    }

    /// Reads a file, decoding it as [`Source::from_bytes`] does.
    ///
    /// With the `unpack` feature, the file may be packed with gzip or zip.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match read_file(path) {
            Ok(bytes) => Ok(Self::from_bytes(path.display().to_string(), &bytes)),
            Err(cause) => Err(Error::Read {
                path: path.to_owned(),
                cause,
            }),
        }
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of `span`, or nothing if the span is not of this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.start..span.end).unwrap_or_default()
    }

    /// The name of the first schema, as written, found without parsing.
    pub fn schema_name(&self) -> Option<&str> {
        let mut words = crate::parse::tokens::tokens(&self.text).filter(|it| !it.is_remark());
        words
            .next()
            .filter(|it| it.text.eq_ignore_ascii_case("schema"))?;
        Some(words.next()?.text)
    }

    /// Parses the text, stopping at the first syntax error.
    pub fn parse(self) -> Result<SyntaxTree, Error> {
        crate::parse::parse(self)
    }

    /// A message that points at `span`.
    pub fn diagnostic(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        let (head, tail) = self.text.split_at_checked(span.start).unwrap_or_default();
        let line = head.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let before = head.rsplit('\n').next().unwrap_or_default();
        let rest = tail.lines().next().unwrap_or_default();
        let width = self.slice(span).chars().take_while(|&c| c != '\n').count();
        Diagnostic::new(message.into(), &self.name, line, (before, rest), width)
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let bytes = read_limited(std::fs::File::open(path)?)?;
    #[cfg(feature = "unpack")]
    let bytes = crate::unpack::unpack(bytes)?;
    Ok(bytes)
}

pub(crate) fn read_limited(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input
        .take(MAX_SOURCE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(io::Error::other(format!(
            "a schema may have at most {limit} MiB"
        )));
    }
    Ok(bytes)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units)
        .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn from_utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}
