//! Parses, resolves and compares EXPRESS schemas, and generates typed Rust from them.
//!
//! A [`Source`] parses into a [`syntax::SyntaxTree`]; one or more trees resolve into a [`Schema`].
//!
//! ```
//! use stepwright_codegen::{Schema, Source};
//!
//! let schema = Schema::from_source(Source::new(
//!     "shapes.exp",
//!     "SCHEMA shapes;
//!        ENTITY item; name : STRING; END_ENTITY;
//!        ENTITY circle SUBTYPE OF (item); radius : REAL; END_ENTITY;
//!      END_SCHEMA;",
//! ))?;
//! let circle = schema.entity_named("circle").expect("declared above");
//! let order: Vec<_> = circle.layout.iter().map(|slot| slot.name.as_str()).collect();
//! assert_eq!(order, ["name", "radius"]);
//! # Ok::<(), stepwright_codegen::Error>(())
//! ```

#[cfg(feature = "emit")]
mod config;
pub mod diff;
#[cfg(feature = "emit")]
mod edition;
#[cfg(feature = "emit")]
mod emit;
mod error;
#[cfg(feature = "emit")]
mod merge;
pub mod model;
mod parse;
mod resolve;
mod schema;
mod source;
pub mod syntax;
#[cfg(feature = "unpack")]
mod unpack;

#[cfg(feature = "emit")]
pub use config::{Config, GenerateError};
#[cfg(feature = "emit")]
pub use edition::Edition;
pub use error::{Diagnostic, Error};
pub use schema::Schema;
pub use source::{Source, Span};
