//! Printing reports.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::Serialize;
use stepwright::report::FORMAT_VERSION;

use crate::arguments::Format;
use crate::exit::{Error, Exit};

/// Prints one report to standard output: as a line of JSON, or as `text` writes it. Colours in
/// the text are dropped unless a terminal wants them.
pub(crate) fn print(
    format: Format,
    report: &impl Serialize,
    text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match format {
        Format::Text => {
            let mut out = BufWriter::new(anstream::stdout().lock());
            text(&mut out)?;
            out.flush()
        }
        Format::Json => {
            let mut out = BufWriter::new(io::stdout().lock());
            serde_json::to_writer(&mut out, report)?;
            writeln!(out)?;
            out.flush()
        }
    }
}

/// Reports a file that could not be opened. In JSON it still gets its line.
pub(crate) fn unreadable(format: Format, path: &Path, error: Error) -> io::Result<Exit> {
    #[derive(Serialize)]
    struct Unreadable {
        format_version: u32,
        file: String,
        status: &'static str,
        error: String,
    }
    let line = Unreadable {
        format_version: FORMAT_VERSION,
        file: path.display().to_string(),
        status: "error",
        error: error.to_string(),
    };
    let exit = error.report();
    print(format, &line, |_| Ok(()))?;
    Ok(exit)
}
