//! Reads, stores and writes ISO 10303-21 (STEP) files.
//!
//! A [`Store`] holds the instances of one file and knows no schema. A fault in one instance
//! spoils that [`Record`] alone.
//!
//! ```
//! use stepwright_runtime::{OwnedValue, Store, Value};
//!
//! let mut store = Store::from_bytes(
//!     b"ISO-10303-21; HEADER; FILE_SCHEMA(('DEMO')); ENDSEC; DATA;
//!       #1=CARTESIAN_POINT('origin',(0.,0.,0.));
//!       #2=VERTEX_POINT('',#1);
//!       ENDSEC; END-ISO-10303-21;",
//! )?;
//! let point = store.get(1).ok_or("no #1")?;
//! assert!(matches!(point.values().get(0), Some(Value::String("origin"))));
//! let users: Vec<_> = point.users().map(|(user, _)| user.id()).collect();
//! assert_eq!(users, [2]);
//!
//! store.set(point.index(), 0, OwnedValue::String("it's moved".into()))?;
//! let mut text = Vec::new();
//! store.write(&mut text)?;
//! assert!(String::from_utf8(text)?.contains("#1=CARTESIAN_POINT('it''s moved',(0.,0.,0.));"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod limits;
mod read;
mod store;
mod typed;
mod write;

pub use read::{Encoding, Note, Position, ReadError, ReadOptions, UnknownEncoding};
pub use store::{
    EditError, Fault, Form, Header, OwnedValue, Part, Record, Store, Typed, Value, Values,
};
#[doc(hidden)]
pub use typed::generated;
pub use typed::{
    AccessError, Attribute, Binary, BuildError, Choice, Complex, Disagreement, Edition, Editor,
    Entity, In, Instance, IsA, List, ListIter, Logical, Member, Model, New, OpenError, Problem,
    Ref, Scope,
};
pub use write::{WriteError, write_atomically};
