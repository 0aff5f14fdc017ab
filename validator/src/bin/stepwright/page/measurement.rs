//! The page of `measure`.

use std::io::{self, Write};

use stepwright::report::{Measurement, Status};

use super::{Column, Layout, Page};
use crate::output::Report;
use crate::text;

const PROPERTIES: Layout = Layout {
    title: "Properties",
    columns: &[Column::new("reason")],
};

impl Report for Measurement {
    const COMMAND: &'static str = "measure";
    const MAIN_TABLE: &'static Layout = &PROPERTIES;

    fn status(&self) -> Option<Status> {
        (!self.is_complete()).then_some(Status::Unchecked)
    }

    fn write_text(&self, out: &mut dyn Write, _verbose: bool) -> io::Result<()> {
        text::measurement::write(out, self)
    }

    fn page(&self) -> Page {
        let solids = text::counted(self.solids.len(), "solid", "solids");
        Page::about(&self.source, solids)
    }
}
