//! One value of a table: exact for programs, rounded and with its unit for people.

use stepwright::report::Value;

use crate::text::{self, quantity, significant};

#[derive(Clone, Default)]
pub(crate) enum Datum {
    #[default]
    Empty,
    Text(String),
    Integer(i128),
    Number(f64),
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub(crate) datum: Datum,
    shown: Option<String>,
}

impl Cell {
    /// Gives people other text than the datum.
    pub(super) fn shown_as(self, text: String) -> Self {
        Self {
            shown: Some(text),
            ..self
        }
    }

    /// An instance's number.
    pub(super) fn id(id: u64) -> Self {
        Self::from(Datum::Integer(id.into())).shown_as(format!("#{id}"))
    }

    /// A property's value, in a unit as reports name it.
    pub(super) fn value(value: &Value, unit: Option<&str>) -> Self {
        let point = |[x, y, z]: &[f64; 3]| format!("({x:?}, {y:?}, {z:?})");
        let shown = quantity(value, unit);
        let datum = match value {
            Value::Count(count) => Datum::Integer((*count).into()),
            Value::Number(number) => Datum::Number(*number),
            Value::Point(position) => Datum::Text(point(position)),
            Value::Points(points) => {
                Datum::Text(Vec::from_iter(points.iter().map(point)).join(" "))
            }
            Value::Text(text) => Datum::Text(text.clone()),
            Value::List(names) => return names.join(", ").into(),
            _ => Datum::Text(shown.clone()),
        };
        Self::from(datum).shown_as(shown)
    }

    /// A number that people need only roughly.
    pub(super) fn rounded(number: f64, digits: i32, unit: &str) -> Self {
        let gap = if unit == "°" { "" } else { " " };
        let text = format!("{}{gap}{unit}", significant(number, digits));
        Self::from(Datum::Number(number)).shown_as(text)
    }

    /// A deviation, its limit, and the unit of both.
    pub(super) fn deviation(
        deviation: Option<f64>,
        limit: Option<f64>,
        relative: bool,
        unit: Option<&str>,
    ) -> [Self; 3] {
        let scale = if relative { 100.0 } else { 1.0 };
        let cell = |number: f64| {
            Self::from(Datum::Number(number * scale))
                .shown_as(text::deviation(number, relative, unit))
        };
        [
            deviation.map(cell).into(),
            limit.map(cell).into(),
            relative.then_some("%").or(unit).into(),
        ]
    }

    pub(crate) fn text(&self) -> String {
        match (&self.shown, &self.datum) {
            (Some(text), _) | (None, Datum::Text(text)) => text.clone(),
            (None, Datum::Empty) => String::new(),
            (None, Datum::Integer(number)) => number.to_string(),
            (None, Datum::Number(number)) => significant(*number, 8),
        }
    }
}

impl From<Datum> for Cell {
    fn from(datum: Datum) -> Self {
        Self { datum, shown: None }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Datum::Text(text).into()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Datum::Integer(count as i128).into()
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::default, Into::into)
    }
}
