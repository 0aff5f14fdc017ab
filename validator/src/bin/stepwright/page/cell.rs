//! One value of a table: exact for programs, rounded and with its unit for people.

use stepwright::report::Value;

use crate::text::{quantity, significant};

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
        let text = format!("{} {unit}", significant(number, digits));
        Self::from(Datum::Number(number)).shown_as(text.trim_end().to_owned())
    }

    pub(super) fn text(&self) -> String {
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

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::default, Into::into)
    }
}
