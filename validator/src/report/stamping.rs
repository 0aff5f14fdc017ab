//! The report of [`stamp`](crate::stamp).

use std::fmt;

use serde::Serialize;

use super::{Level, Source, Status, Value};

/// What was written into the copy of a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stamping {
    /// See [`FORMAT_VERSION`](super::FORMAT_VERSION).
    pub format_version: u32,
    /// The original.
    #[serde(flatten)]
    pub source: Source,
    /// The path of the copy.
    pub output: String,
    /// `unchecked` if a property could not be computed or there are none; `warn` if an instance is
    /// unreadable; or else `pass`.
    pub status: Status,
    /// The validation level that was asked for.
    pub vp_level: u8,
    /// Each property that was stored before, is stored now, or could not be computed.
    pub properties: Vec<StampedProperty>,
}

/// What became of one property.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StampedProperty {
    /// The kind of subject.
    pub level: Level,
    /// The subject's name.
    pub subject: String,
    /// The subject's instance id.
    pub subject_id: Option<u64>,
    /// The property's name in the practice; if it is not recognised, the name as stored.
    pub property: String,
    /// What was done.
    pub action: Action,
    /// The value in the original.
    pub before: Option<Value>,
    /// The value in the copy.
    pub after: Option<Value>,
    /// The unit of both: `mm`, `mm2`, `mm3` or `deg`.
    pub unit: Option<&'static str>,
    /// Why it was removed, kept or skipped.
    pub reason: Option<String>,
}

/// What stamping did about a property. One that needs more attention compares greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// The stored value was right.
    Unchanged,
    /// It was not stored before.
    Added,
    /// The stored value passed the industry thresholds, and is now exact.
    Refreshed,
    /// The stored value did not pass them, or could not be read.
    Replaced,
    /// It was stored, but the subject has no such thing, or its sampling points lie elsewhere.
    Removed,
    /// It cannot be computed, and is not stored.
    Skipped,
    /// It cannot be computed, so the stored value stays, unverified.
    Kept,
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unchanged => "unchanged",
            Self::Added => "added",
            Self::Refreshed => "refreshed",
            Self::Replaced => "replaced",
            Self::Removed => "removed",
            Self::Skipped => "skipped",
            Self::Kept => "kept",
        })
    }
}
