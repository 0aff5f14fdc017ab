//! From paths, folders and lists to the files of a run.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::exit::Error;
use crate::input::{self, is_named_as_step, is_standard_stream};

/// The files of a run, in the order of their reports.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) entries: Vec<Entry>,
    /// The folders and lists that gave no file.
    pub(super) empty: Vec<PathBuf>,
    /// Whether a folder or a list was given, so that the number of files is news to the user.
    pub(super) is_expanded: bool,
}

pub(super) struct Entry {
    pub(super) path: PathBuf,
    /// Why a folder could not be searched.
    pub(super) obstacle: Option<io::Error>,
}

impl Listing {
    pub(super) fn of(paths: &[PathBuf], list: Option<&Path>) -> Result<Self, Error> {
        let streams = paths.iter().map(PathBuf::as_path).chain(list);
        if streams.filter(|path| is_standard_stream(path)).count() > 1 {
            return Err(Error::Other("standard input can be read only once".into()));
        }
        let mut listing = Self::default();
        paths.iter().cloned().for_each(|path| listing.add(path));
        if let Some(list) = list {
            listing.add_list(list)?;
        }
        Ok(listing)
    }

    fn add(&mut self, path: PathBuf) {
        if is_standard_stream(&path) || !path.is_dir() {
            return self.entries.push(Entry {
                path,
                obstacle: None,
            });
        }
        let before = self.entries.len();
        let walk = WalkDir::new(&path).follow_links(true);
        self.entries.extend(walk.into_iter().filter_map(entry));
        self.entries[before..].sort_by(|a, b| a.path.cmp(&b.path));
        self.is_expanded = true;
        if self.entries.len() == before {
            self.empty.push(path);
        }
    }

    fn add_list(&mut self, list: &Path) -> Result<(), Error> {
        let mut bytes = Vec::new();
        input::open(list)
            .and_then(|mut source| source.read_to_end(&mut bytes))
            .map_err(|cause| Error::Other(format!("file list {}: {cause}", list.display())))?;
        let paths = listed_paths(&bytes);
        self.is_expanded = true;
        if paths.is_empty() {
            self.empty.push(list.to_owned());
        }
        for path in paths {
            // In a list, a dash is a file's name.
            self.add(if is_standard_stream(&path) {
                Path::new(".").join(path)
            } else {
                path
            });
        }
        Ok(())
    }
}

fn entry(found: Result<walkdir::DirEntry, walkdir::Error>) -> Option<Entry> {
    match found {
        Ok(found) => {
            // macOS leaves `._name` beside each file that it copies to a foreign disk.
            let is_companion = found.file_name().as_encoded_bytes().starts_with(b"._");
            let is_wanted = found.file_type().is_file() && is_named_as_step(found.path());
            (is_wanted && !is_companion).then(|| Entry {
                path: found.into_path(),
                obstacle: None,
            })
        }
        // A link back to a folder above hides nothing. One that leads nowhere may hide a folder.
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => Some(Entry {
            path: error.path().map(Path::to_owned).unwrap_or_default(),
            obstacle: Some(
                error
                    .into_io_error()
                    .unwrap_or_else(|| io::ErrorKind::Other.into()),
            ),
        }),
    }
}

/// One path a line, or paths that end in NUL. Windows tools add a byte order mark or use UTF-16.
fn listed_paths(bytes: &[u8]) -> Vec<PathBuf> {
    let decoded =
        encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding.decode(bytes).0);
    let bytes = decoded.as_deref().map_or(bytes, str::as_bytes);
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let names = bytes.split(|byte| ends.contains(byte));
    names
        .filter(|name| !name.trim_ascii().is_empty())
        .map(path_of)
        .collect()
}

#[cfg(unix)]
fn path_of(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path_of(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}
