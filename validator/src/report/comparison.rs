//! The report of [`compare`](crate::compare).

use std::fmt;

use serde::Serialize;

use super::{Level, Source, Status, Value};

/// How two files differ.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// See [`FORMAT_VERSION`](super::FORMAT_VERSION).
    pub format_version: u32,
    /// The file that is compared from.
    pub first: Source,
    /// The file that is compared to.
    pub second: Source,
    /// `pass` if they hold the same, or else the worst of the differences. It is `unchecked` if
    /// there was nothing to compare, and at best `warn` if an instance is unreadable.
    pub status: Status,
    /// The name of the thresholds.
    pub thresholds: String,
    /// How many parts, tables, sequences, plies and other things were found in both.
    pub matched: usize,
    /// How many of their values were held against each other.
    pub compared: usize,
    /// What differs, and what could not be compared.
    pub differences: Vec<Difference>,
}

/// One thing that is not the same in both files.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The name of the part that it is in.
    pub part: String,
    /// The kind of thing.
    pub level: Level,
    /// Its name.
    pub subject: String,
    /// Its instance id in the first file.
    pub first_id: Option<u64>,
    /// Its instance id in the second file.
    pub second_id: Option<u64>,
    /// What happened to it.
    pub change: Change,
    /// What about it differs, such as `angle`; nothing if it was added or dropped whole.
    pub aspect: Option<String>,
    /// The value in the first file.
    pub first: Option<Value>,
    /// The value in the second file.
    pub second: Option<Value>,
    /// The unit of deviation and limit, and of both values unless they are directions.
    pub unit: Option<&'static str>,
    /// How far the two lie apart.
    pub deviation: Option<f64>,
    /// The largest deviation that counts as the same.
    pub limit: Option<f64>,
    /// Whether deviation and limit are fractions of the first value, rather than in the unit.
    pub relative: bool,
    /// `fail`; `warn` within the wider limit; `unchecked` if there is no verdict.
    pub status: Status,
    /// Why there is no verdict.
    pub reason: Option<String>,
}

/// What happened to a thing between the first file and the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Change {
    /// Only the second has it.
    Added,
    /// Only the first has it.
    Dropped,
    /// Another table, sequence or ply holds it.
    Moved,
    /// What it holds is in another order.
    Reordered,
    /// One of its values differs.
    Changed,
    /// One of its values could not be compared.
    Unchecked,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Added => "added",
            Self::Dropped => "dropped",
            Self::Moved => "moved",
            Self::Reordered => "reordered",
            Self::Changed => "changed",
            Self::Unchecked => "unchecked",
        })
    }
}
