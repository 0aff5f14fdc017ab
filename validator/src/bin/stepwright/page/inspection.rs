//! The page of `inspect`.

use std::io::{self, Write};

use stepwright::report::{Inspection, Status};

use super::{Column, Layout, Page};
use crate::output::Report;
use crate::text;

const PLY_BOOK: Layout = Layout {
    title: "Ply book",
    columns: &[Column::new("reason")],
};

impl Report for Inspection {
    const COMMAND: &'static str = "inspect";
    const MAIN_TABLE: &'static Layout = &PLY_BOOK;

    fn status(&self) -> Option<Status> {
        None
    }

    fn write_text(&self, out: &mut dyn Write, _verbose: bool) -> io::Result<()> {
        text::inspection::write(out, self)
    }

    fn page(&self) -> Page {
        Page::about(
            &self.source,
            text::counted(self.tables.len(), "table", "tables"),
        )
    }
}
