//! The main table of every file, as one CSV.

use std::io::{self, Write};

use super::sink::{PageFormat, Section};
use crate::page::{Datum, Layout};
use crate::text::Harmless;

/// What a spreadsheet takes for the start of a formula. Some take the wide forms too.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub(super) struct Csv {
    layout: &'static Layout,
}

impl Csv {
    pub(super) fn start(
        out: &mut dyn Write,
        inputs: &[&str],
        layout: &'static Layout,
    ) -> io::Result<Self> {
        let own = layout.columns.iter().map(|column| column.name);
        let names = inputs.iter().copied().chain(["file_status"]).chain(own);
        write_rows(out, [names.map(str::to_owned).collect()].into_iter())?;
        Ok(Self { layout })
    }
}

impl PageFormat for Csv {
    fn add(&mut self, out: &mut dyn Write, section: &Section<'_>) -> io::Result<()> {
        let mut lead: Vec<_> = section.paths().map(|path| inert(&path)).collect();
        lead.push(section.verdict.to_string());
        let tables = section.page.tables.iter();
        let main = tables.filter(|table| table.layout.title == self.layout.title);
        let mut rows = main.flat_map(|table| &table.rows).peekable();
        if rows.peek().is_none() {
            // No file may vanish from the report. The last column says why it has no rows.
            lead.resize(lead.len() + self.layout.columns.len() - 1, String::new());
            lead.push(inert(&section.page.summary));
            return write_rows(out, [lead].into_iter());
        }
        write_rows(
            out,
            rows.map(|row| {
                let fields = row.cells.iter().map(|cell| field(&cell.datum));
                lead.iter().cloned().chain(fields).collect()
            }),
        )
    }
}

fn write_rows(out: &mut dyn Write, rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    // Written apart, since the CSV writer's errors would hide that a pipe has closed.
    out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
}

fn field(datum: &Datum) -> String {
    match datum {
        Datum::Empty => String::new(),
        Datum::Text(text) => inert(text),
        Datum::Integer(number) => number.to_string(),
        Datum::Number(number) => format!("{number:?}"),
    }
}

/// Puts an apostrophe before whatever could open a formula, also after a semicolon, where
/// spreadsheets in many countries start a new cell.
fn inert(text: &str) -> String {
    let guard = |piece: &str| {
        let start = piece.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let mark = if start.starts_with(FORMULA_SIGNS) {
            "'"
        } else {
            ""
        };
        format!("{mark}{}", Harmless(piece))
    };
    text.split_inclusive(';').map(guard).collect()
}
