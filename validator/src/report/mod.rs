//! What the commands return: plain values, which serialise to the JSON that they print.

mod comparison;
mod inspection;
mod measurement;
mod stamping;
mod validation;

use std::fmt;

use serde::Serialize;

pub use crate::subject::Level;
pub use crate::value::Value;
pub use comparison::{Change, Comparison, Difference};
pub use inspection::{
    Breach, Child, Feature, Header, Indicator, Inspection, Laminate, Layer, Product, Rosette,
    StockMaterial, Table, Zone,
};
pub use measurement::{
    Material, MeasuredProperty, MeasuredSolid, MeasuredSubject, Measurement, Substance,
};
pub use stamping::{Action, StampedProperty, Stamping};
pub use validation::{Check, Summary, Validation};

/// The version of the reports' JSON. Fields may be added within a version, but none changes.
pub const FORMAT_VERSION: u32 = 1;

/// The outcome of a check, or of a whole file. A worse status compares greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// The values agree.
    Pass,
    /// They agree only within the wider limit, or under another reading of the practice.
    Warn,
    /// No verdict could be reached.
    Unchecked,
    /// They differ.
    Fail,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Warn => "warn",
            Self::Unchecked => "unchecked",
            Self::Fail => "fail",
        })
    }
}

/// The file that a report is about.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// Its path, as given.
    pub file: String,
    /// The edition that it was read as, such as `ap242e4`.
    pub edition: String,
    /// The same for people, such as `AP242 edition 4`.
    pub edition_title: String,
    /// How many instances it has.
    pub instances: usize,
    /// How many of them could not be parsed.
    pub unreadable_instances: usize,
    /// The recommended practices that its header cites.
    pub practices: Vec<String>,
    /// What was assumed or passed over in reading it, or is amiss beside the checks.
    pub notes: Vec<String>,
}
