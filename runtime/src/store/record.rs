//! A view of one instance.

use std::fmt;

use super::users::Users;
use super::{Cell, Form, Run, Store, Values};
use crate::Position;

/// One instance of a [`Store`].
#[derive(Clone, Copy)]
pub struct Record<'s> {
    pub(super) store: &'s Store,
    pub(super) index: u32,
}

/// Why a record could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{position}: {cause}")]
#[non_exhaustive]
pub struct Fault {
    /// Where reading stopped.
    pub position: Position,
    /// What is wrong there.
    pub cause: String,
}

/// What is kept of a record that could not be read.
#[derive(Clone)]
pub(crate) struct Broken {
    pub(crate) fault: Fault,
    /// The statement as it stood, less its line ends.
    pub(crate) text: Box<[u8]>,
    /// A list of every `#n` in the text.
    pub(crate) mentions: Cell,
}

impl<'s> Record<'s> {
    /// The number after `#`.
    #[inline]
    pub fn id(self) -> u64 {
        self.store.ids[self.index as usize]
    }

    /// The record's place in the store, which editing never changes.
    #[inline]
    pub fn index(self) -> u32 {
        self.index
    }

    /// The line that the record starts on, from 1; 0 if it was inserted.
    pub fn line(self) -> u32 {
        self.store.lines[self.index as usize]
    }

    /// The place of the record's form in [`Store::forms`].
    #[inline]
    pub fn form_index(self) -> usize {
        self.store.slots[self.index as usize].form as usize
    }

    /// The record's entity names, and their attribute counts.
    #[inline]
    pub fn form(self) -> &'s Form {
        &self.store.forms()[self.form_index()]
    }

    /// Why the record could not be read, if so. It then has no values.
    #[inline]
    pub fn fault(self) -> Option<&'s Fault> {
        self.broken().map(|broken| &broken.fault)
    }

    /// The attributes, running on through the parts of a complex instance.
    #[inline]
    pub fn values(self) -> Values<'s> {
        Values {
            store: self.store,
            run: self.run(),
        }
    }

    /// The records that refer to this one, in file order, once for each attribute that does, with
    /// its position in the user's [values](Record::values).
    ///
    /// A broken record that mentions this one's id counts as a user, with no position. The first
    /// call, and the first after an insertion or a change, indexes the whole store.
    pub fn users(self) -> impl Iterator<Item = (Record<'s>, Option<usize>)> + use<'s> {
        let store = self.store;
        let users = store.users.get_or_init(|| Users::new(store));
        users
            .of(self.index)
            .filter_map(move |(user, position)| Some((store.at(user)?, position)))
    }

    #[inline]
    pub(super) fn run(self) -> Run {
        let slot = self.store.slots[self.index as usize];
        Run {
            start: slot.start,
            len: slot.len.into(),
        }
    }

    #[inline]
    pub(crate) fn broken(self) -> Option<&'s Broken> {
        let slot = self.store.slots[self.index as usize];
        (slot.len == 0).then(|| self.store.broken.get(&self.index))?
    }
}

/// Records are equal when they are the same instance of the same store.
impl PartialEq for Record<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.store, other.store)
    }
}

impl Eq for Record<'_> {}

impl fmt::Debug for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.id())
    }
}
