//! Finds the place of a sensor in its reference elements.

use stepwright_schemas::editions::Ap209;
use stepwright_schemas::entities::*;
use stepwright_schemas::types::{Element2dShape, Volume3dElementShape};

use super::shape::{Cell, Place, Shape, Vector};
use super::{Element, frames};
use crate::Model;
use crate::campaign::{Mount, Sensor};
use crate::error::{Error, Result};

/// How far outside its element a sensor may lie, in natural coordinates: a mesh only approximates
/// a curved part.
const MARGIN: f64 = 0.05;

/// A sensor in one element.
pub(super) struct Site<'m> {
    pub(super) element: Element<'m>,
    pub(super) name: &'m str,
    pub(super) mesh: FeaModel<'m, Ap209>,
    pub(super) face: Option<i64>,
    /// Without the dummy nodes, in the order of the shape's weights.
    pub(super) nodes: Vec<NodeRepresentation<'m, Ap209>>,
    pub(super) shape: Shape,
    pub(super) place: Place,
}

impl<'m> Site<'m> {
    /// Takes the reference element that holds the sensor best.
    pub(super) fn of(model: &'m Model, sensor: &Sensor) -> Result<Self> {
        let sites = sensor
            .mounts
            .iter()
            .map(|mount| Self::in_element(model, mount, sensor.position.into()));
        let (sites, faults): (Vec<_>, Vec<_>) = sites.partition(Result::is_ok);
        let inside = sites
            .into_iter()
            .flatten()
            .filter(|site| site.place.excess <= MARGIN);
        inside
            .min_by(|a, b| a.misfit().total_cmp(&b.misfit()))
            .ok_or_else(|| {
                let fault = faults.into_iter().find_map(Result::err);
                fault.unwrap_or_else(|| {
                    Error::content("the sensor lies outside its reference elements")
                })
            })
    }

    fn in_element(model: &'m Model, mount: &Mount, position: Vector) -> Result<Self> {
        let owner = format!("element `{}`", mount.element.name);
        let element = model
            .instance(mount.element.instance)
            .ok_or_else(|| Error::lacks("the file", &owner))?;
        let element = element.require::<ElementRepresentation>()?;
        let cell =
            cell_of(element)?.ok_or_else(|| Error::lacks(&owner, "shape to interpolate over"))?;
        let mut nodes = element.node_list()?.to_vec()?;
        nodes.retain(|node| !node.is::<DummyNode>());
        let mesh = nodes
            .first()
            .ok_or_else(|| Error::lacks(&owner, "nodes"))?
            .model_ref()?;
        let positions = nodes.iter().map(|&node| frames::position_of(node));
        let shape = Shape::new(cell, positions.collect::<Result<_>>()?).ok_or_else(|| {
            Error::content(format!(
                "the nodes of {owner} are not its corners and the middles of its edges"
            ))
        })?;
        let place = shape.locate(position);
        let place = place
            .ok_or_else(|| Error::content(format!("the sensor cannot be located in {owner}")))?;
        Ok(Self {
            element,
            name: element.name()?,
            mesh,
            face: mount.face,
            nodes,
            shape,
            place,
        })
    }

    fn misfit(&self) -> f64 {
        self.place.excess * self.shape.size() + self.offset()
    }

    /// The distance from the element's mid-surface or axis, without rounding noise.
    pub(super) fn offset(&self) -> f64 {
        let distance = self.place.offset.norm();
        if distance > 1e-9 * self.shape.size() {
            distance
        } else {
            0.0
        }
    }
}

/// `None` for masses, springs and the like.
pub(crate) fn cell_of(element: Element<'_>) -> Result<Option<Cell>> {
    if let Some(solid) = element.cast::<Volume3dElementRepresentation>() {
        return Ok(match solid.element_descriptor()?.shape()? {
            Volume3dElementShape::Hexahedron => Some(Cell::Hexahedron),
            Volume3dElementShape::Wedge => Some(Cell::Wedge),
            Volume3dElementShape::Tetrahedron => Some(Cell::Tetrahedron),
            Volume3dElementShape::Pyramid => Some(Cell::Pyramid),
            _ => None,
        });
    }
    if let Some(shell) = element.cast::<Surface3dElementRepresentation>() {
        return Ok(match shell.element_descriptor()?.shape()? {
            Element2dShape::Quadrilateral => Some(Cell::Quadrilateral),
            Element2dShape::Triangle => Some(Cell::Triangle),
            _ => None,
        });
    }
    Ok(element
        .is::<Curve3dElementRepresentation>()
        .then_some(Cell::Line))
}
