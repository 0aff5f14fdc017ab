//! The report of [`inspect`](crate::inspect). Lengths are millimetres, angles degrees and masses
//! kilograms. A value is missing if the file lacks it or a fault hides it; `breaches` says which.

use serde::Serialize;

use super::{Source, Substance};

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// See [`FORMAT_VERSION`](super::FORMAT_VERSION).
    pub format_version: u32,
    /// The file.
    #[serde(flatten)]
    pub source: Source,
    /// What the file says about itself.
    pub header: Header,
    /// How many validation properties it stores, of the families that are recomputed.
    pub stored_properties: usize,
    /// Its parts and assemblies, each once.
    pub products: Vec<Product>,
    /// Those that are made of laminate tables.
    pub laminates: Vec<Laminate>,
    /// The ply book.
    pub tables: Vec<Table>,
    /// Zone tables and core samples.
    pub zones: Vec<Zone>,
    /// Limited length or area indicators.
    pub indicators: Vec<Indicator>,
    /// The rosettes that plies are measured from.
    pub rosettes: Vec<Rosette>,
    /// The stock materials of plies and cores.
    pub materials: Vec<StockMaterial>,
    /// Where the layup departs from the composite materials practice, or cannot be read.
    pub breaches: Vec<Breach>,
}

/// The header section.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Header {
    /// The name that the sender gave the file.
    pub name: String,
    /// Free text.
    pub description: Vec<String>,
    /// When it was written.
    pub time_stamp: String,
    /// Who wrote it.
    pub author: Vec<String>,
    /// Whom they work for.
    pub organization: Vec<String>,
    /// The program that wrote it.
    pub preprocessor: String,
    /// The system that the data came from.
    pub originating_system: String,
    /// The schemas that it declares.
    pub schemas: Vec<String>,
}

/// A part or an assembly.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Product {
    /// The id of its product definition.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// The products in it.
    pub children: Vec<Child>,
    /// Why its children may be more than those.
    pub reason: Option<String>,
    /// Its material, mass and centre of gravity, unless it is a laminate.
    pub substance: Option<Substance>,
}

/// A product in an assembly.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Child {
    /// The id of its product definition.
    pub id: u64,
    /// How many times it occurs there.
    pub count: usize,
}

/// A composite part, or a laminate that is laid in one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Laminate {
    /// The id of its product definition.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// The ids of its own tables.
    pub tables: Vec<u64>,
    /// The mass of all its plies and cores.
    pub mass: Option<f64>,
    /// Their centre of gravity.
    pub centre_of_gravity: Option<[f64; 3]>,
    /// Why there is no mass.
    pub reason: Option<String>,
}

/// A laminate table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// Its instance id.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// `ply laminate` or `composite assembly`.
    pub kind: &'static str,
    /// The name of the part that it belongs to.
    pub part: Option<String>,
    /// Its angles in stacking notation, such as `[45/0₂/C]s`, if their order is known.
    pub stacking: Option<String>,
    /// The mass of all that it holds.
    pub mass: Option<f64>,
    /// What its sequences hold, from the first laid to the last.
    pub layers: Vec<Layer>,
    /// Its base surface and edges of part.
    pub features: Vec<Feature>,
}

/// One line of the ply book.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Layer {
    /// The id of its product definition.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// `ply`, `piece`, `core`, `filament laminate`, `percentage ply`, `laminate`, `part` or `unknown`.
    pub kind: &'static str,
    /// The sequence that holds it.
    pub sequence: Option<String>,
    /// The name of its stock material.
    pub material: Option<String>,
    /// Its angle from the rosette.
    pub angle: Option<f64>,
    /// The name of that orientation.
    pub orientation: Option<String>,
    /// The name of its rosette.
    pub rosette: Option<String>,
    /// Its thickness.
    pub thickness: Option<f64>,
    /// Its share of a percentage table.
    pub percentage: Option<f64>,
    /// The area inside its contours.
    pub area: Option<f64>,
    /// The volume of its solid.
    pub volume: Option<f64>,
    /// Its mass.
    pub mass: Option<f64>,
    /// Its pieces, courses or sectors.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pieces: Vec<Layer>,
    /// Its own outer contours and cutouts as closed polylines, if
    /// [`InspectOptions::contours`](crate::InspectOptions::contours) asks for them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub contours: Vec<Vec<[f64; 3]>>,
}

/// Geometry that marks a place on a laminate.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Feature {
    /// Its name, such as `nominal shape` for an edge of part.
    pub name: String,
    /// Its points.
    pub points: Vec<[f64; 3]>,
    /// The length of its curves.
    pub length: Option<f64>,
    /// The side of a base surface that material is laid on.
    pub direction: Option<[f64; 3]>,
}

/// The stack at a point or in an area.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Zone {
    /// Its instance id.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// `thickness`, `percentage`, `smeared` or `core sample`.
    pub kind: &'static str,
    /// Its angles in stacking notation.
    pub stacking: Option<String>,
    /// The thickness that it states, or else that of its layers.
    pub thickness: Option<f64>,
    /// Its layers in order, without their geometry.
    pub layers: Vec<Layer>,
    /// Its point or edge.
    pub features: Vec<Feature>,
}

/// A limited length or area indicator.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Indicator {
    /// Its instance id.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// Its entity, such as `no splice area`.
    pub kind: String,
    /// Its description.
    pub description: Option<String>,
    /// The names of the tables and plies that it is related to.
    pub applies_to: Vec<String>,
    /// Its gaps, widths and counts by name.
    pub values: std::collections::BTreeMap<String, f64>,
    /// Where it lies.
    pub features: Vec<Feature>,
}

/// A reinforcement orientation basis.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rosette {
    /// The id of its representation.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// `cartesian`, `polar`, `cylindrical`, `curve`, `point array`, `user defined` or `unknown`.
    pub kind: &'static str,
    /// The origin of its placement.
    pub origin: Option<[f64; 3]>,
    /// The placement's x axis.
    pub direction: Option<[f64; 3]>,
    /// The placement's z axis.
    pub normal: Option<[f64; 3]>,
    /// The angle that a guide curve adds to every ply's.
    pub offset: Option<f64>,
    /// Whether a guide curve is followed backwards.
    pub reversed: bool,
    /// How many plies use it.
    pub plies: Option<usize>,
}

/// What plies or cores are made from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StockMaterial {
    /// The id of its product definition.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// Kilograms in a cubic metre.
    pub density: Option<f64>,
    /// How many plies are made from it.
    pub plies: Option<usize>,
    /// The mass of those plies and cores.
    pub mass: Option<f64>,
}

/// A departure from the composite materials practice.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Breach {
    /// The id of the thing that is at fault.
    pub instance: u64,
    /// Its kind.
    pub level: super::Level,
    /// Its name.
    pub subject: String,
    /// What is wrong.
    pub message: String,
}
