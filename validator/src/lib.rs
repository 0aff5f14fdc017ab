//! Proves that a STEP file still holds the part that its sender exported, by recomputing the
//! validation properties that the CAx-IF recommended practices have the sender store.

mod catalogue;
pub mod conformance;
mod context;
mod document;
mod explain;
mod fault;
mod geometric;
mod judge;
mod material;
mod measure;
mod names;
mod product;
pub mod report;
mod shape;
mod stored;
mod subject;
mod thresholds;
mod units;
mod validate;
mod value;

pub use document::{Document, OpenOptions};
pub use measure::measure;
pub use stepwright_runtime::{Encoding, OpenError};
pub use thresholds::{Thresholds, ThresholdsError};
pub use validate::{ValidateOptions, validate};
