//! The values of attributes: borrowed from a store, or owned.

use std::fmt;

use super::{Cell, Record, Run, Store, Tag};

/// An attribute of a record, or an item of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'s> {
    /// `$`: not given.
    Null,
    /// `*`: derived by a subtype.
    Derived,
    /// A number with neither point nor exponent.
    Integer(i64),
    /// Any other number. It is always finite.
    Real(f64),
    /// A string, with its escapes decoded.
    String(&'s str),
    /// The digits between `"`: the count of unused bits, then hexadecimal.
    Binary(&'s str),
    /// The item between the dots, in upper case.
    Enumeration(&'s str),
    /// `#n`, where the file has that instance.
    Reference(Record<'s>),
    /// `#n`, where the file has no such instance.
    Dangling(u64),
    /// `(a, b)`.
    List(Values<'s>),
    /// `LENGTH_MEASURE(2.)`.
    Typed(Typed<'s>),
    /// An edition 3 name for something defined elsewhere, as written: `<uri>`, `@12`, `@PI` or
    /// `#ORIGIN`.
    External(&'s str),
}

/// A list of values.
#[derive(Clone, Copy)]
pub struct Values<'s> {
    pub(super) store: &'s Store,
    pub(super) run: Run,
}

/// A value with the name of its type.
#[derive(Clone, Copy)]
pub struct Typed<'s> {
    store: &'s Store,
    place: u32,
}

/// A [`Value`] that belongs to no store, for editing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum OwnedValue {
    /// See [`Value::Null`].
    Null,
    /// See [`Value::Derived`].
    Derived,
    /// See [`Value::Integer`].
    Integer(i64),
    /// See [`Value::Real`].
    Real(f64),
    /// See [`Value::String`].
    String(String),
    /// See [`Value::Binary`].
    Binary(String),
    /// See [`Value::Enumeration`].
    Enumeration(String),
    /// The id of an instance that the store must have.
    Reference(u64),
    /// The id of an instance that the store need not have.
    Dangling(u64),
    /// See [`Value::List`].
    List(Vec<OwnedValue>),
    /// The name of a type, and a value of it.
    Typed(String, Box<OwnedValue>),
    /// See [`Value::External`].
    External(String),
}

impl<'s> Value<'s> {
    #[inline]
    pub(crate) fn of(store: &'s Store, cell: Cell) -> Self {
        let tape = &store.tape;
        match cell.tag() {
            Tag::Real => Self::Real(cell.as_real()),
            Tag::Reference => Self::Reference(Record {
                store,
                index: cell.payload() as u32,
            }),
            Tag::List => Self::List(Values {
                store,
                run: tape.items_of(cell),
            }),
            Tag::String => Self::String(tape.text_of(cell)),
            Tag::Null => Self::Null,
            Tag::Derived => Self::Derived,
            Tag::Integer => Self::Integer(cell.signed_payload()),
            Tag::WideInteger => Self::Integer(tape.wide_of(cell).cast_signed()),
            Tag::Binary => Self::Binary(tape.text_of(cell)),
            Tag::Enumeration => Self::Enumeration(tape.text_of(cell)),
            Tag::External => Self::External(tape.text_of(cell)),
            Tag::Id => Self::Dangling(cell.payload()),
            Tag::WideId => Self::Dangling(tape.wide_of(cell)),
            Tag::Typed => Self::Typed(Typed {
                store,
                place: cell.payload() as u32,
            }),
        }
    }
}

impl<'s> Values<'s> {
    /// The number of values.
    #[inline]
    pub fn len(self) -> usize {
        self.run.len as usize
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.run.len == 0
    }

    /// The value at a position, from 0, in constant time.
    #[inline]
    pub fn get(self, position: usize) -> Option<Value<'s>> {
        Some(Value::of(self.store, self.cell(position)?))
    }

    /// The values in order.
    #[inline]
    pub fn iter(
        self,
    ) -> impl ExactSizeIterator<Item = Value<'s>> + DoubleEndedIterator + Clone + use<'s> {
        let cells = self.store.tape.cells(self.run);
        cells.iter().map(move |&cell| Value::of(self.store, cell))
    }
}

impl<'s> Typed<'s> {
    /// The type's name, in upper case.
    #[inline]
    pub fn name(self) -> &'s str {
        let tape = &self.store.tape;
        tape.text_of(tape.cell(self.place as usize))
    }

    /// The value inside the brackets.
    #[inline]
    pub fn value(self) -> Value<'s> {
        Value::of(self.store, self.store.tape.cell(self.place as usize + 1))
    }
}

impl Store {
    /// Views cells that belong to no record.
    #[inline]
    pub(crate) fn values(&self, run: Run) -> Values<'_> {
        Values { store: self, run }
    }
}

impl PartialEq for Values<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl PartialEq for Typed<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name() && self.value() == other.value()
    }
}

impl fmt::Debug for Values<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Debug for Typed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.name()).field(&self.value()).finish()
    }
}

impl From<Value<'_>> for OwnedValue {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Derived => Self::Derived,
            Value::Integer(number) => Self::Integer(number),
            Value::Real(number) => Self::Real(number),
            Value::String(text) => Self::String(text.to_owned()),
            Value::Binary(digits) => Self::Binary(digits.to_owned()),
            Value::Enumeration(item) => Self::Enumeration(item.to_owned()),
            Value::Reference(record) => Self::Reference(record.id()),
            Value::Dangling(id) => Self::Dangling(id),
            Value::List(items) => Self::List(items.iter().map(Self::from).collect()),
            Value::Typed(typed) => {
                Self::Typed(typed.name().to_owned(), Box::new(typed.value().into()))
            }
            Value::External(name) => Self::External(name.to_owned()),
        }
    }
}
