//! Writes the edits of a store into the text that it was read from.

use std::io::{self, BufWriter, Read, Write};

use super::{WriteError, literal};
use crate::Store;
use crate::read::{self, Listener, Piece, tokens};
use crate::store::HeaderEntity;

pub(super) fn rewrite(
    store: &Store,
    original: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<(), WriteError> {
    let is_edited =
        |&entity: &HeaderEntity| store.header.get(entity) != store.origin.header.get(entity);
    let mut splicer = Splicer {
        store,
        out: BufWriter::with_capacity(1 << 16, output),
        unwritten: HeaderEntity::ALL.into_iter().filter(is_edited).collect(),
        index: 0,
        sections: 0,
        line_end: None,
        failure: None,
    };
    let outcome = read::replay(original, &store.origin.options, &mut splicer);
    if let Some(failure) = splicer.failure {
        return Err(failure);
    }
    outcome.map_err(WriteError::Original)?;
    Ok(splicer.out.flush()?)
}

struct Splicer<'a> {
    store: &'a Store,
    out: BufWriter<&'a mut dyn Write>,
    /// The edited header entities that have not been met yet.
    unwritten: Vec<HeaderEntity>,
    /// The index of the record that is met next.
    index: u32,
    /// The number of DATA sections passed.
    sections: usize,
    /// The first line end of the original, which new lines follow.
    line_end: Option<&'static [u8]>,
    failure: Option<WriteError>,
}

impl Listener for Splicer<'_> {
    const KEEPS_RECORDS: bool = false;

    fn hear(&mut self, piece: Piece, gap: &[u8], text: &[u8]) -> io::Result<()> {
        self.splice(piece, gap, text).map_err(|failure| {
            self.failure = Some(failure);
            io::ErrorKind::Other.into()
        })
    }
}

impl Splicer<'_> {
    fn splice(&mut self, piece: Piece, gap: &[u8], text: &[u8]) -> Result<(), WriteError> {
        self.line_end = self.line_end.or_else(|| line_end_in(gap));
        if let Piece::Instance(id) = piece {
            return self.instance(id, gap, text);
        }
        self.out.write_all(gap)?;
        match piece {
            Piece::Header(entity) if self.unwritten.contains(&entity) => {
                self.unwritten.retain(|&other| other != entity);
                return Ok(literal::header_entity(
                    &mut self.out,
                    &self.store.header,
                    entity,
                )?);
            }
            Piece::HeaderEnd => {
                for entity in std::mem::take(&mut self.unwritten) {
                    literal::header_entity(&mut self.out, &self.store.header, entity)?;
                    self.end_line()?;
                }
            }
            Piece::DataEnd => {
                self.sections += 1;
                if self.sections == self.store.sections.data.len() {
                    self.inserted_records()?;
                }
            }
            Piece::FileEnd => self.finish()?,
            _ => {}
        }
        Ok(self.out.write_all(text)?)
    }

    fn instance(&mut self, id: u64, gap: &[u8], text: &[u8]) -> Result<(), WriteError> {
        let (origin, index) = (&self.store.origin, self.index);
        if index >= origin.records || self.store.id_at(index) != Some(id) {
            return Err(WriteError::Changed);
        }
        self.index += 1;
        let Some(record) = self.store.at(index) else {
            // The line goes with the instance; a comment before it stays.
            return Ok(self.out.write_all(gap.trim_ascii_end())?);
        };
        self.out.write_all(gap)?;
        if origin.changed.contains(&index) {
            return Ok(literal::record(&mut self.out, record)?);
        }
        Ok(self.out.write_all(text)?)
    }

    fn inserted_records(&mut self) -> io::Result<()> {
        let store = self.store;
        for record in (store.origin.records..store.next_index()).filter_map(|index| store.at(index))
        {
            literal::record(&mut self.out, record)?;
            self.end_line()?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), WriteError> {
        if self.index != self.store.origin.records
            || self.sections != self.store.sections.data.len()
        {
            return Err(WriteError::Changed);
        }
        if self.sections == 0 && !self.store.is_empty() {
            self.out.write_all(b"DATA;")?;
            self.end_line()?;
            self.inserted_records()?;
            self.out.write_all(b"ENDSEC;")?;
            self.end_line()?;
        }
        Ok(())
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.out.write_all(self.line_end.unwrap_or(b"\n"))
    }
}

fn line_end_in(gap: &[u8]) -> Option<&'static [u8]> {
    Some(
        match gap[gap.iter().position(|&byte| tokens::is_line_end(byte))?..] {
            [b'\r', b'\n', ..] => b"\r\n",
            [b'\r', ..] => b"\r",
            _ => b"\n",
        },
    )
}
