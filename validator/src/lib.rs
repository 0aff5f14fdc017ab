//! Proves that a STEP file still holds the part that its sender exported, by recomputing the
//! validation properties that the CAx-IF recommended practices have the sender store.

mod catalogue;
pub mod conformance;
mod context;
mod document;
mod explain;
mod fault;
mod judge;
mod names;
pub mod report;
mod stored;
mod subject;
mod thresholds;
mod units;
mod validate;
mod value;

pub use document::{Document, OpenOptions};
pub use stepwright_runtime::{Encoding, OpenError};
pub use thresholds::{Thresholds, ThresholdsError};
pub use validate::{ValidateOptions, validate};
