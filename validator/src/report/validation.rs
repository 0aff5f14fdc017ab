//! The report of [`validate`](crate::validate).

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Level, Source, Status, Value};

/// The verdict on one file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Validation {
    /// See [`FORMAT_VERSION`](super::FORMAT_VERSION).
    pub format_version: u32,
    /// The file.
    #[serde(flatten)]
    pub source: Source,
    /// The worst of the checks. It is `unchecked` if there are none, and at best `warn` if an
    /// instance is unreadable.
    pub status: Status,
    /// The name of the thresholds.
    pub thresholds: String,
    /// The validation level that was asked for.
    pub vp_level: u8,
    /// How many checks have each status.
    pub summary: Summary,
    /// How many stored properties were left out because they belong to a higher level.
    pub above_level: usize,
    /// How many items are stored of each family that is not recomputed, such as PMI.
    pub out_of_scope: BTreeMap<String, usize>,
    /// One for each stored property, in the order of their items' ids.
    pub checks: Vec<Check>,
}

/// One stored property, held against its computed value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The id of the stored item, or the lowest if there are several. If the item cannot be
    /// reached, the id of the instance that should lead to it.
    pub item: u64,
    /// The kind of subject.
    pub level: Level,
    /// The subject's name.
    pub subject: String,
    /// The subject's instance id.
    pub subject_id: Option<u64>,
    /// The property's name in the practice; if it is not recognised, the name as stored.
    pub property: String,
    /// `composite`, `geometric`, `assembly` or `tessellated`.
    pub practice: Option<&'static str>,
    /// The clause of the practice that defines the property.
    pub clause: Option<&'static str>,
    /// What the sender stored.
    pub stored: Option<Value>,
    /// What the model gives.
    pub computed: Option<Value>,
    /// The unit of both: `mm`, `mm2`, `mm3` or `deg`.
    pub unit: Option<&'static str>,
    /// The estimated error of the computed value, in that unit.
    pub uncertainty: Option<f64>,
    /// How far the two values lie apart.
    pub deviation: Option<f64>,
    /// The largest deviation that passes.
    pub limit: Option<f64>,
    /// Whether deviation and limit are fractions of the computed value, rather than in its unit.
    pub relative: bool,
    /// The outcome.
    pub status: Status,
    /// Why there is no verdict, which other reading agrees, or the likely cause of a failure.
    pub reason: Option<String>,
}

/// Checks, counted by status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How many passed.
    pub pass: usize,
    /// How many got `warn`.
    pub warn: usize,
    /// How many failed.
    pub fail: usize,
    /// How many have no verdict.
    pub unchecked: usize,
}

impl Summary {
    pub(crate) fn of(checks: &[Check]) -> Self {
        let count = |status| checks.iter().filter(|check| check.status == status).count();
        Self {
            pass: count(Status::Pass),
            warn: count(Status::Warn),
            fail: count(Status::Fail),
            unchecked: count(Status::Unchecked),
        }
    }
}
