//! A CSV file as a spreadsheet saves it: in any of the usual encodings and separators, under a
//! title, with empty rows.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::number::Notation;
use crate::error::{Error, Result};

/// The columns of one kind of file, by heading.
pub(super) struct Layout {
    /// The header is the first row that has this column and another.
    pub(super) key: &'static str,
    pub(super) required: &'static [&'static str],
    pub(super) text: &'static [&'static str],
    /// `None` if every column that is not text holds numbers, whatever its heading.
    pub(super) numbers: Option<&'static [&'static str]>,
}

pub(super) struct Sheet {
    path: PathBuf,
    header: Record,
    /// The headings, folded.
    columns: Vec<String>,
    records: Vec<Record>,
    notation: Notation,
}

struct Record {
    row: u64,
    cells: Vec<String>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'s> {
    sheet: &'s Sheet,
    record: &'s Record,
}

impl Sheet {
    pub(super) fn open(
        path: &Path,
        layout: &Layout,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self> {
        let bytes = fs::read(path).map_err(|source| Error::File {
            path: path.into(),
            source,
        })?;
        let text = decode(path, &bytes, encoding)?
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let tables = b",;\t|"
            .iter()
            .filter_map(|&separator| Some((separator, table(&text, separator, layout.key)?)));
        let Some((separator, (header, records))) = tables.min_by_key(|(_, (header, _))| header.row)
        else {
            let headings = layout.required.join(", ");
            return Err(Error::lacks(
                path.display(),
                format!("CSV header row with the columns {headings}"),
            ));
        };
        let columns: Vec<_> = header.cells.iter().map(|heading| fold(heading)).collect();
        let numeric: Vec<_> = columns
            .iter()
            .map(|column| layout.is_numeric(column))
            .collect();
        let cells = records
            .iter()
            .flat_map(|record| record.cells.iter().zip(&numeric));
        let numbers = cells.filter_map(|(cell, &numeric)| numeric.then_some(cell.as_str()));
        let notation = Notation::of(numbers, separator);
        let sheet = Self {
            path: path.into(),
            header,
            columns,
            records,
            notation,
        };
        sheet.check(layout)?;
        Ok(sheet)
    }

    fn check(&self, layout: &Layout) -> Result<()> {
        let header = self.header();
        if let Some(column) = layout
            .required
            .iter()
            .find(|it| self.place_of(it).is_none())
        {
            return Err(header.error(format!("there is no column `{column}`")));
        }
        for (place, column) in self.columns.iter().enumerate() {
            let Some(heading) = header.cell(place) else {
                continue;
            };
            let is_named =
                has(layout.text, column) || has(layout.numbers.unwrap_or_default(), column);
            if is_named && self.columns[..place].contains(column) {
                return Err(header.error(format!("the column `{heading}` stands twice")));
            } else if !is_named && layout.numbers.is_some() {
                self.note_unused(heading);
            }
        }
        for row in self.rows() {
            let mut places = 0..row.record.cells.len();
            if let Some(cell) =
                places.find_map(|at| row.cell(at).filter(|_| header.cell(at).is_none()))
            {
                return Err(row.error(format!("`{cell}` is under no heading")));
            }
        }
        match self.records.is_empty() {
            true => Err(header.error("no rows follow the header")),
            false => Ok(()),
        }
    }

    pub(super) fn note_unused(&self, heading: &str) {
        eprintln!(
            "note: {}: the column {heading:?} is not used",
            self.path.display()
        );
    }

    pub(super) fn header(&self) -> Row<'_> {
        Row {
            sheet: self,
            record: &self.header,
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.records.iter().map(|record| Row {
            sheet: self,
            record,
        })
    }

    /// The place and heading of each column of numbers.
    pub(super) fn numeric_columns(&self, layout: &Layout) -> Vec<(usize, &str)> {
        let columns = self.columns.iter().enumerate();
        let numeric = columns.filter(|(_, column)| layout.is_numeric(column));
        numeric
            .filter_map(|(place, _)| Some((place, self.header().cell(place)?)))
            .collect()
    }

    fn place_of(&self, column: &str) -> Option<usize> {
        let column = fold(column);
        self.columns.iter().position(|it| *it == column)
    }
}

impl Layout {
    fn is_numeric(&self, column: &str) -> bool {
        self.numbers
            .map_or_else(|| !has(self.text, column), |numbers| has(numbers, column))
    }
}

impl<'s> Row<'s> {
    pub(super) fn error(self, problem: impl Display) -> Error {
        let (path, row) = (self.sheet.path.clone(), self.record.row);
        Error::Row {
            path,
            row,
            problem: problem.to_string(),
        }
    }

    fn cell(self, place: usize) -> Option<&'s str> {
        self.record
            .cells
            .get(place)
            .map(String::as_str)
            .filter(|it| !it.is_empty())
    }

    pub(super) fn text(self, column: &str) -> Option<&'s str> {
        self.cell(self.sheet.place_of(column)?)
    }

    pub(super) fn required_text(self, column: &str) -> Result<&'s str> {
        self.text(column)
            .ok_or_else(|| self.error(format!("`{column}` is empty")))
    }

    pub(super) fn number(self, column: &str) -> Result<Option<f64>> {
        self.sheet
            .place_of(column)
            .map_or(Ok(None), |place| self.number_at(place))
    }

    pub(super) fn number_at(self, place: usize) -> Result<Option<f64>> {
        let Some(cell) = self.cell(place) else {
            return Ok(None);
        };
        self.sheet.notation.read(cell).map(Some).map_err(|problem| {
            let heading = self.sheet.header().cell(place).unwrap_or_default();
            self.error(format!("`{cell}` under `{heading}` {problem}"))
        })
    }
}

/// A byte-order mark or valid UTF-8 settles the encoding, so that one run may mix files.
fn decode(path: &Path, bytes: &[u8], legacy: Option<&'static Encoding>) -> Result<String> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let unicode = marked.or(str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let (encoding, path) = (unicode.or(legacy), path.display());
    if encoding.is_none() {
        eprintln!(
            "note: {path} is not UTF-8, and is read as Windows-1252; --encoding names another"
        );
    }
    match encoding.unwrap_or(WINDOWS_1252).decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (_, tried, true) => Err(Error::content(format!(
            "{path} is not valid {}",
            tried.name()
        ))),
    }
}

/// The header and the rows under it, if this separator gives a header.
fn table(text: &str, separator: u8, key: &str) -> Option<(Record, Vec<Record>)> {
    let mut records = records(text, separator);
    let header = records.find(|record| {
        let headings: Vec<_> = record.cells.iter().filter(|it| !it.is_empty()).collect();
        headings.len() > 1 && headings.iter().any(|heading| fold(heading) == key)
    })?;
    Some((header, records.collect()))
}

/// The rows that are not empty, numbered as a spreadsheet shows them.
fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut row = 0;
    let records = reader
        .into_records()
        .map_while(Result::ok)
        .map(move |record| {
            // The reader skips empty lines, and puts the record's start before them.
            let start = record.position().map_or(0, |it| it.byte() as usize);
            let skipped = text
                .as_bytes()
                .iter()
                .skip(start)
                .take_while(|&&it| it == b'\n');
            row += 1 + skipped.count() as u64;
            Record {
                row,
                cells: record.iter().map(|cell| cell.trim().to_owned()).collect(),
            }
        });
    records.filter(|record| record.cells.iter().any(|cell| !cell.is_empty()))
}

fn has(headings: &[&str], column: &str) -> bool {
    headings.iter().any(|heading| fold(heading) == column)
}

/// Makes `Gage_Factor` and `gauge factor` one heading.
fn fold(heading: &str) -> String {
    let letters: String = heading.chars().filter(|it| it.is_alphanumeric()).collect();
    letters.to_lowercase().replace("gage", "gauge")
}
