//! Aggregates, read one element at a time.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use super::decode::{Decode, Field};
use super::{AccessError, Scope};
use crate::Values;

/// A `LIST`, `SET`, `BAG` or `ARRAY`, in the file's order. It borrows the model and copies nothing.
pub struct List<'m, E, T> {
    field: Field<'m, E>,
    values: Values<'m>,
    element: PhantomData<fn() -> T>,
}

impl<'m, E: Scope, T: Decode<'m, E>> List<'m, E, T> {
    /// The number of elements.
    pub fn len(self) -> usize {
        self.values.len()
    }

    /// Whether there are no elements.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The element at an index, which counts from 0 whatever the EXPRESS bounds are.
    #[inline]
    pub fn get(self, index: usize) -> Option<Result<T, AccessError>> {
        Some(self.field.with(self.values.cell(index)?).get())
    }

    /// The elements, each of which may be at fault on its own.
    pub fn iter(self) -> ListIter<'m, E, T> {
        ListIter {
            list: self,
            indices: 0..self.len(),
        }
    }

    /// All the elements, or the first fault.
    pub fn to_vec(self) -> Result<Vec<T>, AccessError> {
        let mut elements = Vec::with_capacity(self.len());
        for element in self {
            elements.push(element?);
        }
        Ok(elements)
    }
}

impl<'m, E: Scope, T: Decode<'m, E>> Decode<'m, E> for List<'m, E, T> {
    #[inline]
    fn decode(field: Field<'m, E>) -> Result<Self, AccessError> {
        match field.store().list_in(field.cell) {
            Some(values) => Ok(Self {
                field,
                values,
                element: PhantomData,
            }),
            None => Err(field.is_not("a list")),
        }
    }

    fn exhaust(self) -> Result<(), AccessError> {
        self.iter().try_for_each(|element| element?.exhaust())
    }
}

impl<E: Copy, T> Clone for List<'_, E, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: Copy, T> Copy for List<'_, E, T> {}

impl<'m, E: Scope, T: Decode<'m, E> + fmt::Debug> fmt::Debug for List<'m, E, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}

impl<'m, E: Scope, T: Decode<'m, E>> IntoIterator for List<'m, E, T> {
    type Item = Result<T, AccessError>;
    type IntoIter = ListIter<'m, E, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The elements of a [`List`].
pub struct ListIter<'m, E, T> {
    list: List<'m, E, T>,
    indices: Range<usize>,
}

impl<'m, E: Scope, T: Decode<'m, E>> Iterator for ListIter<'m, E, T> {
    type Item = Result<T, AccessError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.list.get(self.indices.next()?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<'m, E: Scope, T: Decode<'m, E>> DoubleEndedIterator for ListIter<'m, E, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.list.get(self.indices.next_back()?)
    }
}

impl<'m, E: Scope, T: Decode<'m, E>> ExactSizeIterator for ListIter<'m, E, T> {}
