//! Inserts, changes and removes records. A refused edit changes nothing.

use rustc_hash::FxHashSet;

use super::{Cell, OwnedValue, REMOVED, Record, Store, Tag};
use crate::limits;
use crate::read::tokens;

/// Why a store refused an edit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// No record has this index.
    #[error("there is no record at index {0}")]
    NoRecord(u32),
    /// A reference names an instance that the store does not have.
    #[error("there is no instance #{0} to refer to")]
    NoInstance(u64),
    /// The record has fewer attributes, or is broken.
    #[error("#{id} has no attribute at position {position}")]
    NoAttribute {
        /// The record's id.
        id: u64,
        /// The position asked for, from 0.
        position: usize,
    },
    /// A record that would remain refers to one that would go.
    #[error("#{id} cannot be removed while #{user} refers to it")]
    InUse {
        /// The record that would go.
        id: u64,
        /// The record that would remain.
        user: u64,
    },
    /// The ANCHOR section offers the record to other files.
    #[error("#{0} cannot be removed while the ANCHOR section names it")]
    Anchored(u64),
    /// Part 21 has no way to write the value or name.
    #[error("{0} cannot be written in a STEP file")]
    Unwritable(String),
    /// The file could not be read back.
    #[error("more than {limit} {subject}")]
    Limit {
        /// What there is too much of.
        subject: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
}

impl Store {
    /// Adds a record under the next free id, and returns its index.
    ///
    /// Each part is an entity name with its attributes. Several parts make a complex instance;
    /// the standard wants them in alphabetical order, and they are kept as given.
    pub fn insert(&mut self, parts: Vec<(String, Vec<OwnedValue>)>) -> Result<u32, EditError> {
        if parts.is_empty() {
            return Err(EditError::Unwritable("an instance of no entity".to_owned()));
        }
        let mut cells = Vec::new();
        for (name, values) in &parts {
            check(name, "the entity name", tokens::is_keyword)?;
            for value in values {
                cells.push(self.cell(value, 0)?);
            }
        }
        let no_id = || EditError::Unwritable(format!("an id above {}", u64::MAX));
        let id = self.highest_id.checked_add(1).ok_or_else(no_id)?;
        let shape = parts
            .iter()
            .map(|(name, values)| (name.as_bytes(), values.len()));
        let form = self.forms.number(parts.len() > 1, shape);
        let values = self.tape.run(&cells);
        if let Some((subject, limit)) = self.limit_broken_by(form, values) {
            return Err(EditError::Limit { subject, limit });
        }
        let index = self.next_index();
        self.push(id, 0, form, values);
        self.highest_id = id;
        self.users.take();
        Ok(index)
    }

    /// Replaces one attribute, given by its position in the record's [values](Record::values).
    pub fn set(&mut self, index: u32, position: usize, value: OwnedValue) -> Result<(), EditError> {
        let record = self.record(index)?;
        let (id, run) = (record.id(), record.run());
        if position >= run.len as usize {
            return Err(EditError::NoAttribute { id, position });
        }
        let cell = self.cell(&value, 0)?;
        if let Some((subject, limit)) = self.limit_broken_by(0, run) {
            return Err(EditError::Limit { subject, limit });
        }
        self.tape.replace(run.start as usize + position, cell);
        self.origin.changed.insert(index);
        self.users.take();
        Ok(())
    }

    /// Removes the records with these indices, unless something else refers to one of them.
    pub fn remove(&mut self, indices: &[u32]) -> Result<(), EditError> {
        let going: FxHashSet<u32> = indices.iter().copied().collect();
        for &index in indices {
            let record = self.record(index)?;
            let id = record.id();
            if let Some((user, _)) = record
                .users()
                .find(|(user, _)| !going.contains(&user.index))
            {
                return Err(EditError::InUse {
                    id,
                    user: user.id(),
                });
            }
            if self.sections.linked_ids.contains(&id) {
                return Err(EditError::Anchored(id));
            }
        }
        for &index in &going {
            self.slots[index as usize].form = REMOVED;
        }
        self.removed += going.len();
        Ok(())
    }

    fn record(&self, index: u32) -> Result<Record<'_>, EditError> {
        self.at(index).ok_or(EditError::NoRecord(index))
    }

    /// Puts a value on the tape. What a refused edit leaves there is never reached.
    fn cell(&mut self, value: &OwnedValue, depth: usize) -> Result<Cell, EditError> {
        Ok(match value {
            OwnedValue::Null => Cell::NULL,
            OwnedValue::Derived => Cell::DERIVED,
            &OwnedValue::Integer(number) => self.tape.integer(number),
            &OwnedValue::Real(number) => Cell::real(number)
                .ok_or_else(|| EditError::Unwritable(format!("the number {number}")))?,
            OwnedValue::String(text) => self.tape.text(Tag::String, text),
            OwnedValue::Binary(digits) => {
                check(digits, "the binary", tokens::is_binary)?;
                self.tape.text(Tag::Binary, &digits.to_ascii_uppercase())
            }
            OwnedValue::Enumeration(item) => {
                check(item, "the enumeration item", tokens::is_name)?;
                self.tape.name(item.as_bytes())
            }
            OwnedValue::External(name) => {
                check(name, "the external name", tokens::is_external)?;
                self.tape.text(Tag::External, name)
            }
            &OwnedValue::Reference(id) => self.reference(id).ok_or(EditError::NoInstance(id))?,
            &OwnedValue::Dangling(id) => {
                self.highest_id = self.highest_id.max(id);
                self.reference(id).unwrap_or_else(|| self.tape.id(id))
            }
            OwnedValue::List(_) | OwnedValue::Typed(..) if depth >= limits::NESTING => {
                return Err(EditError::Limit {
                    subject: "levels of nesting",
                    limit: limits::NESTING,
                });
            }
            OwnedValue::List(items) => {
                let items = items.iter().map(|item| self.cell(item, depth + 1));
                let items = items.collect::<Result<Vec<_>, _>>()?;
                self.tape.list(&items)
            }
            OwnedValue::Typed(name, value) => {
                check(name, "the type name", tokens::is_keyword)?;
                let value = self.cell(value, depth + 1)?;
                self.tape.typed(name.as_bytes(), value)
            }
        })
    }

    fn reference(&self, id: u64) -> Option<Cell> {
        Some(Cell::new(Tag::Reference, self.get(id)?.index.into()))
    }
}

fn check(text: &str, what: &str, is_valid: fn(&[u8]) -> bool) -> Result<(), EditError> {
    if is_valid(text.as_bytes()) {
        return Ok(());
    }
    Err(EditError::Unwritable(format!("{what} {text:?}")))
}
