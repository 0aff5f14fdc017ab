//! Writes a [`Store`] as Part 21 text.

mod atomic;
mod literal;
mod splice;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::ops::Range;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

pub use atomic::write_atomically;

use crate::store::HeaderEntity;
use crate::{ReadError, Store};

/// Why a store could not be written into the text of its original.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The original could not be read again.
    #[error("cannot read the original again: {0}")]
    Original(ReadError),
    /// The original does not hold the instances that the store was read from.
    #[error("the original has changed since it was read")]
    Changed,
}

impl Store {
    /// Writes the whole store, one instance to a line. The output need not be buffered.
    ///
    /// Reading it back gives the same ids and values. Broken instances, further header entities
    /// and edition 3 sections are written as they were read; comments and layout are not kept.
    pub fn write(&self, mut output: impl Write) -> io::Result<()> {
        self.write_file(&mut BufWriter::with_capacity(1 << 16, &mut output))
    }

    /// Copies the file that the store was read from, changing only the instances and header
    /// entities that were edited. New instances go at the end of the last DATA section.
    ///
    /// The copy of a packed file is plain text, and that of a UTF-16 file is UTF-8.
    pub fn rewrite(
        &self,
        mut original: impl Read,
        mut output: impl Write,
    ) -> Result<(), WriteError> {
        splice::rewrite(self, &mut original, &mut output)
    }

    /// [Writes](Store::write) to a file, [atomically](write_atomically). A name that ends in
    /// `.stpZ` or `.gz` gives a gzip file.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        save(path.as_ref(), |output| self.write(output))
    }

    /// [Rewrites](Store::rewrite) the file `original` to `path`, which may be the same, in the
    /// manner of [`Store::save`].
    pub fn save_rewritten(
        &self,
        original: impl AsRef<Path>,
        path: impl AsRef<Path>,
    ) -> Result<(), WriteError> {
        let original = File::open(original).map_err(|error| WriteError::Original(error.into()))?;
        save(path.as_ref(), |output| self.rewrite(original, output))
    }

    fn write_file(&self, out: &mut BufWriter<&mut dyn Write>) -> io::Result<()> {
        out.write_all(b"ISO-10303-21;\nHEADER;\n")?;
        for entity in HeaderEntity::ALL {
            literal::header_entity(out, &self.header, entity)?;
            out.write_all(b"\n")?;
        }
        self.header
            .others
            .iter()
            .try_for_each(|text| line(out, text))?;
        line(out, b"ENDSEC;")?;
        self.sections
            .links
            .iter()
            .try_for_each(|text| line(out, text))?;
        let sections = &self.sections.data;
        let ends = sections
            .iter()
            .skip(1)
            .map(|&(_, start)| start)
            .chain([self.next_index()]);
        for ((opening, start), end) in sections.iter().zip(ends) {
            self.write_section(out, opening, *start..end)?;
        }
        if sections.is_empty() {
            self.write_section(out, b"DATA;", 0..self.next_index())?;
        }
        line(out, b"END-ISO-10303-21;")?;
        if !self.sections.signatures.is_empty() {
            line(out, &self.sections.signatures)?;
        }
        out.flush()
    }

    fn write_section(
        &self,
        out: &mut impl Write,
        opening: &[u8],
        indices: Range<u32>,
    ) -> io::Result<()> {
        line(out, opening)?;
        for record in indices.filter_map(|index| self.at(index)) {
            literal::record(out, record)?;
            out.write_all(b"\n")?;
        }
        line(out, b"ENDSEC;")
    }
}

fn line(out: &mut impl Write, text: &[u8]) -> io::Result<()> {
    out.write_all(text)?;
    out.write_all(b"\n")
}

fn save<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let extension = path.extension().unwrap_or_default();
    if !["stpz", "gz"]
        .iter()
        .any(|packed| extension.eq_ignore_ascii_case(packed))
    {
        return write_atomically(path, write);
    }
    write_atomically(path, |output| {
        let mut encoder = GzEncoder::new(output, Compression::default());
        write(&mut encoder)?;
        Ok(encoder.try_finish()?)
    })
}
