//! A workbook: a sheet that lists the files, and one for each kind of table.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use stepwright::report::Status;

use super::sink::{PageFormat, Section};
use super::verdict::{Tally, Verdict};
use crate::page::{Cell, Column, Datum, Layout};
use crate::text::Harmless;

/// Excel's limits on the rows of a sheet, and on the UTF-16 units of a cell.
const MAX_ROWS: u32 = 1 << 20;
const MAX_TEXT: usize = 32_767;
const WIDEST_COLUMN_PIXELS: u32 = 420;

const FILES: Layout = Layout {
    title: "Files",
    columns: &[Column::new("status"), Column::new("summary")],
};
const FACTS: Layout = Layout {
    title: "Facts",
    columns: &[Column::new("fact"), Column::new("value")],
};

pub(super) struct Xlsx {
    inputs: &'static [&'static str],
    sheets: Vec<Sheet>,
}

struct Sheet {
    layout: &'static Layout,
    grid: Worksheet,
    rows: u32,
}

impl Xlsx {
    pub(super) fn new(inputs: &'static [&'static str], main: &'static Layout) -> io::Result<Self> {
        let mut book = Self {
            inputs,
            sheets: Vec::new(),
        };
        for layout in [&FILES, main] {
            book.sheet_with_room(layout).map_err(io::Error::other)?;
        }
        Ok(book)
    }

    /// A table that outgrows its sheet goes on in another.
    fn sheet_with_room(&mut self, layout: &'static Layout) -> Result<&mut Sheet, XlsxError> {
        let is_its = |sheet: &Sheet| sheet.layout.title == layout.title;
        if let Some(index) = self
            .sheets
            .iter()
            .position(|sheet| is_its(sheet) && sheet.rows < MAX_ROWS)
        {
            return Ok(&mut self.sheets[index]);
        }
        let mut grid = Worksheet::new();
        grid.set_name(
            match self.sheets.iter().filter(|sheet| is_its(sheet)).count() {
                0 => layout.title.to_owned(),
                full => format!("{} {}", layout.title, full + 1),
            },
        )?;
        let names = self
            .inputs
            .iter()
            .copied()
            .chain(layout.columns.iter().map(|column| column.name));
        grid.write_row_with_format(0, 0, names, &Format::new().set_bold())?;
        grid.set_freeze_panes(1, 0)?
            .set_repeat_rows(0, 0)?
            .set_landscape()
            .set_print_fit_to_pages(1, 0);
        Ok(self.sheets.push_mut(Sheet {
            layout,
            grid,
            rows: 1,
        }))
    }

    fn add_section(&mut self, section: &Section<'_>) -> Result<(), XlsxError> {
        let paths: Vec<_> = section.paths().map(Cell::from).collect();
        let mut add = |layout, cells: &[Cell], verdict| {
            self.sheet_with_room(layout)?
                .add(paths.iter().chain(cells), verdict)
        };
        let (verdict, page) = (section.verdict, &section.page);
        add(
            &FILES,
            &[verdict.to_string().into(), page.summary.as_str().into()],
            verdict,
        )?;
        for table in &page.tables {
            for row in table.worst_first() {
                add(
                    table.layout,
                    &row.cells,
                    row.status().map_or(Verdict::Read, Verdict::Judged),
                )?;
            }
        }
        let notes = page.notes.iter().map(|note| ("Note", note.clone()));
        for (fact, value) in section.facts().into_iter().chain(notes) {
            add(&FACTS, &[fact.into(), value.into()], Verdict::Read)?;
        }
        Ok(())
    }

    fn bytes(&mut self) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        for Sheet {
            layout,
            mut grid,
            rows,
        } in self.sheets.drain(..)
        {
            let columns = self.inputs.len() + layout.columns.len();
            grid.autofilter(0, 0, rows - 1, columns as u16 - 1)?;
            grid.set_autofit_max_width(WIDEST_COLUMN_PIXELS).autofit();
            book.push_worksheet(grid);
        }
        book.save_to_buffer()
    }
}

impl PageFormat for Xlsx {
    fn add(&mut self, _: &mut dyn Write, section: &Section<'_>) -> io::Result<()> {
        self.add_section(section).map_err(io::Error::other)
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Tally) -> io::Result<()> {
        out.write_all(&self.bytes().map_err(io::Error::other)?)
    }
}

impl Sheet {
    fn add<'a>(
        &mut self,
        cells: impl Iterator<Item = &'a Cell>,
        verdict: Verdict,
    ) -> Result<(), XlsxError> {
        let format = match verdict {
            Verdict::Read | Verdict::Judged(Status::Pass) => Format::new(),
            Verdict::Judged(Status::Warn | Status::Unchecked) => {
                Format::new().set_background_color(0xFFF3CD)
            }
            Verdict::Judged(Status::Fail) | Verdict::Unreadable => {
                Format::new().set_background_color(0xF8D7DA)
            }
        };
        let (grid, row) = (&mut self.grid, self.rows);
        for (cell, column) in cells.zip(0..) {
            match &cell.datum {
                Datum::Empty => grid.write_blank(row, column, &format),
                // A string cell is never taken for a formula, a link or a date.
                Datum::Text(text) => {
                    grid.write_string_with_format(row, column, fitted(text), &format)
                }
                Datum::Integer(number) => {
                    grid.write_number_with_format(row, column, *number as f64, &format)
                }
                Datum::Number(number) => {
                    grid.write_number_with_format(row, column, *number, &format)
                }
            }?;
        }
        self.rows += 1;
        Ok(())
    }
}

fn fitted(text: &str) -> String {
    let mut text = Harmless(text).to_string();
    // The library takes text in these tags for its own markup, and writes it unescaped.
    if text.starts_with("<r>") {
        text.insert(0, ' ');
    }
    if text.len() > MAX_TEXT {
        text.truncate(text.floor_char_boundary(MAX_TEXT - 1));
        text.push('…');
    }
    text
}
