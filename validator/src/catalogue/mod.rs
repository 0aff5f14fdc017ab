//! The catalogue of validation properties: each is one row of [`table`] and one function.

#[cfg(test)]
mod documented;
mod recognition;
mod table;

pub(crate) use recognition::recognise;
pub(crate) use table::PROPERTIES;

use crate::context::Context;
use crate::fault::Result;
use crate::geometric::{self, Node, Quantity};
use crate::subject::{Level, Subject};
use crate::value::{Computed, Kind, Value};

/// A family of properties, told by the name of their `property_definition`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Practice {
    Composite,
    Geometric,
    Assembly,
    Tessellated,
}

impl Practice {
    pub(crate) const ALL: [Self; 4] = [
        Self::Composite,
        Self::Geometric,
        Self::Assembly,
        Self::Tessellated,
    ];

    /// The name in reports.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Composite => "composite",
            Self::Geometric => "geometric",
            Self::Assembly => "assembly",
            Self::Tessellated => "tessellated",
        }
    }

    /// The name of the `property_definition`.
    pub(crate) fn property_name(self) -> &'static str {
        match self {
            Self::Composite => "composite validation property",
            Self::Geometric => "geometric validation property",
            Self::Assembly => "assembly validation property",
            Self::Tessellated => "tessellated validation property",
        }
    }
}

/// Works out a property. [`Fault::absent`](crate::fault::Fault::absent) means that the subject
/// has no such property.
pub(crate) type Compute = for<'m> fn(&Context<'m>, &Subject<'m>) -> Result<Computed>;

/// Finds the nearest place on the subject to each stored point, as [`Value::Points`].
pub(crate) type Project = for<'m> fn(&Context<'m>, &Subject<'m>, &[[f64; 3]]) -> Result<Computed>;

/// Names the cause of a failure, if it is recognisable. The check stays failed.
pub(crate) type Explain = for<'m> fn(&Context<'m>, &Subject<'m>, &Failure<'_>) -> Option<String>;

/// A stored value that does not agree with the computed one.
pub(crate) struct Failure<'a> {
    pub(crate) property: &'static Property,
    pub(crate) stored: &'a Value,
    pub(crate) computed: &'a Computed,
    /// Whether the stored value would pass against another computed one.
    pub(crate) agrees_with: &'a dyn Fn(&Computed) -> bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Method {
    Compute(Compute),
    /// The sender chooses the points, so there is nothing to compute unless they are stored.
    Project(Project),
    /// A total over the subject's geometry. Such rows are measured together, in parallel.
    Shape(Quantity),
}

/// Another way to understand an unclear clause. A value that fits only this gets `warn`.
pub(crate) type Reading = (&'static str, Compute);

/// One row of the catalogue.
pub(crate) struct Property {
    pub(crate) practice: Practice,
    pub(crate) clause: &'static str,
    pub(crate) levels: &'static [Level],
    /// 1 if the property is mandatory, 2 if it is optional.
    pub(crate) vp_level: u8,
    /// The property's name in reports.
    pub(crate) name: &'static str,
    /// The item's name in the practice. It is the same, unless that would say too little.
    pub(crate) item: &'static str,
    /// Other names of the item.
    pub(crate) aliases: &'static [&'static str],
    /// Names of a representation that holds this property alone; the practice's own comes first.
    pub(crate) representations: &'static [&'static str],
    /// Whether an item that no name identifies is this property, if its type fits.
    pub(crate) by_type: bool,
    pub(crate) kind: Kind,
    pub(crate) method: Method,
    pub(crate) readings: &'static [Reading],
    pub(crate) explain: Option<Explain>,
}

/// The columns that a run of rows shares.
#[derive(Clone, Copy)]
pub(crate) struct Section {
    practice: Practice,
    levels: &'static [Level],
    vp_level: u8,
}

impl Section {
    const fn new(practice: Practice, levels: &'static [Level], vp_level: u8) -> Self {
        Self {
            practice,
            levels,
            vp_level,
        }
    }

    const fn row(
        self,
        clause: &'static str,
        name: &'static str,
        kind: Kind,
        compute: Compute,
    ) -> Property {
        self.row_by(clause, name, kind, Method::Compute(compute))
    }

    const fn of_shape(
        self,
        clause: &'static str,
        name: &'static str,
        kind: Kind,
        quantity: Quantity,
    ) -> Property {
        self.row_by(clause, name, kind, Method::Shape(quantity))
            .explain(geometric::explain)
    }

    const fn row_by(
        self,
        clause: &'static str,
        name: &'static str,
        kind: Kind,
        method: Method,
    ) -> Property {
        Property {
            practice: self.practice,
            clause,
            levels: self.levels,
            vp_level: self.vp_level,
            name,
            item: name,
            aliases: &[],
            representations: &[],
            by_type: false,
            kind,
            method,
            readings: &[],
            explain: None,
        }
    }
}

impl Property {
    const fn item(self, item: &'static str) -> Self {
        Self { item, ..self }
    }

    const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn representations(self, representations: &'static [&'static str]) -> Self {
        Self {
            representations,
            ..self
        }
    }

    const fn by_type(self) -> Self {
        Self {
            by_type: true,
            ..self
        }
    }

    const fn readings(self, readings: &'static [Reading]) -> Self {
        Self { readings, ..self }
    }

    const fn explain(self, explain: Explain) -> Self {
        Self {
            explain: Some(explain),
            ..self
        }
    }

    /// The rows of a practice that apply at a level, in the table's order.
    pub(crate) fn at(practice: Practice, level: Level) -> impl Iterator<Item = &'static Self> {
        PROPERTIES
            .iter()
            .filter(move |row| row.practice == practice && row.levels.contains(&level))
    }

    /// The subject's value; nothing if the property does not apply to it.
    pub(crate) fn compute<'m>(
        &self,
        context: &Context<'m>,
        subject: &Subject<'m>,
    ) -> Option<Result<Computed>> {
        let computed = match self.method {
            Method::Compute(compute) => compute(context, subject),
            Method::Shape(quantity) if quantity.is_stated_at(subject.level) => {
                quantity.strictly(context, Node::of(subject.instance))
            }
            Method::Shape(_) | Method::Project(_) => return None,
        };
        let applies = |result: &Result<Computed>| match result {
            // A sum over nothing, or a list of nothing.
            Ok(computed) => {
                computed.value != Value::Number(0.0) && computed.value != Value::Text(String::new())
            }
            Err(fault) => !fault.is_absence(),
        };
        Some(computed).filter(applies)
    }
}
