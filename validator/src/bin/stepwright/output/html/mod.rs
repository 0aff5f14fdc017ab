//! One page that holds all it needs.

mod contours;
mod frame;
mod stack;

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use super::markup::Escaped;
use super::sink::{PageFormat, Section, TOOL};
use super::verdict::{Tally, Verdict};
use crate::page::{Drawing, Table};

/// Beyond this, the sections of one verdict wait on disk.
const SPOOL_BYTES: usize = 4 << 20;

pub(super) struct Html {
    command: &'static str,
    is_archive: bool,
    title: String,
    /// The page opens with the worst verdict and its files, so all must wait for the last.
    sections: BTreeMap<Verdict, SpooledTempFile>,
}

impl Html {
    pub(super) fn new(command: &'static str, is_archive: bool) -> Self {
        Self {
            command,
            is_archive,
            title: String::new(),
            sections: BTreeMap::new(),
        }
    }
}

impl PageFormat for Html {
    fn add(&mut self, _: &mut dyn Write, section: &Section<'_>) -> io::Result<()> {
        self.title = section.title();
        let spool = self
            .sections
            .entry(section.verdict)
            .or_insert_with(|| SpooledTempFile::new(SPOOL_BYTES));
        let mut out = BufWriter::new(spool);
        let (verdict, title, summary) = (
            section.verdict,
            Escaped(&self.title),
            Escaped(&section.page.summary),
        );
        if self.is_archive {
            write!(
                out,
                r#"<details class="file" data-status="{verdict}"><summary>{}"#,
                badge(verdict)
            )?;
            writeln!(out, " <b>{title}</b> <span>{summary}</span></summary>")?;
            write_body(&mut out, section)?;
            writeln!(out, "</details>")?;
        } else {
            write_banner(&mut out, verdict, &self.title, &section.page.summary)?;
            write_body(&mut out, section)?;
        }
        out.flush()
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let (command, verdict) = (self.command, tally.worst());
        let title = if self.is_archive {
            tally.to_string()
        } else {
            self.title.clone()
        };
        out.write_all(include_bytes!("head.html"))?;
        writeln!(out, "<title>{verdict}: {}</title>", Escaped(&title))?;
        writeln!(
            out,
            "<style>\n{}</style>\n</head>\n<body>",
            include_str!("style.css")
        )?;
        writeln!(out, r#"<p class="tool">{TOOL} · {command}</p>"#)?;
        if self.is_archive {
            write_banner(
                out,
                verdict,
                &title,
                "The worst come first. Open a file for its report.",
            )?;
        }
        for spool in self.sections.values_mut().rev() {
            spool.rewind()?;
            io::copy(spool, out)?;
        }
        out.write_all(include_bytes!("foot.html"))?;
        writeln!(
            out,
            "<script>\n{}</script>\n</body>\n</html>",
            include_str!("filter.js")
        )
    }
}

fn badge(verdict: Verdict) -> String {
    format!(r#"<span class="badge {verdict}">{verdict}</span>"#)
}

fn write_banner(
    out: &mut dyn Write,
    verdict: Verdict,
    title: &str,
    summary: &str,
) -> io::Result<()> {
    write!(out, r#"<header class="{verdict}">{}"#, badge(verdict))?;
    writeln!(
        out,
        "<div><h1>{}</h1><p>{}</p></div></header>",
        Escaped(title),
        Escaped(summary)
    )
}

fn write_body(out: &mut dyn Write, section: &Section<'_>) -> io::Result<()> {
    writeln!(out, "<dl>")?;
    let notes = section.page.notes.iter().map(|note| ("Note", note.clone()));
    for (label, value) in section.facts().into_iter().chain(notes) {
        writeln!(out, "<dt>{label}</dt><dd>{}</dd>", Escaped(&value))?;
    }
    writeln!(out, "</dl>")?;
    // Several drawings would push the failures out of sight.
    let drawings = &section.page.drawings;
    let (before, after) = drawings.split_at(usize::from(drawings.len() == 1));
    before
        .iter()
        .try_for_each(|drawing| write_drawing(out, drawing))?;
    section
        .page
        .tables
        .iter()
        .try_for_each(|table| write_table(out, table))?;
    after
        .iter()
        .try_for_each(|drawing| write_drawing(out, drawing))
}

fn write_drawing(out: &mut dyn Write, drawing: &Drawing) -> io::Result<()> {
    writeln!(
        out,
        r#"<h2>{}</h2><div class="drawing">"#,
        Escaped(&drawing.title)
    )?;
    stack::write(out, drawing)?;
    contours::write(out, drawing)?;
    writeln!(out, "</div>")
}

fn write_table(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    write!(out, "<h2>{}</h2>\n<table>\n<thead><tr>", table.layout.title)?;
    let columns = table.shown_columns();
    for (_, column) in &columns {
        write!(out, "<th>{}</th>", column.heading())?;
    }
    writeln!(out, "</tr></thead>\n<tbody>")?;
    for row in table.worst_first() {
        match row.status() {
            Some(status) => write!(out, r#"<tr data-status="{status}">"#)?,
            None => write!(out, "<tr>")?,
        }
        for &(place, column) in &columns {
            let text = row.cells[place].text();
            match row.status().filter(|_| column.name == "status") {
                Some(status) => write!(out, "<td>{}</td>", badge(Verdict::Judged(status)))?,
                None => write!(
                    out,
                    r#"<td class="{}">{}</td>"#,
                    column.name,
                    Escaped(&text)
                )?,
            }
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</tbody>\n</table>")
}
