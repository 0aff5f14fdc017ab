//! Where reports go, and in which format.

mod csv;
mod html;
mod junit;
mod markup;
mod single;
mod sink;
mod verdict;
mod xlsx;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde::Serialize;
use stepwright::report::Status;
use stepwright_runtime::write_atomically;

use crate::exit::{Error, Exit};
use crate::input::{is_named_as_step, is_same_file, is_standard_stream};
use crate::page::{Layout, Page};
pub(crate) use single::print;
pub(crate) use sink::Sink;

/// What a command says about one file, or one pair of files.
pub(crate) trait Report: Serialize + Send {
    const COMMAND: &'static str;
    /// The columns that name the inputs.
    const INPUTS: &'static [&'static str] = &["file"];
    /// The table that CSV holds.
    const MAIN_TABLE: &'static Layout;

    /// Nothing if the command does not judge.
    fn status(&self) -> Option<Status>;
    fn write_text(&self, out: &mut dyn Write, verbose: bool) -> io::Result<()>;
    /// The content of every format but text and JSON.
    fn page(&self) -> Page;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For the terminal
    Text,
    /// One line for each file
    Json,
    /// One page that needs no network
    Html,
    /// The main table
    Csv,
    /// An Excel workbook
    Xlsx,
    /// JUnit XML, for pipelines
    Junit,
}

#[derive(clap::Args)]
pub(crate) struct Output {
    /// The form of the report [default: as the extension of --output says, or else text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write the report to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Leave nothing out of the text
    #[arg(short, long)]
    verbose: bool,
}

impl Output {
    fn file(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| !is_standard_stream(path))
    }

    fn format(&self) -> Format {
        let extension = self.file().and_then(Path::extension).unwrap_or_default();
        self.format
            .unwrap_or(match extension.to_ascii_lowercase().to_str() {
                Some("json" | "jsonl" | "ndjson") => Format::Json,
                Some("html" | "htm") => Format::Html,
                Some("csv") => Format::Csv,
                Some("xlsx") => Format::Xlsx,
                Some("xml") => Format::Junit,
                _ => Format::Text,
            })
    }

    pub(crate) fn wants_digest(&self) -> bool {
        matches!(self.format(), Format::Html | Format::Xlsx | Format::Junit)
    }

    pub(crate) fn wants_drawings(&self) -> bool {
        self.format() == Format::Html
    }

    /// Refuses to put the report in the place of an input, or of any STEP file: `-o *.stp` is an
    /// easy slip.
    pub(crate) fn spare<'a>(
        &self,
        mut inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<(), Error> {
        match self.file().filter(|file| file.is_file()) {
            Some(file)
                if is_named_as_step(file) || inputs.any(|input| is_same_file(input, file)) =>
            {
                Err(Error::Other(format!(
                    "{}: a report must not replace an input or a STEP file",
                    file.display()
                )))
            }
            _ => Ok(()),
        }
    }

    /// Writes the reports that `fill` adds, and a summary if they are an archive's.
    pub(crate) fn deliver<R: Report>(
        &self,
        is_archive: bool,
        fill: impl FnOnce(&mut Sink<'_, R>) -> io::Result<()>,
    ) -> Result<Exit, Error> {
        let mut exit = Exit::Unusable;
        let write = |out: &mut dyn Write| {
            let mut sink = Sink::start(out, self, is_archive)?;
            fill(&mut sink)?;
            exit = sink.finish()?;
            out.flush()
        };
        match (self.file(), self.format()) {
            (Some(file), _) => write_atomically(file, write).map_err(|cause| {
                io::Error::new(cause.kind(), format!("{}: {cause}", file.display()))
            })?,
            (None, Format::Xlsx) if io::stdout().is_terminal() => {
                return Err(Error::Other(
                    "a workbook needs a file: add -o report.xlsx".into(),
                ));
            }
            (None, Format::Text) => write(&mut BufWriter::new(anstream::stdout()))?,
            (None, _) => write(&mut BufWriter::new(io::stdout()))?,
        }
        Ok(exit)
    }
}
