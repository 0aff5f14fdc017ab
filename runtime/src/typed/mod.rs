//! Typed access to a [`Store`](crate::Store), for types made by `stepwright-codegen`.
//!
//! All behaviour lives here. Generated code is static tables, and thin wrappers over [`Instance`].

mod attribute;
mod binding;
#[allow(missing_docs, reason = "mostly for generated code")]
mod decode;
#[allow(missing_docs, reason = "mostly for generated code")]
mod draft;
mod edition;
mod editor;
#[allow(missing_docs, reason = "mostly for generated code")]
mod encode;
mod error;
mod instance;
mod list;
mod macros;
mod marker;
mod model;
mod reference;
#[allow(missing_docs, reason = "mostly for generated code")]
mod tables;

pub use attribute::Attribute;
pub use decode::{Binary, Logical};
pub use draft::{Complex, New};
pub use edition::{Disagreement, Edition};
pub use editor::Editor;
pub use error::{AccessError, BuildError, OpenError, Problem};
pub use instance::Instance;
pub use list::{List, ListIter};
pub use marker::{Entity, In, IsA, Member, Scope};
pub use model::Model;
pub use reference::{Choice, Ref};

/// What generated code calls. It changes with the generator, and is not for use by hand.
#[doc(hidden)]
pub mod generated {
    pub use super::decode::{Decode, Field, Selected, exhaust, read, read_one_of, require};
    pub use super::draft::Draft;
    pub use super::encode::{Encode, enumeration};
    pub use super::tables::{Declaration, EntityTable, Schema, SelectTable};
    pub use super::{
        Attribute, Binary, Choice, Edition, Entity, In, Instance, IsA, List, Logical, Member, New,
        Ref, Scope,
    };
    pub use crate::{__select as select, __view as view, OwnedValue, Value};
    pub use core::convert::Infallible;
    pub use core::fmt::{Debug, Formatter, Result as Formatted};
    pub use core::marker::PhantomData;
    pub use core::ops::Deref;

    pub type Result<T> = core::result::Result<T, super::AccessError>;
}
