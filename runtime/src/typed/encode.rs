//! Turns the fields of a new instance into values of the store.

use super::{Binary, Choice, Logical, Ref};
use crate::OwnedValue;

/// A type that an attribute can be written from in the scope `E`.
pub trait Encode<E> {
    fn encode(self) -> OwnedValue;
}

pub fn enumeration(item: &str) -> OwnedValue {
    OwnedValue::Enumeration(item.to_owned())
}

impl<E> Encode<E> for f64 {
    fn encode(self) -> OwnedValue {
        OwnedValue::Real(self)
    }
}

impl<E> Encode<E> for i64 {
    fn encode(self) -> OwnedValue {
        OwnedValue::Integer(self)
    }
}

impl<E> Encode<E> for String {
    fn encode(self) -> OwnedValue {
        OwnedValue::String(self)
    }
}

impl<E> Encode<E> for Binary {
    fn encode(self) -> OwnedValue {
        OwnedValue::Binary(self.0)
    }
}

impl<E> Encode<E> for bool {
    fn encode(self) -> OwnedValue {
        enumeration(if self { "T" } else { "F" })
    }
}

impl<E> Encode<E> for Logical {
    fn encode(self) -> OwnedValue {
        enumeration(match self {
            Self::True => "T",
            Self::False => "F",
            Self::Unknown => "U",
        })
    }
}

impl<E, T> Encode<E> for Ref<T> {
    fn encode(self) -> OwnedValue {
        OwnedValue::Reference(self.id())
    }
}

impl<E, S> Encode<E> for Choice<S, E> {
    fn encode(self) -> OwnedValue {
        self.value
    }
}

impl<E, T: Encode<E>> Encode<E> for Option<T> {
    fn encode(self) -> OwnedValue {
        self.map_or(OwnedValue::Null, T::encode)
    }
}

impl<E, T: Encode<E>> Encode<E> for Vec<T> {
    fn encode(self) -> OwnedValue {
        OwnedValue::List(self.into_iter().map(T::encode).collect())
    }
}

impl<E> Encode<E> for OwnedValue {
    fn encode(self) -> OwnedValue {
        self
    }
}
