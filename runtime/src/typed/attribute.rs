//! Attributes as values.

use std::fmt;
use std::marker::PhantomData;

/// Names an attribute of the entity `T`, whose new values have the type `V`.
///
/// These are constants on the entity that declares the attribute, such as `Product::NAME`. They
/// serve [`Instance::used_in`](super::Instance::used_in) and [`Editor::set`](super::Editor::set).
pub struct Attribute<T, V> {
    pub(super) number: u16,
    types: PhantomData<fn(V) -> T>,
}

impl<T, V> Attribute<T, V> {
    #[doc(hidden)]
    pub const fn new(number: u16) -> Self {
        Self {
            number,
            types: PhantomData,
        }
    }
}

impl<T, V> Clone for Attribute<T, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, V> Copy for Attribute<T, V> {}

impl<T, V> fmt::Debug for Attribute<T, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Attribute").field(&self.number).finish()
    }
}
