//! One edition of a schema, as input to the generator.

use std::path::{Path, PathBuf};

use crate::{GenerateError, Schema};

/// A resolved schema, with the name of its Rust type and the headers that files of it have.
#[derive(Debug)]
pub struct Edition {
    pub(crate) identity: Identity,
    pub(crate) schema: Schema,
    /// What a build script must watch.
    pub(crate) file: Option<PathBuf>,
}

/// What the runtime knows an edition by.
#[derive(Debug)]
pub(crate) struct Identity {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) file_schema: String,
    pub(crate) aliases: Vec<String>,
    pub(crate) stands_in_for: Vec<String>,
    pub(crate) identifiers: Vec<String>,
}

impl Edition {
    /// Loads a long form. The name `ifc4` gives the type `editions::Ifc4`.
    pub fn open(name: &str, path: impl AsRef<Path>) -> Result<Self, GenerateError> {
        let path = path.as_ref();
        let edition = Self::new(name, Schema::from_path(path)?);
        Ok(Self {
            file: Some(path.to_owned()),
            ..edition
        })
    }

    /// Takes a schema that is already loaded.
    pub fn new(name: &str, schema: Schema) -> Self {
        let identity = Identity {
            name: name.to_owned(),
            title: name.to_ascii_uppercase(),
            file_schema: schema.name().to_ascii_uppercase(),
            aliases: Vec::new(),
            stands_in_for: Vec::new(),
            identifiers: Vec::new(),
        };
        Self {
            identity,
            schema,
            file: None,
        }
    }

    /// The name for people, in documentation and messages. By default, the name in upper case.
    #[must_use]
    pub fn title(mut self, title: &str) -> Self {
        title.clone_into(&mut self.identity.title);
        self
    }

    /// What its files give as `FILE_SCHEMA`. By default, the schema's name.
    #[must_use]
    pub fn file_schema(mut self, declared: &str) -> Self {
        self.identity.file_schema = declared.to_ascii_uppercase();
        self
    }

    /// Other names that headers use for it. A final `*` stands for any ending.
    #[must_use]
    pub fn aliases(mut self, names: &[&str]) -> Self {
        self.identity.aliases = upper_case(names);
        self
    }

    /// Names of schemas that are not generated, and whose files are read as this edition with a
    /// note. A final `*` stands for any ending.
    #[must_use]
    pub fn stands_in_for(mut self, names: &[&str]) -> Self {
        self.identity.stands_in_for = upper_case(names);
        self
    }

    /// Runs of numbers in a header's object identifier, such as `10303 442 7`, that tell this
    /// edition from others of the same name.
    #[must_use]
    pub fn identifiers(mut self, numbers: &[&str]) -> Self {
        self.identity.identifiers = upper_case(numbers);
        self
    }
}

fn upper_case(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| text.to_ascii_uppercase()).collect()
}
