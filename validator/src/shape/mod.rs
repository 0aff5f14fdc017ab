//! From STEP geometry to the values of the geometry crate, in millimetres and radians.

mod bevel;
mod content;
mod curve;
mod placement;
mod spline;
mod surface;
mod tessellation;
mod topology;

use rustc_hash::FxHashMap;
use stepwright_geometry as geometry;
use stepwright_schemas::Instance;

pub(crate) use bevel::Bevel;
pub(crate) use content::{Element, elements, elements_of, faces, items};
pub(crate) use placement::{mapping, related, transformation};
pub(crate) use tessellation::Tessellation;

use crate::fault::{Fault, Result};
use crate::units::Units;

/// How many curves, surfaces or topological items may be defined through one another.
const MAX_DEPTH: usize = 48;

/// Converts the items of one context. It remembers the curves, surfaces, edges and shells that it
/// has made, so that what is shared is converted once; drop it to free them.
pub(crate) struct Reader {
    units: Units,
    depth: usize,
    curves: Memo<geometry::Curve>,
    surfaces: Memo<geometry::Surface>,
    edges: Memo<geometry::Edge>,
    shells: Memo<geometry::Shell>,
    /// Reads the curves in the parameter spaces of surfaces, whose numbers are not lengths.
    parametric: Option<Box<Reader>>,
}

type Memo<T> = FxHashMap<u64, T>;

impl Reader {
    pub(crate) fn new(units: Units) -> Self {
        Self {
            units,
            depth: 0,
            curves: Memo::default(),
            surfaces: Memo::default(),
            edges: Memo::default(),
            shells: Memo::default(),
            parametric: None,
        }
    }

    /// Converts something that may be defined through others of its kind.
    fn nested<T>(
        &mut self,
        instance: Instance<'_>,
        convert: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth >= MAX_DEPTH {
            let problem =
                format_args!("is defined through itself, or through more than {MAX_DEPTH} others");
            return Err(Fault::at(instance, problem));
        }
        self.depth += 1;
        let converted = convert(self);
        self.depth -= 1;
        converted
    }

    fn shared<T: Clone>(
        &mut self,
        instance: Instance<'_>,
        memo: fn(&mut Self) -> &mut Memo<T>,
        convert: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(known) = memo(self).get(&instance.id()) {
            return Ok(known.clone());
        }
        let converted = self.nested(instance, convert)?;
        memo(self).insert(instance.id(), converted.clone());
        Ok(converted)
    }
}

/// Turns an error of the geometry crate into a fault that names an instance.
pub(crate) trait Blame<T> {
    /// `instance` is what was being built or measured. The error may know the part of it at fault.
    fn blame(self, instance: Instance<'_>) -> Result<T>;
}

impl<T> Blame<T> for Result<T, geometry::Error> {
    fn blame(self, instance: Instance<'_>) -> Result<T> {
        self.map_err(|error| match error.label() {
            Some(part) if part != instance.id() => Fault::at_id(part, &error).within(instance),
            _ => Fault::at(instance, &error),
        })
    }
}

/// The fault for an instance of a kind that is not measured, or that the build does not know.
pub(crate) fn unsupported(instance: Instance<'_>) -> Fault {
    match instance.record().fault() {
        Some(fault) => Fault::at(instance, format_args!("is unreadable: {fault}")),
        None => Fault::at(instance, "is not supported"),
    }
}
