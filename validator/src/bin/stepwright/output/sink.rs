//! Takes the reports of a run one by one.

use std::io::{self, IsTerminal, Write};
use std::marker::PhantomData;

use serde::Serialize;
use stepwright::report::{FORMAT_VERSION, Status};

use super::verdict::{Tally, Verdict};
use super::{Format, Output, Report, csv, html, junit, xlsx};
use crate::exit::{Error, Exit, tell};
use crate::input::Input;
use crate::page::Page;
use crate::text::{Harmless, coloured};

/// The tool and its version, as reports name it.
pub(super) const TOOL: &str = concat!("Stepwright ", env!("CARGO_PKG_VERSION"));

/// One report as the page formats get it.
pub(super) struct Section<'a> {
    pub(super) inputs: &'a [Input],
    pub(super) verdict: Verdict,
    pub(super) page: Page,
}

impl Section<'_> {
    pub(super) fn paths(&self) -> impl Iterator<Item = String> {
        self.inputs
            .iter()
            .map(|input| input.path().display().to_string())
    }

    pub(super) fn title(&self) -> String {
        self.paths().collect::<Vec<_>>().join(" against ")
    }

    /// The page's facts, then what identifies the inputs and the tool.
    pub(super) fn facts(&self) -> Vec<(&'static str, String)> {
        let labels: &[_] = match self.inputs {
            [_] => &["SHA-256"],
            _ => &["SHA-256 of the first", "SHA-256 of the second"],
        };
        let digests = labels.iter().zip(self.inputs);
        let mut facts = self.page.facts.clone();
        facts.extend(
            digests.filter_map(|(&label, input)| Some((label, input.sha256()?.to_owned()))),
        );
        facts.push(("Tool", TOOL.to_owned()));
        facts
    }
}

/// A format that is made from pages, and so serves every command.
pub(super) trait PageFormat {
    fn add(&mut self, out: &mut dyn Write, section: &Section<'_>) -> io::Result<()>;

    fn finish(&mut self, _out: &mut dyn Write, _tally: &Tally) -> io::Result<()> {
        Ok(())
    }
}

enum Renderer {
    Text,
    Json,
    Pages(Box<dyn PageFormat>),
}

pub(crate) struct Sink<'a, R> {
    out: &'a mut dyn Write,
    options: &'a Output,
    renderer: Renderer,
    is_archive: bool,
    tally: Tally,
    reports: PhantomData<R>,
}

impl<'a, R: Report> Sink<'a, R> {
    pub(super) fn start(
        out: &'a mut dyn Write,
        options: &'a Output,
        is_archive: bool,
    ) -> io::Result<Self> {
        let renderer = match options.format() {
            Format::Text => Renderer::Text,
            Format::Json => Renderer::Json,
            Format::Html => Renderer::Pages(Box::new(html::Html::new(R::COMMAND, is_archive))),
            Format::Csv => {
                Renderer::Pages(Box::new(csv::Csv::start(out, R::INPUTS, R::MAIN_TABLE)?))
            }
            Format::Xlsx => Renderer::Pages(Box::new(xlsx::Xlsx::new(R::INPUTS, R::MAIN_TABLE)?)),
            Format::Junit => Renderer::Pages(Box::new(junit::Junit::start(out, R::COMMAND)?)),
        };
        Ok(Self {
            out,
            options,
            renderer,
            is_archive,
            tally: Tally::default(),
            reports: PhantomData,
        })
    }

    /// Writes a report at once, or the reason why there is none.
    pub(crate) fn add(&mut self, inputs: &[Input], outcome: Result<R, Error>) -> io::Result<()> {
        let outcome = outcome.map_err(|error| error.to_string());
        let verdict = match &outcome {
            Ok(report) => report.status().map_or(Verdict::Read, Verdict::Judged),
            Err(_) => Verdict::Unreadable,
        };
        self.tally.add(verdict);
        if let Err(error) = &outcome {
            tell("error", error);
        }
        match (&mut self.renderer, outcome) {
            (Renderer::Text, Ok(report)) => {
                let mut text = Vec::new();
                report.write_text(&mut text, self.options.verbose)?;
                self.write_text(&text)?;
            }
            (Renderer::Text, Err(error)) => self.write_unreadable(&error)?,
            (Renderer::Json, Ok(report)) => write_line(self.out, &report)?,
            (Renderer::Json, Err(error)) => write_line(self.out, &Unreadable::new(inputs, error))?,
            (Renderer::Pages(format), outcome) => {
                let page = outcome.map_or_else(Page::new, |report| report.page());
                format.add(
                    self.out,
                    &Section {
                        inputs,
                        verdict,
                        page,
                    },
                )?;
            }
        }
        self.out.flush()
    }

    pub(super) fn finish(mut self) -> io::Result<Exit> {
        let is_text = matches!(self.renderer, Renderer::Text);
        if let Renderer::Pages(format) = &mut self.renderer {
            format.finish(self.out, &self.tally)?;
        }
        if is_text && self.is_archive {
            writeln!(self.out, "\n{}", self.tally)?;
        }
        self.out.flush()?;
        let verdict = self.tally.worst();
        let _ = match self.options.file() {
            None if is_text || !self.is_archive => Ok(()),
            Some(file) if !self.is_archive => writeln!(
                io::stderr(),
                "{verdict}: see {}",
                Harmless(&file.to_string_lossy())
            ),
            _ => writeln!(io::stderr(), "{}", self.tally),
        };
        Ok(verdict.into())
    }

    /// A report that is kept must name the files that it lacks. A terminal has shown them already.
    fn write_unreadable(&mut self, error: &str) -> io::Result<()> {
        if self.options.file().is_some() || self.is_archive && !io::stdout().is_terminal() {
            let line = format!("{} {}\n", coloured("ERROR", Status::Fail), Harmless(error));
            self.write_text(line.as_bytes())?;
        }
        Ok(())
    }

    /// Standard output drops colours by itself, unless a terminal wants them.
    fn write_text(&mut self, text: &[u8]) -> io::Result<()> {
        match self.options.file() {
            Some(_) => {
                anstream::adapter::strip_bytes(text).try_for_each(|run| self.out.write_all(run))
            }
            None => self.out.write_all(text),
        }
    }
}

pub(super) fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// The line of JSON for a file that has no report.
#[derive(Serialize)]
struct Unreadable {
    format_version: u32,
    file: String,
    status: &'static str,
    error: String,
}

impl Unreadable {
    fn new(inputs: &[Input], error: String) -> Self {
        let mut paths = inputs
            .iter()
            .map(|input| input.path().display().to_string());
        let culprit = paths
            .clone()
            .find(|path| error.starts_with(&format!("{path}: ")));
        Self {
            format_version: FORMAT_VERSION,
            file: culprit.or_else(|| paths.next()).unwrap_or_default(),
            status: "error",
            error,
        }
    }
}
