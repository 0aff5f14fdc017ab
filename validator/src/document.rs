//! An opened STEP file.

use std::path::{Path, PathBuf};

use stepwright_runtime::{Encoding, Note, ReadOptions, Store};
use stepwright_schemas::{Model, OpenError};

use crate::report::Source;

/// How many unreadable instances are named before the rest are only counted.
const NAMED_FAULTS: usize = 10;

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// The edition to read it as, such as `ap242e4`. By default the header and content decide.
    pub edition: Option<String>,
    /// The encoding of raw text that is not UTF-8. The default is Windows-1252.
    pub encoding: Option<Encoding>,
    /// Folders that external references may lead into, besides the one that holds the file.
    pub external_folders: Vec<PathBuf>,
}

/// A STEP file, read and typed.
#[derive(Debug)]
pub struct Document {
    pub(crate) model: Model,
    pub(crate) path: PathBuf,
    pub(crate) options: OpenOptions,
}

impl Document {
    /// Reads a file, which may be packed with gzip or zip.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        Self::open_with(path, &OpenOptions::default())
    }

    /// Reads a file with the given options.
    pub fn open_with(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self, OpenError> {
        let reading = ReadOptions::default().with_encoding(options.encoding);
        Self::typed(Store::open_with(&path, &reading)?, path.as_ref(), options)
    }

    /// Reads a file's content from a stream. Reports name it by `path`.
    pub fn read(
        input: impl std::io::Read,
        path: impl AsRef<Path>,
        options: &OpenOptions,
    ) -> Result<Self, OpenError> {
        let reading = ReadOptions::default().with_encoding(options.encoding);
        Self::typed(Store::read(input, &reading)?, path.as_ref(), options)
    }

    fn typed(store: Store, path: &Path, options: &OpenOptions) -> Result<Self, OpenError> {
        let model = match &options.edition {
            Some(edition) => Model::from_store_as(store, edition)?,
            None => Model::from_store(store)?,
        };
        Ok(Self {
            model,
            path: path.to_owned(),
            options: options.clone(),
        })
    }

    /// What every report says about its input.
    pub(crate) fn source(&self) -> Source {
        let store = self.model.store();
        let mut notes: Vec<_> = self
            .model
            .disagreement()
            .iter()
            .map(ToString::to_string)
            .collect();
        notes.extend(reading_notes(store));
        let faults = store
            .broken_records()
            .filter_map(|record| Some((record.id(), record.fault()?)));
        notes.extend(
            faults
                .take(NAMED_FAULTS)
                .map(|(id, fault)| format!("#{id} is unreadable: {fault}")),
        );
        let unreadable_instances = store.broken_records().count();
        if unreadable_instances > NAMED_FAULTS {
            notes.push(format!(
                "{} more instances are unreadable",
                unreadable_instances - NAMED_FAULTS
            ));
        }
        Source {
            file: self.path.display().to_string(),
            edition: self.model.edition().name().to_owned(),
            edition_title: self.model.edition().title().to_owned(),
            instances: store.len(),
            unreadable_instances,
            practices: store
                .header()
                .description
                .iter()
                .filter_map(|line| cited_practice(line))
                .collect(),
            notes,
        }
    }
}

/// What the reader assumed or passed over, with the remedy where there is one.
pub(crate) fn reading_notes(store: &Store) -> impl Iterator<Item = String> {
    store.notes().iter().map(|note| match note {
        Note::AssumedEncoding { .. } => format!("{note}; --encoding names another"),
        _ => note.to_string(),
    })
}

/// Reads `CAx-IF Rec.Pracs.---Name---Version---Date`, whose fields exporters pad with blanks.
fn cited_practice(description: &str) -> Option<String> {
    let mut fields = description.split("---").map(str::trim);
    let kind = crate::names::fold(fields.next()?);
    let (name, version) = (fields.next()?, fields.next()?);
    kind.contains("rec.prac").then(|| match fields.next() {
        Some(date) => format!("{name} {version} ({date})"),
        None => format!("{name} {version}"),
    })
}
