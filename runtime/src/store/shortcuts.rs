//! Reads a cell as the one kind of value that the caller expects.
//!
//! Typed accessors use these. Going through [`Value`](super::Value) would build an enum of 24
//! bytes for each attribute, only to take it apart again.

use super::{Cell, Record, Store, Tag, Values};

impl Cell {
    #[inline]
    pub(crate) fn is_null(self) -> bool {
        self.tag() == Tag::Null
    }
}

impl Values<'_> {
    #[inline]
    pub(crate) fn cell(self, position: usize) -> Option<Cell> {
        (position < self.len()).then(|| self.store.tape.cell(self.run.start as usize + position))
    }
}

impl Store {
    /// The record at an index that was taken from a record of this store.
    #[inline]
    pub(crate) fn known_record(&self, index: u32) -> Record<'_> {
        Record { store: self, index }
    }

    /// The value inside a typed value; any other as it is.
    #[inline]
    pub(crate) fn untagged(&self, cell: Cell) -> Cell {
        match cell.tag() {
            Tag::Typed => self.tape.cell(cell.payload() as usize + 1),
            _ => cell,
        }
    }

    #[inline]
    pub(crate) fn real_in(&self, cell: Cell) -> Option<f64> {
        let cell = self.untagged(cell);
        (cell.tag() == Tag::Real).then(|| cell.as_real())
    }

    #[inline]
    pub(crate) fn record_in(&self, cell: Cell) -> Option<Record<'_>> {
        let index = cell.payload() as u32;
        (cell.tag() == Tag::Reference).then_some(Record { store: self, index })
    }

    /// The text of a cell that has the given tag.
    #[inline]
    pub(crate) fn text_in(&self, cell: Cell, tag: Tag) -> Option<&str> {
        let cell = self.untagged(cell);
        (cell.tag() == tag).then(|| self.tape.text_of(cell))
    }

    #[inline]
    pub(crate) fn list_in(&self, cell: Cell) -> Option<Values<'_>> {
        let cell = self.untagged(cell);
        (cell.tag() == Tag::List).then(|| self.values(self.tape.items_of(cell)))
    }
}
