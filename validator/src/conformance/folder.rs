//! Finds long forms in a folder, by their content.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use stepwright_runtime::{Edition, Store};

use super::{Checker, Error, Source, header};

/// The `.exp` files of a folder and of its direct subfolders. Each is compiled once, when first wanted.
pub struct SchemaFolder {
    paths: Vec<PathBuf>,
    found: Mutex<HashMap<Wanted, Option<Arc<Checker>>>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Wanted {
    Edition(&'static str),
    Named(String),
}

impl SchemaFolder {
    /// Lists the folder.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let mut paths = list(folder).map_err(|cause| Error::Folder {
            folder: folder.to_owned(),
            cause,
        })?;
        paths.extend(
            paths
                .iter()
                .filter_map(|it| list(it).ok())
                .flatten()
                .collect::<Vec<_>>(),
        );
        paths.retain(|it| {
            it.is_file()
                && it
                    .extension()
                    .is_some_and(|it| it.eq_ignore_ascii_case("exp"))
        });
        Ok(Self {
            paths,
            found: Mutex::default(),
        })
    }

    /// The official long form of an edition.
    pub fn edition(&self, edition: &Edition) -> Result<Option<Arc<Checker>>, Error> {
        self.find(Wanted::Edition(edition.name()))
    }

    /// The schema that a file's header names, where that is no known edition: IFC4, say.
    pub fn named_by(&self, store: &Store) -> Result<Option<Arc<Checker>>, Error> {
        header::foreign_name(store).map_or(Ok(None), |name| self.find(Wanted::Named(name)))
    }

    fn find(&self, wanted: Wanted) -> Result<Option<Arc<Checker>>, Error> {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = found.get(&wanted) {
            return Ok(known.clone());
        }
        let checker = self.search(&wanted)?.map(Arc::new);
        Ok(found.entry(wanted).or_insert(checker).clone())
    }

    fn search(&self, wanted: &Wanted) -> Result<Option<Checker>, Error> {
        for path in &self.paths {
            let source = Source::from_path(path)?;
            let is_it = match wanted {
                Wanted::Edition(name) => {
                    stepwright_schemas::edition_of_long_form(source.text()) == Some(name)
                }
                Wanted::Named(name) => source
                    .schema_name()
                    .is_some_and(|it| it.eq_ignore_ascii_case(name)),
            };
            if is_it {
                return Checker::from_source(source).map(Some);
            }
        }
        Ok(None)
    }
}

fn list(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths: Vec<_> = folder.read_dir()?.flatten().map(|it| it.path()).collect();
    paths.sort();
    Ok(paths)
}
