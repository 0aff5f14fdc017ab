//! What the caller can tell the reader.

use std::fmt;
use std::str::FromStr;

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The encoding of raw text in strings. A byte-order mark overrides it. By default, a string
    /// that is not UTF-8 is read as Windows-1252, with a [note](crate::Store::notes).
    pub encoding: Option<Encoding>,
}

impl ReadOptions {
    /// Sets [`ReadOptions::encoding`].
    #[must_use]
    pub fn with_encoding(mut self, encoding: impl Into<Option<Encoding>>) -> Self {
        self.encoding = encoding.into();
        self
    }
}

/// A character encoding, parsed from a name such as `shift-jis`, `gbk` or `cp1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

/// A name that stands for no [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "`{0}` is not a supported encoding; try utf-8, windows-1252, cp1251, shift-jis, gbk, big5 or euc-kr"
)]
pub struct UnknownEncoding(String);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, UnknownEncoding> {
        let lower = name.trim().to_ascii_lowercase();
        // The Windows code page numbers that the WHATWG labels lack.
        let label = match lower.as_str() {
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "cp874" => "windows-874",
            "latin-1" => "latin1",
            label => label,
        };
        let is_utf16 = |set| set == encoding_rs::UTF_16LE || set == encoding_rs::UTF_16BE;
        encoding_rs::Encoding::for_label(label.as_bytes())
            .filter(|&set| set.is_ascii_compatible() || is_utf16(set))
            // UTF-16 is recognised from the content, and reaches the strings as UTF-8.
            .map(|set| Self(set.output_encoding()))
            .ok_or_else(|| UnknownEncoding(name.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}
