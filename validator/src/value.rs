//! The values of properties, stored or computed.

use serde::Serialize;

/// The value of a validation property. Lengths are millimetres.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A number of things.
    Count(i64),
    /// A length, an area or a volume.
    Number(f64),
    /// A position.
    Point([f64; 3]),
    /// The lowest and highest corners of a box, or the points of a cloud.
    Points(Vec<[f64; 3]>),
    /// A list written as one string, with blanks between its members.
    Text(String),
    /// An ordered list of names.
    List(Vec<String>),
}

/// What a property's value is, which decides how it is stored and how it is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Count,
    Length,
    Area,
    Volume,
    Point,
    /// A point that stands for placements rather than for geometry, so it has no size.
    NotionalPoint,
    /// Two points, stored as two items.
    Box,
    /// Any number of points, stored as one item each.
    Cloud,
    /// Degrees in one string.
    Angles,
    /// Names in one string.
    Names,
    /// Names as a row of items.
    Sequence,
}

impl Kind {
    /// The unit of a [`Value`] of this kind.
    pub(crate) fn unit(self) -> Option<&'static str> {
        match self {
            Self::Length | Self::Point | Self::NotionalPoint | Self::Box | Self::Cloud => {
                Some("mm")
            }
            Self::Area => Some("mm2"),
            Self::Volume => Some("mm3"),
            Self::Angles => Some("deg"),
            Self::Count | Self::Names | Self::Sequence => None,
        }
    }
}

/// A value that was worked out from the model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Computed {
    pub(crate) value: Value,
    /// How far the true value may lie from it, in the value's unit.
    pub(crate) error: f64,
    /// The diagonal of the subject's bounding box, which scales the limit for points.
    pub(crate) size: f64,
    /// Something to say whatever the verdict, such as "no solid: surfaces used".
    pub(crate) remark: Option<String>,
}

impl Computed {
    pub(crate) fn exact(value: Value) -> Self {
        Self {
            value,
            error: 0.0,
            size: 0.0,
            remark: None,
        }
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::exact(Value::Count(i64::try_from(count).unwrap_or(i64::MAX)))
    }

    pub(crate) fn number(number: f64, error: f64) -> Self {
        Self {
            error,
            ..Self::exact(Value::Number(number))
        }
    }

    pub(crate) fn point(point: impl Into<[f64; 3]>, error: f64, size: f64) -> Self {
        Self {
            error,
            size,
            ..Self::exact(Value::Point(point.into()))
        }
    }
}

pub(crate) fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}
