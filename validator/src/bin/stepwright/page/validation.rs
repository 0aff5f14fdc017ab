//! The page of `validate`.

use std::io::{self, Write};

use stepwright::report::{Check, Status, Validation, Value};

use super::{Cell, Column, Illustrated, Layout, Page, Row, drawing};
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

impl Report for Illustrated<Validation> {
    const COMMAND: &'static str = "validate";
    const MAIN_TABLE: &'static Layout = &CHECKS;

    fn status(&self) -> Option<Status> {
        Some(self.report.status)
    }

    fn write_text(&self, out: &mut dyn Write, verbose: bool) -> io::Result<()> {
        text::validation::write(out, &self.report, verbose)
    }

    fn page(&self) -> Page {
        let report = &self.report;
        let mut page = Page::about(&report.source, text::validation::tally(report));
        page.fact(
            "Thresholds",
            format!("{}, level {}", report.thresholds, report.vp_level),
        );
        let families = report
            .out_of_scope
            .iter()
            .map(|(family, count)| format!("{family}: {count}"));
        let above =
            (report.above_level > 0).then(|| format!("of a higher level: {}", report.above_level));
        page.fact(
            "Not checked",
            Vec::from_iter(above.into_iter().chain(families)).join("; "),
        );
        let marks = drawing::marks(
            report
                .checks
                .iter()
                .map(|check| (check.subject_id, check.status)),
        );
        for layup in &self.layups {
            page.drawings = drawing::drawings(layup, &marks, &report.checks);
        }
        page.table(&CHECKS, report.checks.iter().map(row));
        page
    }
}

fn row(check: &Check) -> Row {
    let value = |value: &Option<Value>| value.as_ref().map(|value| Cell::value(value, check.unit));
    let [deviation, limit, deviation_unit] =
        Cell::deviation(check.deviation, check.limit, check.relative, check.unit);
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
        deviation,
        limit,
        deviation_unit,
        Cell::id(check.item),
        check.practice.into(),
        check.clause.into(),
        check.reason.as_deref().into(),
    ];
    Row::finding(check.status, name, cells)
}
