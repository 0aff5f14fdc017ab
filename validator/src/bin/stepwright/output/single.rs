//! Printing the report of a command that has only text and JSON.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::sink::write_line;
use crate::arguments::Format;

/// Prints one report to standard output: as a line of JSON, or as `text` writes it. Colours in
/// the text are dropped unless a terminal wants them.
pub(crate) fn print(
    format: Format,
    report: &impl Serialize,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(anstream::stdout().lock());
    match format {
        Format::Text => text(&mut out)?,
        Format::Json => write_line(&mut out, report)?,
    }
    out.flush()
}
