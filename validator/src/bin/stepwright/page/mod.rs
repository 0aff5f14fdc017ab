//! A report as facts, tables and figures. Each command makes one, and each format writes it.

mod cell;
mod comparison;
mod conformance;
mod drawing;
mod inspection;
mod measurement;
mod validation;

use std::cmp::Reverse;

use serde::Serialize;
use stepwright::report::{Inspection, Source, Status};
use stepwright::{Document, InspectOptions};

pub(crate) use cell::{Cell, Datum};
pub(crate) use drawing::{Centroid, Drawing, Ply};

/// A report, and the layups of its inputs if they are to be drawn.
#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Illustrated<R> {
    report: R,
    #[serde(skip)]
    layups: Vec<Inspection>,
}

impl<R> Illustrated<R> {
    pub(crate) fn new(report: R, inputs: &[Document], is_drawn: bool) -> Self {
        let mut options = InspectOptions::default();
        options.contours = true;
        let drawn = inputs.iter().filter(|_| is_drawn);
        let layups = drawn
            .map(|input| stepwright::inspect(input, &options))
            .collect();
        Self { report, layups }
    }
}

/// Its text is as the file had it; each format makes it harmless in its own way.
#[derive(Default)]
pub(crate) struct Page {
    /// The outcome in one line.
    pub(crate) summary: String,
    pub(crate) facts: Vec<(&'static str, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) drawings: Vec<Drawing>,
    pub(crate) tables: Vec<Table>,
}

impl Page {
    pub(crate) fn new(summary: String) -> Self {
        Self {
            summary,
            ..Self::default()
        }
    }

    /// A page that starts with what is known of any file.
    fn about(source: &Source, summary: String) -> Self {
        let mut page = Self::new(summary);
        page.fact(
            "Edition",
            format!("{}, {} instances", source.edition_title, source.instances),
        );
        page.fact("Cites", source.practices.join("; "));
        page.notes.clone_from(&source.notes);
        page
    }

    fn fact(&mut self, label: &'static str, value: String) {
        if !value.is_empty() {
            self.facts.push((label, value));
        }
    }

    fn table(&mut self, layout: &'static Layout, rows: impl IntoIterator<Item = Row>) {
        let rows = Vec::from_iter(rows);
        debug_assert!(
            rows.iter()
                .all(|row| row.cells.len() == layout.columns.len())
        );
        if !rows.is_empty() {
            self.tables.push(Table { layout, rows });
        }
    }
}

/// A kind of table. The last column of a command's main table holds remarks.
pub(crate) struct Layout {
    pub(crate) title: &'static str,
    pub(crate) columns: &'static [Column],
}

pub(crate) struct Column {
    /// The heading in CSV and workbooks.
    pub(crate) name: &'static str,
    is_shown: bool,
}

impl Column {
    pub(crate) const fn new(name: &'static str) -> Self {
        Self {
            name,
            is_shown: true,
        }
    }

    /// A column for programs, whose content people see as part of another.
    const fn data(name: &'static str) -> Self {
        Self {
            name,
            is_shown: false,
        }
    }

    /// The heading for people, who see each value with its unit.
    pub(crate) fn heading(&self) -> String {
        let is_unit = |word: &&str| ["mm", "mm2", "mm3", "m3", "deg", "kg"].contains(word);
        let words = self.name.split('_').filter(|word| !is_unit(word));
        words.collect::<Vec<_>>().join(" ")
    }
}

pub(crate) struct Table {
    pub(crate) layout: &'static Layout,
    pub(crate) rows: Vec<Row>,
}

impl Table {
    pub(crate) fn worst_first(&self) -> Vec<&Row> {
        let mut rows = Vec::from_iter(&self.rows);
        rows.sort_by_key(|row| Reverse(row.status()));
        rows
    }

    /// The columns that people see, with their places. One that is empty throughout is left out.
    pub(crate) fn shown_columns(&self) -> Vec<(usize, &Column)> {
        let has_text = |place: usize| {
            self.rows
                .iter()
                .any(|row| !row.cells[place].text().is_empty())
        };
        let columns = self.layout.columns.iter().enumerate();
        columns
            .filter(|&(place, column)| column.is_shown && has_text(place))
            .collect()
    }

    /// What people see of a row after its status, in one line.
    pub(crate) fn describe(&self, row: &Row) -> String {
        let cells = self
            .layout
            .columns
            .iter()
            .zip(row.cells.iter().map(Cell::text));
        let shown = cells.filter(|(column, text)| {
            column.is_shown && column.name != "status" && !text.is_empty()
        });
        let fields = shown.map(|(column, text)| format!("{}: {text}", column.heading()));
        Vec::from_iter(fields).join("; ")
    }
}

pub(crate) struct Row {
    /// The status and name of the test that the row stands for, if it does.
    pub(crate) finding: Option<(Status, String)>,
    pub(crate) cells: Vec<Cell>,
}

impl Row {
    fn plain(cells: impl IntoIterator<Item = Cell>) -> Self {
        Self {
            finding: None,
            cells: cells.into_iter().collect(),
        }
    }

    /// A row whose first cell is its status.
    fn finding(status: Status, name: String, cells: impl IntoIterator<Item = Cell>) -> Self {
        Self {
            finding: Some((status, name)),
            cells: [status.to_string().into()]
                .into_iter()
                .chain(cells)
                .collect(),
        }
    }

    pub(crate) fn status(&self) -> Option<Status> {
        self.finding.as_ref().map(|&(status, _)| status)
    }
}
