//! The page of `measure`.

use std::io::{self, Write};

use stepwright::report::{MeasuredSolid, MeasuredSubject, Measurement, Status, Value};

use super::{Cell, Column, Layout, Page, Row};
use crate::output::Report;
use crate::text::{self, counted};

const MEASURES: Layout = Layout {
    title: "Measures",
    columns: &[
        Column::new("level"),
        Column::new("subject"),
        Column::new("id"),
        Column::new("property"),
        Column::new("value"),
        Column::data("unit"),
        Column::new("reason"),
    ],
};

/// A property's name, value and unit, and why it has no value or what to know about it.
type Line<'a> = (&'a str, Option<Value>, Option<&'a str>, Option<&'a String>);

impl Report for Measurement {
    const COMMAND: &'static str = "measure";
    const MAIN_TABLE: &'static Layout = &MEASURES;

    fn status(&self) -> Option<Status> {
        (!self.is_complete()).then_some(Status::Unchecked)
    }

    fn write_text(&self, out: &mut dyn Write, _verbose: bool) -> io::Result<()> {
        text::measurement::write(out, self)
    }

    fn page(&self) -> Page {
        let subjects = counted(self.subjects.len(), "subject", "subjects");
        let solids = counted(self.solids.len(), "solid", "solids");
        let mut page = Page::about(&self.source, format!("{subjects}, {solids}"));
        page.table(
            &MEASURES,
            self.subjects
                .iter()
                .flat_map(subject)
                .chain(self.solids.iter().flat_map(solid)),
        );
        page
    }
}

fn row(level: &str, name: &str, id: u64, (property, value, unit, reason): Line<'_>) -> Row {
    let value = value.map(|value| Cell::value(&value, unit));
    Row::plain([
        level.into(),
        name.into(),
        Cell::id(id),
        property.into(),
        value.into(),
        unit.into(),
        reason.into(),
    ])
}

fn subject(subject: &MeasuredSubject) -> impl Iterator<Item = Row> {
    let properties = subject.properties.iter();
    let mut lines: Vec<Line<'_>> = properties
        .map(|it| (it.property, it.value.clone(), it.unit, it.reason.as_ref()))
        .collect();
    if let Some(substance) = &subject.substance {
        for material in &substance.materials {
            lines.push((
                "material",
                material
                    .name
                    .clone()
                    .or(material.id.clone())
                    .map(Value::Text),
                None,
                None,
            ));
            lines.push((
                "density",
                material.density.map(Value::Number),
                Some("kg/m3"),
                material.reason.as_ref(),
            ));
        }
        lines.push((
            "mass",
            substance.mass.map(Value::Number),
            Some("kg"),
            substance.reason.as_ref(),
        ));
        lines.push((
            "centre of gravity",
            substance.centre_of_gravity.map(Value::Point),
            Some("mm"),
            None,
        ));
    }
    lines.retain(|(_, value, _, reason)| value.is_some() || reason.is_some());
    lines
        .into_iter()
        .map(|line| row(&subject.level.to_string(), &subject.name, subject.id, line))
}

fn solid(solid: &MeasuredSolid) -> [Row; 3] {
    let values = [
        ("volume", solid.volume.map(Value::Number), "mm3"),
        ("area", solid.area.map(Value::Number), "mm2"),
        ("centroid", solid.centroid.map(Value::Point), "mm"),
    ];
    values.map(|(property, value, unit)| {
        row(
            "solid",
            &solid.name,
            solid.id,
            (property, value, Some(unit), solid.reason.as_ref()),
        )
    })
}
