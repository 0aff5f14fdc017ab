//! The instances of one file.
//!
//! The indices held in cells, slots and the directory are made here and nowhere else, which is
//! why they are used without checks.

mod cell;
mod edit;
mod form;
mod header;
mod ids;
mod record;
mod shortcuts;
mod tape;
mod users;
mod value;

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use cell::{Cell, Tag};
pub use edit::EditError;
pub(crate) use form::Forms;
pub use form::{Form, Part};
pub use header::Header;
pub(crate) use header::HeaderEntity;
pub(crate) use ids::Duplicate;
pub(crate) use record::Broken;
pub use record::{Fault, Record};
pub(crate) use tape::{Run, Tape};
pub use value::{OwnedValue, Typed, Value, Values};

use crate::{Note, ReadOptions, limits};

/// The header and instances of a Part 21 file, whatever its schema.
#[derive(Clone, Default)]
pub struct Store {
    pub(crate) header: Header,
    pub(crate) notes: Vec<Note>,
    pub(crate) sections: Sections,
    pub(crate) tape: Tape,
    pub(crate) forms: Forms,
    pub(crate) origin: Origin,
    slots: Vec<Slot>,
    ids: Vec<u64>,
    lines: Vec<u32>,
    broken: FxHashMap<u32, Broken>,
    directory: ids::Directory,
    users: OnceLock<users::Users>,
    removed: usize,
    /// The highest id that is defined or mentioned. A new record must not answer to a dangling one.
    highest_id: u64,
}

/// What every read of a record needs, side by side.
#[derive(Clone, Copy)]
struct Slot {
    start: u32,
    len: u16,
    form: u16,
}

/// The form of a removed record.
const REMOVED: u16 = u16::MAX;

/// What a file holds beside its header and instances, kept for writing.
#[derive(Clone, Default)]
pub(crate) struct Sections {
    /// The statements of the ANCHOR and REFERENCE sections, less their line ends.
    pub(crate) links: Vec<Box<[u8]>>,
    /// The ids that those statements mention.
    pub(crate) linked_ids: FxHashSet<u64>,
    /// The statement that opens each DATA section, and the index of its first record.
    pub(crate) data: Vec<(Box<[u8]>, u32)>,
    /// The SIGNATURE sections.
    pub(crate) signatures: Box<[u8]>,
}

/// How the store differs from the file that it was read from.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub(crate) options: ReadOptions,
    pub(crate) header: Header,
    /// Records from this index on were inserted.
    pub(crate) records: u32,
    pub(crate) changed: FxHashSet<u32>,
}

impl Store {
    /// A store with no instances.
    pub fn new(header: Header) -> Self {
        Self {
            header,
            ..Self::default()
        }
    }

    /// What the file says about itself.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The header, for editing.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    /// What the reader assumed or passed over, which the user should be told.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The number of instances, broken ones included.
    pub fn len(&self) -> usize {
        self.slots.len() - self.removed
    }

    /// Whether there are no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The instances in file order, then those inserted.
    #[inline]
    pub fn records(&self) -> impl DoubleEndedIterator<Item = Record<'_>> + Clone {
        (0..self.next_index()).filter_map(|index| self.at(index))
    }

    /// The instances that could not be read, in file order.
    pub fn broken_records(&self) -> impl Iterator<Item = Record<'_>> {
        let mut indices: Vec<u32> = self.broken.keys().copied().collect();
        indices.sort_unstable();
        indices.into_iter().filter_map(|index| self.at(index))
    }

    /// The instance `#id`.
    #[inline]
    pub fn get(&self, id: u64) -> Option<Record<'_>> {
        self.at(self.directory.find(&self.ids, id)?)
    }

    /// The instance with the given [index](Record::index), unless it was removed.
    #[inline]
    pub fn at(&self, index: u32) -> Option<Record<'_>> {
        let slot = self.slots.get(index as usize)?;
        (slot.form != REMOVED).then_some(Record { store: self, index })
    }

    /// Every shape of record that the store has held. Editing only ever appends to this.
    #[inline]
    pub fn forms(&self) -> &[Form] {
        self.forms.list()
    }

    #[inline]
    pub(crate) fn next_index(&self) -> u32 {
        self.slots.len() as u32
    }

    /// The id that a record has, or had before it was removed.
    pub(crate) fn id_at(&self, index: u32) -> Option<u64> {
        self.ids.get(index as usize).copied()
    }

    /// The limit that one more record of this form and size would break: its subject and size.
    #[inline]
    pub(crate) fn limit_broken_by(&self, form: u32, values: Run) -> Option<(&'static str, usize)> {
        if values.len as usize > limits::ATTRIBUTES {
            Some(("attributes in one instance", limits::ATTRIBUTES))
        } else if form as usize >= limits::FORMS {
            Some(("different kinds of instance", limits::FORMS))
        } else if self.tape.is_full() || self.slots.len() >= limits::ITEMS {
            Some(("instances, values or bytes of text", limits::ITEMS))
        } else if self.broken.len() > limits::FAULTS {
            Some(("unreadable instances", limits::FAULTS))
        } else {
            None
        }
    }

    /// Appends a record that [`Store::limit_broken_by`] has passed.
    #[inline]
    pub(crate) fn push(&mut self, id: u64, line: u32, form: u32, values: Run) {
        self.slots.push(Slot {
            start: values.start,
            len: values.len as u16,
            form: form as u16,
        });
        self.ids.push(id);
        self.lines.push(line);
    }

    /// Marks the record that is pushed next as broken.
    pub(crate) fn break_next(&mut self, broken: Broken) {
        self.broken.insert(self.next_index(), broken);
    }

    /// Indexes the ids and resolves the references, once every record has been pushed.
    pub(crate) fn link(&mut self) -> Result<(), Duplicate> {
        self.directory = ids::Directory::new(&self.ids)?;
        let dangling = self.tape.resolve(|id| self.directory.find(&self.ids, id));
        let named = self.ids.iter().chain(&self.sections.linked_ids);
        self.highest_id = named.copied().fold(dangling, u64::max);
        self.origin.header = self.header.clone();
        self.origin.records = self.next_index();
        Ok(())
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store")
            .field("header", &self.header)
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
