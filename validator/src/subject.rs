//! What a property is about.

use std::fmt;

use serde::Serialize;
use stepwright_schemas::Instance;
use stepwright_schemas::entities::ProductDefinition;

use crate::names;

/// The kind of thing that a property describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    /// A part, composite or not.
    Part,
    /// A laminate table.
    Table,
    /// One layer of a table.
    Sequence,
    /// A ply.
    Ply,
    /// A processed core.
    Core,
    /// A piece, course or sector of a ply.
    Piece,
    /// A reinforcement orientation basis.
    Rosette,
    /// A stock material.
    Material,
    /// A core sample: the stack at a point or in a zone.
    Sample,
    /// A limited length or area indicator.
    Indicator,
    /// Some of a part's geometry.
    Geometry,
    /// A product with children.
    Assembly,
    /// A child as placed in its parent.
    Instance,
    /// The property's owner could not be read.
    Unknown,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Part => "part",
            Self::Table => "table",
            Self::Sequence => "sequence",
            Self::Ply => "ply",
            Self::Core => "core",
            Self::Piece => "piece",
            Self::Rosette => "rosette",
            Self::Material => "material",
            Self::Sample => "sample",
            Self::Indicator => "indicator",
            Self::Geometry => "geometry",
            Self::Assembly => "assembly",
            Self::Instance => "instance",
            Self::Unknown => "unknown",
        })
    }
}

/// One thing that has properties.
#[derive(Clone, Debug)]
pub(crate) struct Subject<'m> {
    pub(crate) level: Level,
    /// A product definition; a shape aspect for geometry, a usage for an instance, and a
    /// representation for a rosette.
    pub(crate) instance: Instance<'m>,
    pub(crate) name: String,
}

impl Subject<'_> {
    pub(crate) fn id(&self) -> u64 {
        self.instance.id()
    }
}

/// Prints as `ply 'P1' (#42)`.
impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} '{}' (#{})", self.level, self.name, self.id())
    }
}

/// The name of a definition's product, or failing that the instance's number.
pub(crate) fn product_name(definition: ProductDefinition<'_>) -> String {
    let product = definition
        .formation()
        .and_then(|formation| formation.of_product())
        .ok();
    let given = product
        .into_iter()
        .flat_map(|product| [product.id(), product.name()]);
    names::first_given(given.chain([definition.id()]).flatten())
        .map_or_else(|| format!("#{}", definition.instance().id()), str::to_owned)
}
