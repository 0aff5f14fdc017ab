//! What can go wrong in opening, reading and building a typed model.

use std::fmt;

use crate::{EditError, ReadError};

/// Why a file could not be opened as a typed model.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// It is not a readable Part 21 file.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// `FILE_SCHEMA` names no edition that the types were generated from.
    #[error("unknown schema '{declared}' in FILE_SCHEMA")]
    #[non_exhaustive]
    UnknownSchema {
        /// What the header says.
        declared: String,
    },
    /// The edition that was asked for by name is not in the model's scope.
    #[error("unknown edition '{name}'; choose one of {}", known.join(", "))]
    #[non_exhaustive]
    UnknownEdition {
        /// The name asked for.
        name: String,
        /// The names that would do.
        known: Vec<&'static str>,
    },
}

/// Why an instance, or one attribute of it, could not be read as its type says.
///
/// It spoils only what needs that value: the rest of the model reads as usual.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct AccessError(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    instance: u64,
    line: u32,
    entity: String,
    attribute: Option<&'static str>,
    problem: Problem,
}

impl AccessError {
    pub(super) fn new(
        record: crate::Record<'_>,
        attribute: Option<&'static str>,
        problem: Problem,
    ) -> Self {
        Self(Box::new(Details {
            instance: record.id(),
            line: record.line(),
            entity: entity_names(record),
            attribute,
            problem,
        }))
    }

    /// For a value that was taken out of its instance, and no longer knows where it stood.
    pub(super) fn of_value(problem: Problem) -> Self {
        Self(Box::new(Details {
            instance: 0,
            line: 0,
            entity: String::new(),
            attribute: None,
            problem,
        }))
    }

    /// The id of the instance that was being read. It is 0, as the line is, from `require` on a
    /// SELECT whose value is no instance.
    pub fn instance(&self) -> u64 {
        self.0.instance
    }

    /// The line on which that instance starts.
    pub fn line(&self) -> u32 {
        self.0.line
    }

    /// The attribute that was being read, unless the instance as a whole is at fault.
    pub fn attribute(&self) -> Option<&'static str> {
        self.0.attribute
    }

    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }
}

impl fmt::Display for AccessError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &self.0;
        if (details.instance, details.line) == (0, 0) {
            return write!(f, "the value {}", details.problem);
        }
        write!(f, "#{}", details.instance)?;
        if !details.entity.is_empty() {
            write!(f, " {}", details.entity)?;
        }
        match details.attribute {
            Some(attribute) => write!(f, ": {attribute} {}", details.problem),
            None => write!(f, " {}", details.problem),
        }
    }
}

/// The record's entity names in lower case, joined by `+` for a complex instance.
pub(super) fn entity_names(record: crate::Record<'_>) -> String {
    let names: Vec<_> = record
        .form()
        .parts()
        .iter()
        .map(|part| part.name())
        .collect();
    names.join("+").to_ascii_lowercase()
}

/// The cause of an [`AccessError`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The instance's text could not be parsed.
    #[error("is unreadable: {0}")]
    Unreadable(String),
    /// The instance has more or fewer values than its entity has attributes.
    #[error("has {found} values where {expected} are expected")]
    #[non_exhaustive]
    Arity {
        /// How many the file gives.
        found: usize,
        /// How many the entity has.
        expected: usize,
    },
    /// The instance has no place for the attribute: a complex instance lacks that part, or the
    /// file's edition lacks the attribute.
    #[error("is not in the instance")]
    Absent,
    /// A mandatory value is `$`.
    #[error("has no value")]
    Unset,
    /// The value is `*`: a subtype derives it, so the file does not hold it.
    #[error("is derived, so the file holds no value")]
    Derived,
    /// A reference leads to no instance of the file.
    #[error("refers to #{0}, which is not in the file")]
    Dangling(u64),
    /// The value, or the instance that it refers to, is of another type.
    #[error("is {found}, where {expected} is expected")]
    #[non_exhaustive]
    WrongType {
        /// What the file holds.
        found: String,
        /// What the schema asks for.
        expected: String,
    },
    /// The type of an instance cannot be told, since its entity was not generated.
    #[error("is {found}, which this build does not know, where {expected} is expected")]
    #[non_exhaustive]
    UnknownEntity {
        /// The instance.
        found: String,
        /// What the schema asks for.
        expected: String,
    },
}

/// Why an instance could not be added, changed or removed. The model is left as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The store refused the change.
    #[error(transparent)]
    Edit(#[from] EditError),
    /// The instance to change or remove is not in the model.
    #[error("#{0} is not in the model")]
    NoInstance(u64),
    /// The model's edition lacks the entity.
    #[error("`{0}` is not in the model's edition")]
    NotInEdition(String),
    /// The entity is abstract, and no subtype of it was given.
    #[error("`{0}` is abstract; add an instance of one of its subtypes")]
    Abstract(String),
    /// A mandatory attribute was not given.
    #[error("`{0}` needs a value")]
    Missing(&'static str),
    /// Two parts of a complex instance give one attribute different values.
    #[error("the parts of the complex instance disagree on `{0}`")]
    Conflict(&'static str),
    /// The instance has no place for the attribute, or derives it.
    #[error("`{0}` cannot be set on this instance")]
    NotSettable(&'static str),
}
