//! Writes small STEP files as text, independently of the types under test.

mod geometry;
mod products;
mod properties;

use std::cell::RefCell;
use std::fmt::{self, Display};

use stepwright::report::{Measurement, Validation};
use stepwright::{Document, OpenOptions, ValidateOptions};

pub(crate) type Triple = [f64; 3];

pub(crate) const ORIGIN: Triple = [0.0; 3];
pub(crate) const X: Triple = [1.0, 0.0, 0.0];
pub(crate) const Y: Triple = [0.0, 1.0, 0.0];
pub(crate) const Z: Triple = [0.0, 0.0, 1.0];

/// The corners of each face of a cuboid, anticlockwise from outside. Bits 0 to 2 are x, y and z.
pub(crate) const SIDES: [[usize; 4]; 6] = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Id(pub(crate) u64);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// Adds an instance, given as for `format!`.
macro_rules! add {
    ($step:expr, $($text:tt)*) => { $step.add(format!($($text)*)) };
}
pub(crate) use add;

pub(crate) fn list<T: Display>(members: impl IntoIterator<Item = T>) -> String {
    let members: Vec<_> = members
        .into_iter()
        .map(|member| member.to_string())
        .collect();
    format!("({})", members.join(","))
}

pub(crate) fn reals(numbers: &[f64]) -> String {
    list(numbers.iter().map(|number| format!("{number:.17E}")))
}

pub(crate) fn corners(low: Triple, high: Triple) -> [Triple; 8] {
    std::array::from_fn(|bits| {
        std::array::from_fn(|axis| {
            if bits >> axis & 1 == 0 {
                low[axis]
            } else {
                high[axis]
            }
        })
    })
}

/// A context and its length unit.
#[derive(Clone, Copy)]
pub(crate) struct Space {
    pub(crate) context: Id,
    pub(crate) length: Id,
}

#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub(crate) definition: Id,
    pub(crate) shape: Id,
    pub(crate) representation: Id,
    pub(crate) origin: Id,
}

pub(crate) struct Step {
    instances: RefCell<Vec<String>>,
    pub(crate) mm: Space,
}

impl Step {
    pub(crate) fn new() -> Self {
        let mut step = Self {
            instances: RefCell::default(),
            mm: Space {
                context: Id(0),
                length: Id(0),
            },
        };
        step.mm = step.space(step.metre(".MILLI."), step.radian());
        step
    }

    pub(crate) fn add(&self, instance: String) -> Id {
        let mut instances = self.instances.borrow_mut();
        instances.push(instance);
        Id(instances.len() as u64)
    }

    /// The id that the next instance gets.
    pub(crate) fn next(&self) -> Id {
        Id(self.instances.borrow().len() as u64 + 1)
    }

    pub(crate) fn text(&self) -> String {
        let instances = self.instances.borrow();
        let data = instances
            .iter()
            .zip(1..)
            .map(|(instance, id)| format!("#{id}={instance};\n"));
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
             FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            data.collect::<String>()
        )
    }

    fn document(&self) -> Document {
        Document::read(self.text().as_bytes(), "test.stp", &OpenOptions::default()).unwrap()
    }

    pub(crate) fn validate(&self) -> Validation {
        stepwright::validate(&self.document(), &ValidateOptions::default())
    }

    pub(crate) fn measure(&self) -> Measurement {
        stepwright::measure(&self.document())
    }

    pub(crate) fn metre(&self, prefix: &str) -> Id {
        add!(
            self,
            "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.))"
        )
    }

    pub(crate) fn radian(&self) -> Id {
        add!(self, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
    }

    /// A unit of a quantity such as `LENGTH`, as a multiple of another.
    pub(crate) fn converted(&self, quantity: &str, factor: f64, base: Id) -> Id {
        let factor = add!(
            self,
            "MEASURE_WITH_UNIT({quantity}_MEASURE({factor:?}),{base})"
        );
        let exponents = add!(self, "DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)");
        add!(
            self,
            "(CONVERSION_BASED_UNIT('',{factor}){quantity}_UNIT()NAMED_UNIT({exponents}))"
        )
    }

    pub(crate) fn derived(&self, factors: &[(Id, f64)]) -> Id {
        let elements = factors
            .iter()
            .map(|(unit, power)| add!(self, "DERIVED_UNIT_ELEMENT({unit},{power:?})"));
        add!(self, "DERIVED_UNIT({})", list(elements))
    }

    pub(crate) fn space(&self, length: Id, angle: Id) -> Space {
        let context = add!(
            self,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))REPRESENTATION_CONTEXT('',''))"
        );
        Space { context, length }
    }

    /// Inches and degrees.
    pub(crate) fn imperial(&self) -> Space {
        self.space(
            self.converted("LENGTH", 25.4, self.mm.length),
            self.converted("PLANE_ANGLE", 0.0174532925, self.radian()),
        )
    }
}
