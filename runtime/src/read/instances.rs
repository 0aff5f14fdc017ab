//! Reads the instances of a DATA section.

use super::loader::{Listener, Loader, Piece};
use super::parser::{Parser, Stop};
use super::{ReadError, tokens};
use crate::store::{Broken, Run};

impl<L: Listener> Loader<'_, L> {
    /// Reads up to and including `ENDSEC;`.
    pub(super) fn instances(&mut self) -> Result<(), ReadError> {
        loop {
            while self.plain_instance()? {}
            self.next_statement()?;
            if self.statement.is("ENDSEC") {
                return self.pass(Piece::DataEnd);
            }
            let id = self.awkward_instance()?;
            self.pass(Piece::Instance(id))?;
        }
    }

    /// Parses an instance straight from the window, or leaves everything as it was.
    #[inline]
    fn plain_instance(&mut self) -> Result<bool, ReadError> {
        let cells = self.store.tape.len();
        let bytes = self.window.bytes();
        let mut parser = Parser::new(bytes, &mut self.store.tape, &mut self.scratch);
        parser.token();
        let (start, line) = (parser.at, self.window.line() + parser.lines);
        let id = parser.instance_name();
        let parsed = id.and_then(|id| Ok((id, parser.instance(&mut self.store.forms)?)));
        let (end, lines) = (parser.at, parser.lines);
        let Ok((id, (form, values))) = parsed else {
            self.undo(cells);
            return Ok(false);
        };
        self.listener
            .hear(Piece::Instance(id), &bytes[..start], &bytes[start..end])?;
        self.keep(id, (start, line), form, values)?;
        self.window.pass_counted(end, lines);
        Ok(true)
    }

    /// Parses the statement at hand, which is wrapped, damaged, or lay across the window's edge.
    fn awkward_instance(&mut self) -> Result<u64, ReadError> {
        let cells = self.store.tape.len();
        let start = self.statement.start;
        let place = (start, self.window.line_at(start));
        let mut parser = Parser::new(
            &self.statement.text,
            &mut self.store.tape,
            &mut self.scratch,
        );
        let id = match parser.instance_name().map_err(|stop| (stop, parser.at)) {
            Ok(id) => id,
            Err((stop, at)) => return Err(ReadError::Syntax(self.fault(stop, at)?)),
        };
        let (form, values) = match parser.instance(&mut self.store.forms) {
            Ok(parsed) => parsed,
            Err(stop) => {
                let (at, form) = (parser.at, parser.broken_form(&mut self.store.forms));
                self.undo(cells);
                if self.fall_back() {
                    return self.awkward_instance();
                }
                self.salvage(stop, at)?;
                (form, Run::default())
            }
        };
        self.keep(id, place, form, values)?;
        Ok(id)
    }

    fn undo(&mut self, cells: usize) {
        self.store.tape.truncate(cells);
        self.scratch.strings.doubtful = false;
    }

    /// Keeps the text of a broken instance, and whatever it may refer to.
    fn salvage(&mut self, stop: Stop, at: usize) -> Result<(), ReadError> {
        let mut fault = self.fault(stop, at)?;
        let text = self.statement.text.as_slice();
        if tokens::after(text, at, "&SCOPE").is_some() {
            fault.cause = "&SCOPE, which Part 21 dropped in 2002, is not supported".to_owned();
            return Err(ReadError::Syntax(fault));
        }
        let tape = &mut self.store.tape;
        let mentions: Vec<_> = tokens::mentions(&text[1..]).map(|id| tape.id(id)).collect();
        let mentions = tape.list(&mentions);
        self.store.break_next(Broken {
            fault,
            text: text.into(),
            mentions,
        });
        Ok(())
    }

    #[inline]
    fn keep(
        &mut self,
        id: u64,
        (start, line): (usize, u64),
        form: u32,
        values: Run,
    ) -> Result<(), ReadError> {
        if let Some((subject, limit)) = self.store.limit_broken_by(form, values) {
            let position = self.window.position(start);
            return Err(ReadError::Limit {
                position,
                subject,
                limit,
            });
        }
        self.note_encoding(line);
        if L::KEEPS_RECORDS {
            self.store
                .push(id, line.try_into().unwrap_or(u32::MAX), form, values);
        } else {
            self.store.tape.truncate(0);
        }
        Ok(())
    }
}
