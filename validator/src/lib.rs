//! Proves that a STEP file still holds the part that its sender exported, by recomputing the
//! validation properties that the CAx-IF recommended practices have the sender store.
//!
//! ```
//! use stepwright::{Document, ValidateOptions, report::Status};
//!
//! # let path = std::env::temp_dir().join(format!("stepwright-doc-{}.stp", std::process::id()));
//! # std::fs::write(&path, "ISO-10303-21; HEADER;
//! #     FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF')); ENDSEC; DATA;
//! #     #1=PRODUCT('panel','','',()); #2=PRODUCT_DEFINITION_FORMATION('','',#1);
//! #     #3=PRODUCT_DEFINITION('','',#2,$); #4=PLY_LAMINATE_TABLE('skin','',#2,$);
//! #     #5=PROPERTY_DEFINITION('composite validation property',$,#3);
//! #     #6=INTEGER_REPRESENTATION_ITEM('number of tables',2.); #7=REPRESENTATION('',(#6),$);
//! #     #8=PROPERTY_DEFINITION_REPRESENTATION(#5,#7); ENDSEC; END-ISO-10303-21;")?;
//! // The sender counted two laminate tables, and one arrived.
//! let document = Document::open(&path)?;
//! let report = stepwright::validate(&document, &ValidateOptions::default());
//! assert_eq!(report.status, Status::Fail);
//! for check in report.checks.iter().filter(|check| check.status != Status::Pass) {
//!     println!("{} of {}: {:?}, not {:?}", check.property, check.subject, check.computed, check.stored);
//! }
//! # std::fs::remove_file(path)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`inspect`], [`measure`], [`compare`] and [`stamp`] work on a [`Document`] likewise. Each
//! returns a plain struct from [`report`], which serialises to the JSON that the command prints.

mod catalogue;
mod compare;
mod composite;
pub mod conformance;
mod context;
mod document;
mod explain;
mod fault;
mod geometric;
mod inspect;
mod judge;
mod layup;
mod material;
mod measure;
mod names;
mod product;
pub mod report;
mod shape;
mod stamp;
mod stored;
mod subject;
mod thresholds;
mod units;
mod validate;
mod value;

pub use compare::{CompareOptions, compare};
pub use document::{Document, OpenOptions};
pub use inspect::{InspectOptions, inspect};
pub use measure::measure;
pub use stamp::{StampError, StampOptions, stamp};
pub use stepwright_runtime::{Encoding, OpenError};
pub use thresholds::{Thresholds, ThresholdsError};
pub use validate::{ValidateOptions, validate};
