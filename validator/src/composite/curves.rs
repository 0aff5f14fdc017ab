//! The curves that bound a ply.

use rustc_hash::FxHashMap;
use stepwright_geometry::{self as geometry, Transform};
use stepwright_schemas::{Instance, entities::*};

use super::gauge::Converter;
use crate::fault::{Fault, Result};
use crate::layup::{Component, Sheet};
use crate::shape::{Blame, Element, Reader, elements_of};
use crate::units::Units;

/// A contour may gape, or lie off its surface, by the file's own uncertainty, held within these
/// millimetres. What is accepted goes into the error estimate.
const TOLERANCE: (f64, f64) = (0.05, 0.5);

/// Bags of curves in the part's coordinates, each with the instance that holds it.
#[derive(Default)]
pub(super) struct Curves<'m> {
    pub(super) outer: Vec<(Instance<'m>, Vec<geometry::Curve>)>,
    pub(super) cutouts: Vec<(Instance<'m>, Vec<geometry::Curve>)>,
    pub(super) tolerance: f64,
}

impl<'m> Curves<'m> {
    pub(super) fn read(
        converter: &mut Converter<'_>,
        sheet: &Sheet<'m>,
        is_whole_ground: bool,
    ) -> Result<Self> {
        let defining = sheet.defining.representation;
        let uncertainty = Units::of(defining)?.uncertainty.unwrap_or(0.0);
        let mut curves = Self {
            tolerance: uncertainty.clamp(TOLERANCE.0, TOLERANCE.1),
            ..Self::default()
        };
        let mut bag = |component: Component<'m>| -> Result<_> {
            let holder = component.representation;
            let placement = converter.founding.place_within(holder, defining)?;
            let reader = converter.reader(holder)?;
            let mut bag = if is_whole_ground {
                free_edges(reader, component)?
            } else {
                curves_of(reader, component)?
            };
            if placement != Transform::identity() {
                bag = bag
                    .iter()
                    .map(|curve| curve.transformed(&placement))
                    .collect();
            }
            Ok((holder.instance(), bag))
        };
        let outer = if sheet.outer.is_empty() {
            std::slice::from_ref(&sheet.defining)
        } else {
            &sheet.outer
        };
        curves.outer = outer.iter().copied().map(&mut bag).collect::<Result<_>>()?;
        if !is_whole_ground {
            curves.cutouts = sheet
                .cutouts
                .iter()
                .copied()
                .map(&mut bag)
                .collect::<Result<_>>()?;
        }
        Ok(curves)
    }
}

/// The curves, edges and loops of a component.
fn curves_of(reader: &mut Reader, component: Component<'_>) -> Result<Vec<geometry::Curve>> {
    let (mut curves, mut others) = (Vec::new(), Vec::new());
    for item in component.items()? {
        match item
            .cast::<FaceBound>()
            .map(FaceBound::bound)
            .transpose()?
            .or(item.cast::<Loop>())
        {
            Some(bound) => curves.push(reader.boundary(bound)?.curve().blame(item)?),
            None => others.push(item),
        }
    }
    for element in elements_of(others, |_| Ok(true))? {
        match element {
            Element::Curve(curve) => curves.push(reader.curve(curve)?),
            Element::Edge(edge) => curves.push(reader.edge(edge)?.curve().blame(edge.instance())?),
            Element::Point(_) | Element::Surface(_) => {}
            other => return Err(Fault::at(other.instance(), "is not a contour")),
        }
    }
    Ok(curves)
}

/// The boundary of a component's faces: the edges that only one of them uses.
fn free_edges(reader: &mut Reader, component: Component<'_>) -> Result<Vec<geometry::Curve>> {
    let (mut faces, mut curves) = (Vec::new(), Vec::new());
    for element in component.elements()? {
        match element {
            Element::Shell(shell) => faces.extend(shell.cfs_faces()?.to_vec()?),
            Element::Face(face) => faces.push(face),
            Element::Surface(surface)
                if let Some(bounded) = surface.cast::<CurveBoundedSurface>() =>
            {
                if bounded.implicit_outer()? {
                    return Err(Fault::at(
                        surface.instance(),
                        "has no curve for its outer boundary",
                    ));
                }
                for boundary in bounded.boundaries()? {
                    curves.push(reader.curve(boundary?.require::<Curve>()?)?);
                }
            }
            _ => {}
        }
    }
    let mut edges = Vec::new();
    let mut uses = FxHashMap::<_, usize>::default();
    for face in &faces {
        for bound in face.bounds()? {
            let bound = bound?.bound()?;
            if let Some(path) = bound.cast::<Path>() {
                for edge in path.edge_list()? {
                    let edge = edge?.edge_element()?;
                    *uses.entry(edge.instance().id()).or_default() += 1;
                    edges.push(edge);
                }
            } else if faces.len() == 1 {
                curves.push(reader.boundary(bound)?.curve().blame(bound.instance())?);
            } else if !bound.is::<VertexLoop>() {
                return Err(Fault::at(
                    bound.instance(),
                    "has no edges, so the ply's contour cannot be told from its inner joints",
                ));
            }
        }
    }
    for edge in edges
        .into_iter()
        .filter(|edge| uses.get(&edge.instance().id()) == Some(&1))
    {
        curves.push(reader.edge(edge)?.curve().blame(edge.instance())?);
    }
    Ok(curves)
}
