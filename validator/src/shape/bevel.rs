//! Cores given as a base sheet, a height and a bevel angle (composite materials practice, 3.1.2.6).

use stepwright_geometry::{self as geometry, Shell, SolidProperties};
use stepwright_schemas::editions::Composites;
use stepwright_schemas::entities::*;

use super::Blame;
use crate::fault::{Fault, Result};
use crate::units;

/// What a `beveled_sheet_representation` says.
pub(crate) struct Bevel<'m> {
    representation: Representation<'m>,
    height: f64,
    /// From the base's normal to the bevelled side, in radians.
    angle: f64,
}

impl<'m> Bevel<'m> {
    /// Nothing, if the representation is of another kind.
    pub(crate) fn of(representation: Representation<'m>) -> Result<Option<Self>> {
        if !representation
            .read_as::<Composites>()
            .is::<BeveledSheetRepresentation>()
        {
            return Ok(None);
        }
        let (mut height, mut angle) = (None, None);
        for item in representation.items()? {
            if let Some(measure) = item?.cast::<MeasureWithUnit>() {
                match units::angle(measure) {
                    Ok(radians) => angle = Some(radians),
                    Err(_) => height = Some(units::length(measure)?),
                }
            }
        }
        let lacks = || Fault::at(representation.instance(), "lacks a height or a bevel angle");
        let (height, angle) = height.zip(angle).ok_or_else(lacks)?;
        Ok(Some(Self {
            representation,
            height,
            angle,
        }))
    }

    /// The solid that stands on a base.
    pub(crate) fn on(&self, base: &Shell) -> Result<SolidProperties> {
        geometry::beveled_sheet(base, self.height, self.angle).blame(self.representation.instance())
    }
}
