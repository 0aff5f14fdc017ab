//! Every validation property that is recomputed. `docs/properties.md` lists the same rows.

use super::{Method, Practice, Property, Section};
use crate::geometric::Class::{Curves, Facets, Points, Solids, Surfaces};
use crate::geometric::Quantity::{self, Amount, Centroid, Count};
use crate::geometric::{assembly, cloud};
use crate::subject::Level;
use crate::value::Kind;

const SHAPE_LEVELS: &[Level] = &[
    Level::Geometry,
    Level::Part,
    Level::Assembly,
    Level::Instance,
];
const SHAPE: Section = Section::new(Practice::Geometric, SHAPE_LEVELS, 1);
const FACETS: Section = Section::new(Practice::Tessellated, SHAPE_LEVELS, 1);
const ASSEMBLY: Section = Section::new(Practice::Assembly, &[Level::Assembly], 1);

#[rustfmt::skip]
pub(crate) static PROPERTIES: &[Property] = &[
    SHAPE.of_shape("4.7.1", "volume measure", Kind::Volume, Amount(Solids)).representations(&["volume"]).by_type(),
    SHAPE.of_shape("4.7.2", "surface area measure", Kind::Area, Quantity::Area).aliases(&["area measure"]).representations(&["surface area", "area"]).by_type(),
    SHAPE.of_shape("4.7.2", "wetted area measure", Kind::Area, Quantity::WettedArea).representations(&["wetted area"]),
    SHAPE.of_shape("4.7.3", "centre point", Kind::Point, Centroid(Solids)).aliases(&["center point"]).representations(&["centroid"]).by_type(),
    SHAPE.of_shape("4.8.1", "independent surface area measure", Kind::Area, Amount(Surfaces)).aliases(&["surface area measure"]).representations(&["independent surface area"]),
    SHAPE.of_shape("4.8.2", "surface centre point", Kind::Point, Centroid(Surfaces)).aliases(&["surface center point", "centre point"]).representations(&["independent surface centroid"]),
    SHAPE.of_shape("4.9.1", "curve length measure", Kind::Length, Amount(Curves)).representations(&["independent curve length", "curve length"]).by_type(),
    SHAPE.of_shape("4.9.2", "curve centre point", Kind::Point, Centroid(Curves)).aliases(&["curve center point", "centre point"]).representations(&["independent curve centroid", "curve centroid"]),
    SHAPE.of_shape("4.10.1", "number of independent points", Kind::Count, Count(Points)).representations(&["number of independent points"]),
    SHAPE.of_shape("4.10.2", "independent points centre point", Kind::Point, Centroid(Points)).aliases(&["independent points center point", "centre point"]).representations(&["independent points centroid"]),
    SHAPE.of_shape("4.11", "bounding box corner point", Kind::Box, Quantity::Box).representations(&["bounding box"]),
    SHAPE.row_by("6", "smooth sampling points", Kind::Cloud, Method::Project(cloud::smooth)).representations(&["smooth sampling points"]),
    SHAPE.row_by("6", "sharp sampling points", Kind::Cloud, Method::Project(cloud::sharp)).representations(&["sharp sampling points"]),

    FACETS.of_shape("4.12", "number of facets", Kind::Count, Count(Facets)).representations(&["number of facets"]),
    FACETS.of_shape("4.12", "tessellated surface area", Kind::Area, Amount(Facets)).aliases(&["surface area measure"]).representations(&["tessellated surface area", "surface area"]).by_type(),
    FACETS.of_shape("4.12", "tessellated surface centre point", Kind::Point, Centroid(Facets)).aliases(&["tessellated surface center point", "tessellated centre point", "centre point"]).representations(&["tessellated surface centroid", "centroid"]),
    FACETS.of_shape("4.12", "bounding box corner point", Kind::Box, Quantity::FacetBox).representations(&["bounding box"]),

    ASSEMBLY.row("7.1", "number of children", Kind::Count, assembly::number_of_children).representations(&["number of children"]).by_type(),
    ASSEMBLY.row("7.2", "notional solids centroid", Kind::NotionalPoint, assembly::notional_centroid).item("centre point").representations(&["notional solids centroid"]).by_type()
        .readings(&[
            ("the notional solids are placed in the parent's unit", assembly::notional_centroid_in_parent_units),
            ("the notional solids are placed in millimetres", assembly::notional_centroid_in_millimetres),
        ]),
];
