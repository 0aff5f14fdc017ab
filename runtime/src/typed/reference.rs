//! Typed references and SELECT values, for building instances.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::encode::Encode;
use super::marker::Name;
use super::{Entity, IsA, Member};
use crate::OwnedValue;

/// The id of an instance of `T`. Unlike a view it does not borrow the model, so it can be held
/// while editing.
pub struct Ref<T> {
    id: u64,
    // Contravariant, so that a `Ref<Product>` with an elided lifetime fits any field.
    entity: PhantomData<fn(T)>,
}

impl Ref<()> {
    /// A reference to the instance behind a view.
    pub fn to<'m, V: Entity<'m>>(view: V) -> Ref<Name<'m, V>> {
        Ref::new(view.unwrap().id())
    }
}

impl<T> Ref<T> {
    pub(super) fn new(id: u64) -> Self {
        Self {
            id,
            entity: PhantomData,
        }
    }

    /// The number after `#` in the file.
    pub fn id(self) -> u64 {
        self.id
    }

    /// The same reference, as one to a supertype.
    pub fn upcast<U>(self) -> Ref<U>
    where
        T: IsA<U>,
    {
        Ref::new(self.id)
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<T> Eq for Ref<T> {}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<T> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.id)
    }
}

/// A new value for the SELECT `S`, legal in the scope `E`.
///
/// An entity member comes from [`Choice::of`]. Any other member comes from the function of its
/// name on the SELECT, as in `MeasureValue::length_measure(2.5)`.
pub struct Choice<S, E> {
    pub(super) value: OwnedValue,
    select: PhantomData<fn(S) -> E>,
}

impl<S, E> Choice<S, E> {
    /// Chooses an instance of one of the SELECT's entities.
    pub fn of<T>(reference: Ref<T>) -> Self
    where
        S: Member<T, E>,
    {
        Self::new(OwnedValue::Reference(reference.id))
    }

    #[doc(hidden)]
    pub fn typed(keyword: &str, value: impl Encode<E>) -> Self {
        Self::new(OwnedValue::Typed(
            keyword.to_owned(),
            Box::new(value.encode()),
        ))
    }

    fn new(value: OwnedValue) -> Self {
        Self {
            value,
            select: PhantomData,
        }
    }
}

impl<S, E> Clone for Choice<S, E> {
    fn clone(&self) -> Self {
        Self::new(self.value.clone())
    }
}

impl<S, E> fmt::Debug for Choice<S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
