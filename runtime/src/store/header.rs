//! The HEADER section.

use super::{OwnedValue, Value, Values};

/// What a file says about itself. Whatever it leaves out is empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// From `FILE_DESCRIPTION`: free text, which also lists the practices that the file follows.
    pub description: Vec<String>,
    /// From `FILE_DESCRIPTION`: the edition of Part 21 and the conformance class, such as `2;1`.
    pub implementation_level: String,
    /// From `FILE_NAME`: the name that the sender gave the file.
    pub name: String,
    /// From `FILE_NAME`: when it was written.
    pub time_stamp: String,
    /// From `FILE_NAME`: who wrote it.
    pub author: Vec<String>,
    /// From `FILE_NAME`: whom the author works for.
    pub organization: Vec<String>,
    /// From `FILE_NAME`: the program that wrote the file.
    pub preprocessor_version: String,
    /// From `FILE_NAME`: the system that the data came from.
    pub originating_system: String,
    /// From `FILE_NAME`: who approved sending it.
    pub authorization: String,
    /// From `FILE_SCHEMA`: the schema names, with any object identifiers.
    pub schemas: Vec<String>,
    /// Any further header entities, as they were written, less their line ends.
    pub(crate) others: Vec<Box<[u8]>>,
}

/// The entities that every header has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeaderEntity {
    Description,
    Name,
    Schema,
}

impl HeaderEntity {
    pub(crate) const ALL: [Self; 3] = [Self::Description, Self::Name, Self::Schema];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Description => "FILE_DESCRIPTION",
            Self::Name => "FILE_NAME",
            Self::Schema => "FILE_SCHEMA",
        }
    }
}

impl Header {
    /// The header of a new file in the given schema.
    pub fn new(schema: impl Into<String>) -> Self {
        Self {
            implementation_level: "2;1".to_owned(),
            schemas: vec![schema.into()],
            ..Self::default()
        }
    }

    /// Takes in an entity. Writers mix up strings and lists of strings, so either does for both.
    pub(crate) fn set(&mut self, entity: HeaderEntity, values: Values<'_>) {
        let list = |position| values.get(position).map(strings).unwrap_or_default();
        let text = |position| list(position).join(" ");
        match entity {
            HeaderEntity::Description => {
                self.description = list(0);
                self.implementation_level = text(1);
            }
            HeaderEntity::Name => {
                self.name = text(0);
                self.time_stamp = text(1);
                self.author = list(2);
                self.organization = list(3);
                self.preprocessor_version = text(4);
                self.originating_system = text(5);
                self.authorization = text(6);
            }
            HeaderEntity::Schema => self.schemas.extend(values.iter().flat_map(strings)),
        }
    }

    /// The attributes of an entity, for writing.
    pub(crate) fn get(&self, entity: HeaderEntity) -> Vec<OwnedValue> {
        let text = |text: &String| OwnedValue::String(text.clone());
        // The standard allows no empty list here.
        let list = |texts: &[String]| match texts {
            [] => OwnedValue::List(vec![text(&String::new())]),
            texts => OwnedValue::List(texts.iter().map(text).collect()),
        };
        match entity {
            HeaderEntity::Description => {
                vec![list(&self.description), text(&self.implementation_level)]
            }
            HeaderEntity::Name => vec![
                text(&self.name),
                text(&self.time_stamp),
                list(&self.author),
                list(&self.organization),
                text(&self.preprocessor_version),
                text(&self.originating_system),
                text(&self.authorization),
            ],
            HeaderEntity::Schema => vec![list(&self.schemas)],
        }
    }
}

/// The strings in a value. `('')` is how a header says "none".
fn strings(value: Value<'_>) -> Vec<String> {
    match value {
        Value::String(text) => vec![text.to_owned()],
        Value::List(items) if items.iter().eq([Value::String("")]) => Vec::new(),
        Value::List(items) => items.iter().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}
