//! Cores given as a base sheet, a height and a bevel angle (composite materials practice, 3.1.2.6).

use stepwright_geometry::{self as geometry, Shell, SolidProperties};
use stepwright_schemas::editions::Composites;
use stepwright_schemas::entities::*;

use super::{Blame, Element, Reader, elements, related, transformation};
use crate::fault::{Fault, Result};
use crate::units::{self, Units};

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

    /// The faces of the base sheet, in the bevelled representation's coordinates.
    pub(crate) fn base(&self) -> Result<Shell> {
        let mut faces = Vec::new();
        for link in self
            .representation
            .used_in(RepresentationRelationship::REP_1)
        {
            let link = link?;
            let [_, sheet] = related(link)?;
            if sheet
                .read_as::<Composites>()
                .is::<CompositeSheetRepresentation>()
            {
                let placement = transformation(link)?.inverse();
                faces.extend(
                    faces_of(sheet)?
                        .iter()
                        .map(|face| face.transformed(&placement)),
                );
            }
        }
        if faces.is_empty() {
            return Err(Fault::at(
                self.representation.instance(),
                "has no base sheet with faces",
            ));
        }
        Ok(Shell::new(faces))
    }

    /// The solid that stands on a base.
    pub(crate) fn on(&self, base: &Shell) -> Result<SolidProperties> {
        geometry::beveled_sheet(base, self.height, self.angle).blame(self.representation.instance())
    }
}

fn faces_of(sheet: Representation<'_>) -> Result<Vec<geometry::Face>> {
    let mut reader = Reader::new(Units::of(sheet)?);
    let mut faces = Vec::new();
    for element in elements(sheet)? {
        match element {
            Element::Shell(shell) => faces.extend_from_slice(reader.shell(shell)?.faces()),
            Element::Face(face) => faces.push(reader.face(face)?),
            Element::Surface(surface) => faces.push(reader.sheet(surface)?),
            Element::Curve(_) | Element::Edge(_) | Element::Point(_) => {}
            other => {
                return Err(Fault::at(
                    other.instance(),
                    "cannot be the base of a bevelled sheet",
                ));
            }
        }
    }
    Ok(faces)
}
