//! The values of all records, in one array of cells and one pool of text.

use rustc_hash::FxHashMap;

use super::cell::{Cell, LONG, Tag};
use crate::limits;

/// Every list, and every record's attributes, is a run of consecutive cells.
#[derive(Clone, Default)]
pub(crate) struct Tape {
    cells: Vec<Cell>,
    text: String,
    /// Texts whose length does not fit in a cell.
    long_texts: Vec<Box<str>>,
    /// Integers and ids that do not fit in a cell.
    wide: Vec<u64>,
    /// Enumeration items and type names as they were spelt, each stored once in upper case.
    names: FxHashMap<Box<[u8]>, Cell>,
}

/// Consecutive cells of a tape.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    pub(super) start: u32,
    pub(super) len: u32,
}

impl Tape {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// Forgets the cells of a record that could not be finished.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.cells.truncate(len);
    }

    /// Whether places on the tape are about to outgrow 32 bits.
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.cells.len().max(self.text.len()) > limits::ITEMS
    }

    #[inline]
    pub(crate) fn run(&mut self, cells: &[Cell]) -> Run {
        let start = self.cells.len() as u32;
        self.cells.extend_from_slice(cells);
        Run {
            start,
            len: cells.len() as u32,
        }
    }

    #[inline]
    pub(crate) fn list(&mut self, items: &[Cell]) -> Cell {
        if items.len() >= LONG {
            self.cells.push(Cell::new(Tag::Integer, items.len() as u64));
        }
        Cell::spanning(Tag::List, self.run(items).start as usize, items.len())
    }

    pub(crate) fn typed(&mut self, name: &[u8], value: Cell) -> Cell {
        let name = self.name(name);
        Cell::new(Tag::Typed, self.run(&[name, value]).start.into())
    }

    #[inline]
    pub(crate) fn integer(&mut self, number: i64) -> Cell {
        let cell = Cell::new(Tag::Integer, number.cast_unsigned());
        if cell.signed_payload() == number {
            return cell;
        }
        self.widen(Tag::WideInteger, number.cast_unsigned())
    }

    /// A reference that [`Tape::resolve`] has yet to look up.
    #[inline]
    pub(crate) fn id(&mut self, id: u64) -> Cell {
        let cell = Cell::new(Tag::Id, id);
        if cell.payload() == id {
            return cell;
        }
        self.widen(Tag::WideId, id)
    }

    #[cold]
    fn widen(&mut self, tag: Tag, bits: u64) -> Cell {
        self.wide.push(bits);
        Cell::new(tag, self.wide.len() as u64 - 1)
    }

    #[inline]
    pub(crate) fn text(&mut self, tag: Tag, text: &str) -> Cell {
        if text.len() >= LONG {
            self.long_texts.push(text.into());
            return Cell::spanning(tag, self.long_texts.len() - 1, LONG);
        }
        let start = self.text.len();
        self.text.push_str(text);
        Cell::spanning(tag, start, text.len())
    }

    /// An enumeration item, or the name of a type.
    #[inline]
    pub(crate) fn name(&mut self, spelling: &[u8]) -> Cell {
        match self.names.get(spelling) {
            Some(&cell) => cell,
            None => self.new_name(spelling),
        }
    }

    #[cold]
    fn new_name(&mut self, spelling: &[u8]) -> Cell {
        let name = String::from_utf8_lossy(spelling).to_ascii_uppercase();
        let cell = self.text(Tag::Enumeration, &name);
        self.names.insert(spelling.into(), cell);
        cell
    }

    /// Turns ids into record indices, and returns the highest id that names no record.
    pub(super) fn resolve(&mut self, index_of: impl Fn(u64) -> Option<u32>) -> u64 {
        let mut highest_dangling = 0;
        for cell in &mut self.cells {
            let id = match cell.tag() {
                Tag::Id => cell.payload(),
                Tag::WideId => self.wide[cell.payload() as usize],
                _ => continue,
            };
            match index_of(id) {
                Some(index) => *cell = Cell::new(Tag::Reference, index.into()),
                None => highest_dangling = highest_dangling.max(id),
            }
        }
        highest_dangling
    }

    #[inline]
    pub(super) fn cell(&self, place: usize) -> Cell {
        self.cells[place]
    }

    pub(super) fn replace(&mut self, place: usize, cell: Cell) {
        self.cells[place] = cell;
    }

    #[inline]
    pub(super) fn cells(&self, run: Run) -> &[Cell] {
        &self.cells[run.start as usize..][..run.len as usize]
    }

    #[inline]
    pub(super) fn items_of(&self, list: Cell) -> Run {
        let (start, len) = list.span();
        let len = match len {
            LONG => self.cells[start - 1].payload() as u32,
            len => len as u32,
        };
        Run {
            start: start as u32,
            len,
        }
    }

    #[inline]
    pub(super) fn text_of(&self, cell: Cell) -> &str {
        match cell.span() {
            (place, LONG) => &self.long_texts[place],
            (start, len) => &self.text[start..start + len],
        }
    }

    pub(super) fn wide_of(&self, cell: Cell) -> u64 {
        self.wide[cell.payload() as usize]
    }

    /// Calls `visit` with the index of each record that the cell refers to, at any depth.
    #[inline]
    pub(super) fn each_reference(&self, cell: Cell, visit: &mut impl FnMut(usize)) {
        match cell.tag() {
            Tag::Reference => visit(cell.payload() as usize),
            Tag::List | Tag::Typed => self.each_reference_inside(cell, visit),
            _ => {}
        }
    }

    fn each_reference_inside(&self, cell: Cell, visit: &mut impl FnMut(usize)) {
        let inside = match cell.tag() {
            Tag::List => self.items_of(cell),
            _ => Run {
                start: cell.payload() as u32 + 1,
                len: 1,
            },
        };
        for &item in self.cells(inside) {
            self.each_reference(item, visit);
        }
    }
}
