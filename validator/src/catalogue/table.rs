//! Every validation property that is recomputed. `docs/properties.md` lists the same rows.

use super::{Method, Practice, Property, Reading, Section};
use crate::composite::{counts, measures, orientations};
use crate::geometric::Class::{Curves, Facets, Points, Solids, Surfaces};
use crate::geometric::Quantity::{self, Amount, Centroid, Count};
use crate::geometric::{assembly, cloud};
use crate::subject::Level;
use crate::value::Kind;

const PART: Section = Section::new(Practice::Composite, &[Level::Part], 1);
const TABLE: Section = Section::new(Practice::Composite, &[Level::Table], 2);
const SEQUENCE: Section = Section::new(Practice::Composite, &[Level::Sequence], 2);
const LAID: Section = Section::new(
    Practice::Composite,
    &[Level::Ply, Level::Core, Level::Piece],
    2,
);
const PLY: Section = Section::new(Practice::Composite, &[Level::Ply], 2);
const ROSETTE: Section = Section::new(Practice::Composite, &[Level::Rosette], 2);
const MATERIAL: Section = Section::new(Practice::Composite, &[Level::Material], 2);
const SAMPLE: Section = Section::new(Practice::Composite, &[Level::Sample], 2);

const CORES_TOO: Reading = ("cores counted as plies", counts::plies_and_cores);
const PLY_COUNTS: &[Reading] = &[
    CORES_TOO,
    ("nested laminates left out", counts::outer_plies),
];
const MATERIAL_COUNTS: &[Reading] = &[("materials of plies only", counts::ply_materials)];
const ORIENTATION_COUNTS: &[Reading] = &[
    ("distinct names", orientations::count_of_names),
    ("orientations of cores too", orientations::count_with_cores),
];
const OUTER_LENGTH: &[Reading] = &[("outer contours only", measures::outer_length)];
const OUTER_CENTRE: Reading = ("outer contours only", measures::outer_centre);
const CENTRES: &[Reading] = &[("weighted by area", measures::area_centre), OUTER_CENTRE];
const AREAS: &[Reading] = &[("the shell's holes ignored", measures::ply_area_with_holes)];

// Before release 1.0, a sum had the plain item's name, in a representation named for the sum.
const AREA_ITEMS: &[&str] = &["surface area measure", "area measure"];
const AREA_SUMS: &[&str] = &[
    "sum of all ply surface areas",
    "sum of all ply surfaces areas",
];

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
    // Composite Structure Validation Properties 1.0
    PART.row("4.1.1", "number of tables", Kind::Count, counts::tables)
        .aliases(&["number of composite tables"])
        .readings(&[("zone tables too", counts::tables_and_zones), ("nested laminates left out", counts::outer_tables)]),
    PART.row("4.1.2", "number of sequences", Kind::Count, counts::sequences)
        .aliases(&["number of composite sequences"])
        .readings(&[("nested laminates left out", counts::outer_sequences)]),
    PART.row("4.1.3", "number of plies", Kind::Count, counts::plies)
        .aliases(&["number of plies per part"]).readings(PLY_COUNTS),
    PART.row("4.1.4", "number of cores", Kind::Count, counts::cores),
    PART.row("4.1.5", "number of materials", Kind::Count, counts::materials)
        .aliases(&["number of composite materials per part", "number of composite materials"]).readings(MATERIAL_COUNTS),
    PART.row("4.1.6", "number of orientations", Kind::Count, orientations::count)
        .aliases(&["number of orientations per part"]).readings(ORIENTATION_COUNTS),
    PART.row("4.1.7", "number of rosettes", Kind::Count, counts::rosettes)
        .readings(&[("rosettes of cores too", counts::rosettes_with_cores)]),
    PART.row("4.1.8", "centre point of all contours", Kind::Point, measures::contour_centre)
        .aliases(&["centre point of all plies"]).representations(&["ply centroid"]).readings(CENTRES),
    PART.row("4.1.9", "total ply surface area", Kind::Area, measures::ply_area)
        .aliases(AREA_ITEMS).representations(AREA_SUMS).readings(AREAS),
    PART.row("4.1.10", "total core volume", Kind::Volume, measures::core_volume)
        .representations(&["sum of all core volumes"]),
    PART.row("4.1.11", "total ply volume", Kind::Volume, measures::volume)
        .representations(&["sum of all ply volumes"]),
    PART.row("4.1.12", "ordered list of orientation values", Kind::Angles, orientations::values)
        .explain(orientations::unlisted_ply)
        .readings(&[
            ("orientations of cores too", orientations::values_with_cores),
            ("distinct names", orientations::names_by_angle),
            ("guide curve offsets added", orientations::values_with_offsets),
            ("angles from 0 to 360 degrees", orientations::values_in_one_turn),
        ]),
    PART.row("4.1.13", "ordered list of orientation names", Kind::Names, orientations::names)
        .readings(&[
            ("orientations of cores too", orientations::names_with_cores),
            ("in the order of their angles", orientations::names_by_angle),
        ]),
    TABLE.row("4.2.1", "number of sequences", Kind::Count, counts::outer_sequences)
        .aliases(&["number of composite sequences per laminate table", "number of composite sequences"])
        .readings(&[("sequences of nested laminates too", counts::sequences)]),
    TABLE.row("4.2.2", "number of plies", Kind::Count, counts::plies)
        .aliases(&["number of plies per laminate table"]).readings(PLY_COUNTS),
    TABLE.row("4.2.3", "number of cores", Kind::Count, counts::cores),
    TABLE.row("4.2.4", "number of materials", Kind::Count, counts::materials)
        .aliases(&["number of composite materials per laminate table", "number of composite materials"])
        .readings(MATERIAL_COUNTS),
    TABLE.row("4.2.5", "number of orientations", Kind::Count, orientations::count)
        .aliases(&["number of composite orientations per laminate table"]).readings(ORIENTATION_COUNTS),
    TABLE.row("4.2.6", "ordered sequences per laminate table", Kind::Sequence, counts::sequence_order),
    TABLE.row("4.2.7", "total ply surface area", Kind::Area, measures::ply_area)
        .aliases(AREA_ITEMS).representations(AREA_SUMS).readings(AREAS),
    TABLE.row("4.2.8", "centre point of all plies", Kind::Point, measures::contour_centre)
        .aliases(&["centre point of all contours"]).representations(&["ply centroid"]).readings(CENTRES),
    SEQUENCE.row("4.3.1", "number of plies", Kind::Count, counts::plies).readings(PLY_COUNTS),
    LAID.row("4.4.1", "volume measure", Kind::Volume, measures::volume).representations(&["volume"]),
    LAID.row("4.4.2", "centre point", Kind::Point, measures::centre).representations(&["centroid"]),
    LAID.row("4.4.3", "surface area measure", Kind::Area, measures::surface_area)
        .aliases(&["area measure"]).representations(&["surface area"]).readings(AREAS),
    LAID.row("4.4.4", "curve length measure", Kind::Length, measures::contour_length)
        .representations(&["curve length"]).readings(OUTER_LENGTH),
    LAID.row("4.4.5", "curve centre point", Kind::Point, measures::contour_centre)
        .representations(&["curve centroid"]).readings(&[OUTER_CENTRE]),
    PLY.row("4.4.6", "number of ply pieces per ply", Kind::Count, counts::pieces),
    LAID.row("4.4.7", "number of facets", Kind::Count, measures::facets).representations(&["number of facets"]),
    PLY.row("3.2.6.3", "notional rosette centroid", Kind::Point, measures::notional_centre)
        .aliases(&["notional centre point", "notational centre point", "notational centroid", "centre point"])
        .representations(&["notional rosette centroid"])
        .readings(&[("the rosette's inverse placement", measures::inverse_notional_centre)]),
    ROSETTE.row("4.5.1", "number of plies", Kind::Count, counts::plies).readings(&[CORES_TOO]),
    ROSETTE.row("4.5.2", "total boundary curve length", Kind::Length, measures::contour_length)
        .representations(&["sum of all geometric boundary curve length"]).readings(OUTER_LENGTH),
    ROSETTE.row("4.5.3.1", "guide curve length", Kind::Length, measures::guide_length)
        .representations(&["guide curve length"]),
    ROSETTE.row("4.5.3.2", "guide curve centre point", Kind::Point, measures::guide_centre)
        .aliases(&["curve centre point"]).representations(&["guide curve centroid"]),
    MATERIAL.row("4.6.1", "total ply surface area", Kind::Area, measures::ply_area)
        .aliases(AREA_ITEMS).representations(AREA_SUMS).readings(AREAS),
    MATERIAL.row("4.6.2", "total ply volume", Kind::Volume, measures::volume)
        .aliases(&["volume measure"]).representations(&["sum of all ply volumes"]),
    SAMPLE.row("4.7.1", "number of plies", Kind::Count, counts::plies).readings(&[CORES_TOO]),

    // Geometric and Assembly Validation Properties 4.6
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
