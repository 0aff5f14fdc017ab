//! The page of `compare`.

use std::io::{self, Write};

use stepwright::report::{Comparison, Difference, Status, Value};

use super::{Cell, Column, Illustrated, Layout, Page, Row, drawing};
use crate::output::Report;
use crate::text;

const DIFFERENCES: Layout = Layout {
    title: "Differences",
    columns: &[
        Column::new("status"),
        Column::new("part"),
        Column::data("level"),
        Column::new("subject"),
        Column::data("first_id"),
        Column::data("second_id"),
        Column::new("change"),
        Column::new("aspect"),
        Column::new("first"),
        Column::new("second"),
        Column::data("unit"),
        Column::new("deviation"),
        Column::new("limit"),
        Column::data("deviation_unit"),
        Column::new("reason"),
    ],
};

impl Report for Illustrated<Comparison> {
    const COMMAND: &'static str = "compare";
    const INPUTS: &'static [&'static str] = &["first_file", "second_file"];
    const MAIN_TABLE: &'static Layout = &DIFFERENCES;

    fn status(&self) -> Option<Status> {
        Some(self.report.status)
    }

    fn write_text(&self, out: &mut dyn Write, _verbose: bool) -> io::Result<()> {
        text::comparison::write(out, &self.report)
    }

    fn page(&self) -> Page {
        let differences = &self.report.differences;
        let mut page = Page::new(text::comparison::tally(&self.report));
        let ids: [fn(&Difference) -> Option<u64>; 2] = [|it| it.first_id, |it| it.second_id];
        let sides = [
            ("First", &self.report.first),
            ("Second", &self.report.second),
        ];
        for (index, ((side, source), id)) in sides.into_iter().zip(ids).enumerate() {
            page.fact(side, format!("{}, {}", source.file, source.edition_title));
            page.notes.extend(
                source
                    .notes
                    .iter()
                    .map(|note| format!("{side} file: {note}")),
            );
            let marks = drawing::marks(differences.iter().map(|it| (id(it), it.status)));
            for mut drawing in self
                .layups
                .get(index)
                .into_iter()
                .flat_map(|layup| drawing::drawings(layup, &marks, &[]))
            {
                drawing.title = format!("{side} file: {}", drawing.title);
                page.drawings.push(drawing);
            }
        }
        page.fact("Thresholds", self.report.thresholds.clone());
        page.table(&DIFFERENCES, differences.iter().map(row));
        page
    }
}

fn row(difference: &Difference) -> Row {
    let Difference {
        part,
        level,
        subject,
        change,
        aspect,
        unit,
        ..
    } = difference;
    // The unit of a direction is that of its deviation alone.
    let unit_of =
        |value: &Value| unit.filter(|&unit| unit != "deg" || !matches!(value, Value::Point(_)));
    let value = |value: &Option<Value>| {
        value
            .as_ref()
            .map(|value| Cell::value(value, unit_of(value)))
            .into()
    };
    let [deviation, limit, deviation_unit] = Cell::deviation(
        difference.deviation,
        difference.limit,
        difference.relative,
        *unit,
    );
    let what = aspect.clone().unwrap_or_else(|| change.to_string());
    let cells = [
        part.into(),
        level.to_string().into(),
        Cell::from(subject).shown_as(format!("{level} {subject}")),
        difference.first_id.map(Cell::id).into(),
        difference.second_id.map(Cell::id).into(),
        change.to_string().into(),
        aspect.as_ref().into(),
        value(&difference.first),
        value(&difference.second),
        (*unit).into(),
        deviation,
        limit,
        deviation_unit,
        difference.reason.as_ref().into(),
    ];
    Row::finding(
        difference.status,
        format!("{part}: {level} {subject}: {what}"),
        cells,
    )
}
