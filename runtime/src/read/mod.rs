//! Reads Part 21 text into a [`Store`], in blocks, keeping none of the text.

mod archive;
mod diagnosis;
mod error;
mod extent;
mod foreign;
mod instances;
mod loader;
mod options;
mod parser;
mod source;
mod strings;
pub(crate) mod tokens;
mod window;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::{Note, Position, ReadError};
pub(crate) use loader::{Listener, Piece};
pub use options::{Encoding, ReadOptions, UnknownEncoding};

use crate::Store;
use crate::store::Duplicate;

impl Store {
    /// Reads a file, which may be packed with gzip or zip.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// Reads a file with the given options.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        Self::read(File::open(path)?, options)
    }

    /// Reads the content of a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ReadError> {
        Self::read(bytes, &ReadOptions::default())
    }

    /// Reads a stream to its end. It need not be buffered.
    pub fn read(mut input: impl Read, options: &ReadOptions) -> Result<Self, ReadError> {
        read_store(&mut input, options)
    }
}

/// Not generic, so that the reader is compiled once, in this crate.
fn read_store(input: &mut dyn Read, options: &ReadOptions) -> Result<Store, ReadError> {
    let mut store = replay(input, options, &mut ())?;
    store.origin.options = options.clone();
    if let Err(Duplicate(first, second)) = store.link() {
        let line = |index| store.at(index).map_or(0, |record| record.line());
        let id = store.id_at(first).unwrap_or_default();
        return Err(ReadError::DuplicateId {
            id,
            first_line: line(first),
            line: line(second),
        });
    }
    foreign::refuse_short_names(&store)?;
    Ok(store)
}

/// Reads a file, showing the listener its text. The store's references are not yet resolved.
pub(crate) fn replay(
    input: &mut dyn Read,
    options: &ReadOptions,
    listener: &mut impl Listener,
) -> Result<Store, ReadError> {
    source::with_text(input, &mut |text| loader::load(text, options, listener))
}
