//! The page of `validate`.

use std::io::{self, Write};

use stepwright::report::{Check, Status, Validation, Value};

use super::{Cell, Column, Layout, Page, Row};
use crate::output::Report;
use crate::text;

const CHECKS: Layout = Layout {
    title: "Checks",
    columns: &[
        Column::new("status"),
        Column::data("level"),
        Column::new("subject"),
        Column::data("subject_id"),
        Column::new("property"),
        Column::new("stored"),
        Column::new("computed"),
        Column::data("unit"),
        Column::new("deviation"),
        Column::new("limit"),
        Column::data("deviation_unit"),
        Column::new("item"),
        Column::data("practice"),
        Column::data("clause"),
        Column::new("reason"),
    ],
};

impl Report for Validation {
    const COMMAND: &'static str = "validate";
    const MAIN_TABLE: &'static Layout = &CHECKS;

    fn status(&self) -> Option<Status> {
        Some(self.status)
    }

    fn write_text(&self, out: &mut dyn Write, verbose: bool) -> io::Result<()> {
        text::validation::write(out, self, verbose)
    }

    fn page(&self) -> Page {
        let mut page = Page::about(&self.source, text::validation::tally(self));
        page.fact(
            "Thresholds",
            format!("{}, level {}", self.thresholds, self.vp_level),
        );
        let families = self
            .out_of_scope
            .iter()
            .map(|(family, count)| format!("{family}: {count}"));
        let above =
            (self.above_level > 0).then(|| format!("of a higher level: {}", self.above_level));
        page.fact(
            "Not checked",
            Vec::from_iter(above.into_iter().chain(families)).join("; "),
        );
        page.table(&CHECKS, self.checks.iter().map(row));
        page
    }
}

fn row(check: &Check) -> Row {
    let value = |value: &Option<Value>| value.as_ref().map(|value| Cell::value(value, check.unit));
    let (scale, unit) = if check.relative {
        (100.0, "%")
    } else {
        (1.0, check.unit.unwrap_or_default())
    };
    let distance =
        |number: Option<f64>| number.map(|number| Cell::rounded(number * scale, 3, unit));
    let subject = format!("{} {}", check.level, check.subject);
    let name = format!("{subject}: {}", check.property);
    let cells = [
        check.level.to_string().into(),
        Cell::from(check.subject.as_str()).shown_as(subject),
        check.subject_id.map(Cell::id).into(),
        check.property.as_str().into(),
        value(&check.stored).into(),
        value(&check.computed).into(),
        check.unit.into(),
        distance(check.deviation).into(),
        distance(check.limit).into(),
        unit.into(),
        Cell::id(check.item),
        check.practice.into(),
        check.clause.into(),
        check.reason.as_deref().into(),
    ];
    Row::finding(check.status, name, cells)
}
