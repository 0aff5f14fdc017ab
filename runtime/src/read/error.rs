//! What the reader refuses, and what it only remarks on.

use std::{fmt, io};

use super::Encoding;
use crate::Fault;

/// A place in the unpacked text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line, from 1.
    pub line: u64,
    /// The byte within the line, from 1.
    pub column: u64,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// Why a file was refused as a whole. The message does not name the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file could not be opened or read.
    #[error(transparent)]
    Io(io::Error),
    /// There is nothing but blanks and comments.
    #[error("the file is empty")]
    Empty,
    /// The file does not start with `ISO-10303-21;`.
    #[error("not a STEP Part 21 file: {0}")]
    NotStep(String),
    /// A gzip or zip container is damaged, too large when unpacked, or holds no single STEP file.
    #[error("{0}")]
    Container(String),
    /// The file ends before `END-ISO-10303-21;`.
    #[error("{position}: the file is cut off: {detail}")]
    CutOff {
        /// Where the unfinished statement starts.
        position: Position,
        /// What was being read.
        detail: String,
    },
    /// Something is wrong that belongs to no one instance.
    #[error(transparent)]
    Syntax(Fault),
    /// Two instances have the same id, so references to it are ambiguous.
    #[error("line {line}: #{id} is defined twice, first on line {first_line}")]
    DuplicateId {
        /// The id.
        id: u64,
        /// The line of the first definition.
        first_line: u32,
        /// The line of the second.
        line: u32,
    },
    /// The file uses the abbreviations of entity names that Part 21 allows.
    #[error(
        "line {line}: the file uses short entity names ({short} for {long}), which are not \
         supported; export it again with long names"
    )]
    ShortNames {
        /// The line of an instance with a short name.
        line: u32,
        /// That name.
        short: &'static str,
        /// What it stands for.
        long: &'static str,
    },
    /// The file is beyond one of the reader's limits.
    #[error("{position}: beyond the limit of {limit} {subject}")]
    Limit {
        /// Where the limit was passed.
        position: Position,
        /// What there is too much of.
        subject: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
}

/// Unpacking happens behind `io::Read`, so its refusals arrive wrapped.
impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// Something that the reader assumed or passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// Some strings are not UTF-8, and no encoding was named.
    AssumedEncoding {
        /// The line of the first statement with such a string.
        line: u64,
    },
    /// Some strings are not in the encoding that was named or marked.
    WrongEncoding {
        /// The line of the first statement with such a string.
        line: u64,
        /// The encoding.
        encoding: Encoding,
    },
    /// An entity of the header could not be read.
    HeaderFault(Fault),
    /// Text that is not STEP follows the end of the content.
    TrailingText(Position),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AssumedEncoding { line } => {
                write!(
                    f,
                    "text that is not UTF-8 (first on line {line}) was read as Windows-1252"
                )
            }
            Self::WrongEncoding { line, encoding } => {
                write!(
                    f,
                    "bytes that are not {encoding} (first on line {line}) were replaced"
                )
            }
            Self::HeaderFault(fault) => write!(f, "part of the header was skipped: {fault}"),
            Self::TrailingText(position) => {
                write!(
                    f,
                    "{position}: the text after END-ISO-10303-21; was ignored"
                )
            }
        }
    }
}
