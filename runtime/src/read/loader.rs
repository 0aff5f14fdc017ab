//! Reads the sections of a file, statement by statement.

use std::io::{self, Read};

use super::parser::{Parser, Scratch, Stop};
use super::source::BYTE_ORDER_MARK;
use super::strings::Decoder;
use super::window::Window;
use super::{Encoding, Note, ReadError, ReadOptions, diagnosis, extent, foreign, tokens};
use crate::store::HeaderEntity;
use crate::{Fault, Store, limits};

/// What a piece of the text is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    Header(HeaderEntity),
    HeaderEnd,
    Instance(u64),
    DataEnd,
    FileEnd,
    Other,
}

/// Is shown every byte of the text, in order.
pub(crate) trait Listener {
    /// Whether the store that is read is of any interest.
    const KEEPS_RECORDS: bool;

    /// `gap` is the blanks and comments before the `text`.
    fn hear(&mut self, piece: Piece, gap: &[u8], text: &[u8]) -> io::Result<()>;
}

/// Only loads.
impl Listener for () {
    const KEEPS_RECORDS: bool = true;

    #[inline]
    fn hear(&mut self, _: Piece, _: &[u8], _: &[u8]) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Loader<'a, L> {
    pub(super) window: Window<'a>,
    pub(super) listener: &'a mut L,
    pub(super) store: Store,
    pub(super) scratch: Scratch,
    pub(super) statement: Statement,
}

/// The statement at hand, when it is not parsed straight from the window.
#[derive(Default)]
pub(super) struct Statement {
    pub(super) start: usize,
    end: usize,
    fallback: Option<usize>,
    /// Its text, less line ends.
    pub(super) text: Vec<u8>,
}

impl Statement {
    /// The text after the word that it starts with, if that is `keyword`.
    fn after(&self, keyword: &str) -> Option<&[u8]> {
        let end = tokens::after(&self.text, 0, keyword)?;
        let is_whole = tokens::name_len(&self.text[end..]) == 0;
        is_whole.then(|| &self.text[tokens::next_token(&self.text, end)..])
    }

    pub(super) fn is(&self, keyword: &str) -> bool {
        self.after(keyword) == Some(b";")
    }
}

pub(super) fn load<L: Listener>(
    source: &mut dyn Read,
    options: &ReadOptions,
    listener: &mut L,
) -> Result<Store, ReadError> {
    let mut window = Window::new(source);
    window.extend()?;
    let mut encoding = options.encoding;
    if window.bytes().starts_with(BYTE_ORDER_MARK) {
        encoding = Some(Encoding(encoding_rs::UTF_8));
    }
    while window.bytes().starts_with(BYTE_ORDER_MARK) {
        listener.hear(Piece::Other, &[], BYTE_ORDER_MARK)?;
        window.pass(BYTE_ORDER_MARK.len());
    }
    let mut loader = Loader {
        window,
        listener,
        store: Store::default(),
        scratch: Scratch::new(Decoder::new(encoding)),
        statement: Statement::default(),
    };
    loader.opening()?;
    loader.header()?;
    loader.sections()?;
    loader.trailer()?;
    Ok(loader.store)
}

impl<L: Listener> Loader<'_, L> {
    fn opening(&mut self) -> Result<(), ReadError> {
        let start = self.window.next_token()?;
        match &self.window.bytes()[start..] {
            [] => return Err(ReadError::Empty),
            rest if foreign::is_step(rest) => {}
            rest if b"ISO-10303-21".starts_with(rest) || rest.starts_with(b"/*") => {
                return Err(self.window.cut_off(start));
            }
            rest => return Err(ReadError::NotStep(foreign::describe(rest))),
        }
        for keyword in ["ISO-10303-21", "HEADER"] {
            self.next_statement()?;
            if !self.statement.is(keyword) {
                return Err(self.unexpected(&format!("`{keyword};`")));
            }
            self.pass(Piece::Other)?;
        }
        Ok(())
    }

    fn header(&mut self) -> Result<(), ReadError> {
        loop {
            self.next_statement()?;
            if self.statement.is("ENDSEC") {
                return self.pass(Piece::HeaderEnd);
            }
            if self.statement.is("DATA") || self.statement.text.starts_with(b"#") {
                return Err(self.unexpected("`ENDSEC;` to close the header"));
            }
            let piece = self.header_entity()?;
            self.pass(piece)?;
        }
    }

    fn header_entity(&mut self) -> Result<Piece, ReadError> {
        let is_named = |entity: &HeaderEntity| self.statement.after(entity.keyword()).is_some();
        let entity = HeaderEntity::ALL.into_iter().find(is_named);
        let piece = entity.map_or(Piece::Other, Piece::Header);
        let text = &self.statement.text;
        let mut parser = Parser::new(text, &mut self.store.tape, &mut self.scratch);
        match (
            parser.header_entity().map_err(|stop| (stop, parser.at)),
            entity,
        ) {
            (Ok(values), Some(entity)) => {
                let mut header = std::mem::take(&mut self.store.header);
                header.set(entity, self.store.values(values));
                self.store.header = header;
            }
            (Ok(_), None) => self.store.header.others.push(text.as_slice().into()),
            (Err(_), _) if self.fall_back() => return self.header_entity(),
            (Err((stop, at)), _) => {
                let note = Note::HeaderFault(self.fault(stop, at)?);
                self.note_once(note);
            }
        }
        self.note_encoding(self.window.line_at(self.statement.start));
        Ok(piece)
    }

    fn sections(&mut self) -> Result<(), ReadError> {
        loop {
            self.next_statement()?;
            if self.statement.is("END-ISO-10303-21") {
                return self.pass(Piece::FileEnd);
            } else if let Some([b';'] | [b'(', .., b';']) = self.statement.after("DATA") {
                let opening = (
                    self.statement.text.as_slice().into(),
                    self.store.next_index(),
                );
                self.store.sections.data.push(opening);
                self.pass(Piece::Other)?;
                self.instances()?;
            } else if self.statement.is("ANCHOR") || self.statement.is("REFERENCE") {
                self.links()?;
            } else {
                return Err(self.unexpected("`DATA;` or `END-ISO-10303-21;`"));
            }
        }
    }

    /// Keeps an ANCHOR or REFERENCE section as it is. Nothing that it names is fetched.
    fn links(&mut self) -> Result<(), ReadError> {
        loop {
            let (sections, text) = (&mut self.store.sections, self.statement.text.as_slice());
            sections.links.push(text.into());
            sections.linked_ids.extend(tokens::mentions(text));
            self.pass(Piece::Other)?;
            if self.statement.is("ENDSEC") {
                return Ok(());
            }
            self.next_statement()?;
            let is_link = matches!(self.statement.text.first(), Some(b'<' | b'#' | b'@'));
            if !is_link && !self.statement.is("ENDSEC") {
                return Err(self.unexpected("an anchor, a reference or `ENDSEC;`"));
            }
        }
    }

    /// Reads to the very end, which also makes a container check its sum.
    fn trailer(&mut self) -> Result<(), ReadError> {
        while self.window.extend()? {}
        let bytes = self.window.bytes();
        let is_padding = |byte: &u8| tokens::is_blank(*byte) || matches!(byte, 0 | 0x1A | 0xFF);
        let end = bytes
            .iter()
            .rposition(|byte| !is_padding(byte))
            .map_or(0, |last| last + 1);
        let start = tokens::next_token(&bytes[..end], 0);
        let mut hashes = memchr::memchr_iter(b'#', &bytes[start..]).map(|at| start + at);
        if let Some(at) = hashes.find(|&at| extent::after_instance_name(bytes, at).is_some()) {
            let cause = "instances follow END-ISO-10303-21; were two files joined?".to_owned();
            return Err(ReadError::Syntax(Fault {
                position: self.window.position(at),
                cause,
            }));
        }
        if tokens::after(bytes, start, "SIGNATURE").is_some() {
            self.store.sections.signatures = bytes[start..end].into();
        } else if start < end {
            self.store
                .notes
                .push(Note::TrailingText(self.window.position(start)));
        }
        Ok(self.listener.hear(Piece::Other, &[], bytes)?)
    }

    /// Takes the next statement in hand, passing over empty ones.
    pub(super) fn next_statement(&mut self) -> Result<(), ReadError> {
        loop {
            let (start, extent) = self.window.next_statement()?;
            self.statement.start = start;
            self.statement.fallback = extent.fallback;
            self.end_at(extent.end);
            if self.statement.text != b";" {
                return Ok(());
            }
            self.pass(Piece::Other)?;
        }
    }

    fn end_at(&mut self, end: usize) {
        self.statement.end = end;
        let raw = &self.window.bytes()[self.statement.start..end];
        tokens::unwrap_into(&mut self.statement.text, raw);
    }

    /// Ends the statement at hand earlier, if there is a likely place.
    pub(super) fn fall_back(&mut self) -> bool {
        self.statement
            .fallback
            .take()
            .map(|end| self.end_at(end))
            .is_some()
    }

    /// Moves on past the statement at hand.
    pub(super) fn pass(&mut self, piece: Piece) -> Result<(), ReadError> {
        let Statement { start, end, .. } = self.statement;
        let (gap, text) = self.window.bytes()[..end].split_at(start);
        self.listener.hear(piece, gap, text)?;
        self.window.pass(end);
        Ok(())
    }

    /// The fault for a stop at `at` in the statement at hand, or the refusal of the whole file.
    pub(super) fn fault(&self, stop: Stop, at: usize) -> Result<Fault, ReadError> {
        let Statement {
            start,
            end,
            ref text,
            ..
        } = self.statement;
        let bytes = self.window.bytes();
        let mut places = (start..end).filter(|&place| !tokens::is_line_end(bytes[place]));
        let position = self.window.position(places.nth(at).unwrap_or(end));
        if stop == Stop::TooDeep {
            let (subject, limit) = ("levels of nesting", limits::NESTING);
            return Err(ReadError::Limit {
                position,
                subject,
                limit,
            });
        }
        Ok(Fault {
            position,
            cause: diagnosis::cause(stop, text, at),
        })
    }

    fn unexpected(&self, expected: &str) -> ReadError {
        ReadError::Syntax(Fault {
            position: self.window.position(self.statement.start),
            cause: diagnosis::unexpected(expected, &self.statement.text),
        })
    }

    /// Remarks on the strings of the statement just parsed, if need be.
    #[inline]
    pub(super) fn note_encoding(&mut self, line: u64) {
        if std::mem::take(&mut self.scratch.strings.doubtful) {
            self.note_once(match self.scratch.strings.encoding() {
                Some(encoding) => Note::WrongEncoding { line, encoding },
                None => Note::AssumedEncoding { line },
            });
        }
    }

    fn note_once(&mut self, note: Note) {
        let kind = std::mem::discriminant(&note);
        if !self
            .store
            .notes
            .iter()
            .any(|known| std::mem::discriminant(known) == kind)
        {
            self.store.notes.push(note);
        }
    }
}
