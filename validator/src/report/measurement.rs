//! The report of `measure`.

use serde::Serialize;

use super::{Level, Source, Value};

/// Every property of a file, stored or not. Lengths are millimetres.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measurement {
    /// See [`FORMAT_VERSION`](super::FORMAT_VERSION).
    pub format_version: u32,
    /// The file.
    #[serde(flatten)]
    pub source: Source,
    /// Every solid once, visible or not, in the coordinates of its own representation.
    pub solids: Vec<MeasuredSolid>,
    /// The parts, assemblies and instances, and the members of layups.
    pub subjects: Vec<MeasuredSubject>,
}

impl Measurement {
    /// Whether there was something to measure, and all of it could be measured.
    pub fn is_complete(&self) -> bool {
        let mut properties = self
            .subjects
            .iter()
            .flat_map(|subject| &subject.properties)
            .peekable();
        (properties.peek().is_some() || !self.solids.is_empty())
            && self.source.unreadable_instances == 0
            && self.solids.iter().all(|solid| solid.reason.is_none())
            && properties.all(|property| property.value.is_some())
    }
}

/// One solid. It has either its values or a reason.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeasuredSolid {
    /// The id of its instance.
    pub id: u64,
    /// Its name in the file.
    pub name: String,
    /// In cubic millimetres.
    pub volume: Option<f64>,
    /// In square millimetres, with that of its voids.
    pub area: Option<f64>,
    /// The centre of its volume.
    pub centroid: Option<[f64; 3]>,
    /// The estimated error of the volume or the area, whichever is the larger fraction.
    pub relative_uncertainty: Option<f64>,
    /// Why it could not be measured.
    pub reason: Option<String>,
}

/// The properties of one part, assembly, instance or member of a layup.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeasuredSubject {
    /// What kind of thing it is.
    pub level: Level,
    /// The id of its instance.
    pub id: u64,
    /// Its name.
    pub name: String,
    /// The properties that it has.
    pub properties: Vec<MeasuredProperty>,
    /// What a part or an assembly is made of and weighs, if the file says anything of that.
    pub substance: Option<Substance>,
}

/// One computed property. It has a value, or a reason why not.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeasuredProperty {
    /// Its name in the practice.
    pub property: &'static str,
    /// `composite`, `geometric`, `assembly` or `tessellated`.
    pub practice: &'static str,
    /// The clause that defines it.
    pub clause: &'static str,
    /// Its value.
    pub value: Option<Value>,
    /// The unit of the value.
    pub unit: Option<&'static str>,
    /// How far the true value may lie from it.
    pub uncertainty: Option<f64>,
    /// Why there is no value, or a remark on it.
    pub reason: Option<String>,
}

/// What something is made of, and what it weighs.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Substance {
    /// The material of the whole first, then those of sub-shapes.
    pub materials: Vec<Material>,
    /// In kilograms.
    pub mass: Option<f64>,
    /// In millimetres.
    pub centre_of_gravity: Option<[f64; 3]>,
    /// Why there is no mass.
    pub reason: Option<String>,
}

/// A material, as the file identifies it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Material {
    /// Its identifier, such as a specification's number.
    pub id: Option<String>,
    /// Its name.
    pub name: Option<String>,
    /// The id of the shape aspect that it is given for, unless it is given for the whole.
    pub shape_aspect: Option<u64>,
    /// In kilograms per cubic metre.
    pub density: Option<f64>,
    /// Why a density in the file cannot be used.
    pub reason: Option<String>,
}
