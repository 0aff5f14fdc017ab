//! The page of `compare`.

use std::io::{self, Write};

use stepwright::report::{Comparison, Status};

use super::{Column, Layout, Page};
use crate::output::Report;
use crate::text;

const DIFFERENCES: Layout = Layout {
    title: "Differences",
    columns: &[Column::new("reason")],
};

impl Report for Comparison {
    const COMMAND: &'static str = "compare";
    const INPUTS: &'static [&'static str] = &["first_file", "second_file"];
    const MAIN_TABLE: &'static Layout = &DIFFERENCES;

    fn status(&self) -> Option<Status> {
        Some(self.status)
    }

    fn write_text(&self, out: &mut dyn Write, _verbose: bool) -> io::Result<()> {
        text::comparison::write(out, self)
    }

    fn page(&self) -> Page {
        Page::new(text::comparison::tally(self))
    }
}
