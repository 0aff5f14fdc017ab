//! The totals of one class of geometry, and the measuring of one body.

use stepwright_geometry::{self as geometry, Bounds, Measure, Transform};

use crate::fault::{Fault, Result};
use crate::shape::{Blame, Element, Reader, Tessellation};

/// The classes of geometry, whose properties are kept apart (clause 4.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    Solids,
    Surfaces,
    Curves,
    Points,
    /// Everything that is tessellated.
    Facets,
}

impl Class {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Solids => "solid",
            Self::Surfaces => "independent surface",
            Self::Curves => "independent curve",
            Self::Points => "independent point",
            Self::Facets => "tessellation",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    /// How many bodies there are; for a tessellation, how many facets.
    pub(crate) count: usize,
    /// The volume, the area, the length or the number, by class.
    pub(crate) measure: Measure,
    /// The area of solids, with that of their voids.
    pub(crate) area: Measure,
    /// The area of solids, without that of their voids.
    pub(crate) wetted_area: Measure,
}

impl Sum {
    fn of(count: usize, measure: Measure) -> Self {
        Self {
            count,
            measure,
            ..Self::default()
        }
    }

    fn of_solid(solid: &geometry::Solid) -> Result<Self, geometry::Error> {
        let solid = solid.properties()?;
        Ok(Self {
            count: 1,
            measure: solid.volume,
            area: solid.area,
            wetted_area: solid.wetted_area,
        })
    }

    /// The sum of this and a placed other.
    pub(super) fn plus(self, other: &Self, placement: &Transform) -> Self {
        Self {
            count: self.count.saturating_add(other.count),
            measure: self.measure + other.measure.transformed(placement),
            area: self.area + other.area.transformed(placement),
            wetted_area: self.wetted_area + other.wetted_area.transformed(placement),
        }
    }
}

/// An element, converted. It is large, so it is dropped once it has been measured.
pub(super) struct Converted<'m> {
    element: Element<'m>,
    pub(super) geometry: Geometry,
}

pub(super) enum Geometry {
    Solid(geometry::Solid),
    Faces(geometry::Shell),
    Curve(geometry::Curve),
    Point(geometry::Point),
    Tessellation(Tessellation),
}

impl<'m> Converted<'m> {
    pub(super) fn read(reader: &mut Reader, element: Element<'m>) -> Result<Self> {
        let alone = |face| Geometry::Faces(geometry::Shell::new(vec![face]));
        let geometry = match element {
            Element::Solid(solid) => Geometry::Solid(reader.solid(solid)?),
            Element::Shell(shell) => Geometry::Faces(reader.shell(shell)?),
            Element::Face(face) => alone(reader.face(face)?),
            Element::Surface(surface) => alone(reader.sheet(surface)?),
            Element::Curve(curve) => Geometry::Curve(reader.curve(curve)?),
            Element::Edge(edge) => {
                Geometry::Curve(reader.edge(edge)?.curve().blame(edge.instance())?)
            }
            Element::Point(point) => Geometry::Point(reader.point(point)?),
            Element::Tessellated(item) => Geometry::Tessellation(reader.tessellation(item)?),
            Element::Mapped(item) => return Err(Fault::at(item.instance(), "is no body")),
        };
        Ok(Self { element, geometry })
    }

    pub(super) fn sum(&self, class: Class) -> Result<Sum> {
        let sum = match &self.geometry {
            Geometry::Solid(solid) => Sum::of_solid(solid),
            Geometry::Faces(shell) if class == Class::Solids => {
                Sum::of_solid(&geometry::Solid::new(shell.clone(), Vec::new()))
            }
            Geometry::Faces(shell) => shell.area().map(|area| Sum::of(1, area)),
            Geometry::Curve(curve) => curve.length().map(|length| Sum::of(1, length)),
            Geometry::Point(point) => Ok(Sum::of(1, Measure::of_point(*point))),
            Geometry::Tessellation(tessellation) => match (&tessellation.mesh, class) {
                (None, _) => Ok(Sum::default()),
                (Some(mesh), Class::Solids) => mesh.volume().map(|volume| {
                    let area = mesh.area();
                    Sum {
                        count: 1,
                        measure: volume,
                        area,
                        wetted_area: area,
                    }
                }),
                (Some(mesh), _) => Ok(Sum::of(mesh.facets(), mesh.area())),
            },
        };
        sum.blame(self.element.instance())
    }

    pub(super) fn bounds(&self, placement: &Transform) -> Result<Bounds> {
        let bounds = match &self.geometry {
            Geometry::Solid(solid) => solid.bounds(placement),
            Geometry::Faces(shell) => shell.bounds(placement),
            Geometry::Curve(curve) => curve.bounds(placement),
            Geometry::Point(point) => Ok(Bounds::of_points([placement.point(point)])),
            Geometry::Tessellation(tessellation) => Ok(tessellation.bounds(placement)),
        };
        bounds.blame(self.element.instance())
    }

    /// The box of its edges and vertices, which a bulging face may reach beyond.
    pub(super) fn wire_bounds(&self, placement: &Transform) -> Result<Bounds> {
        let shells = self.shells();
        if shells.is_empty() {
            return self.bounds(placement);
        }
        let mut edges = shells
            .iter()
            .flat_map(|shell| shell.faces())
            .flat_map(|face| face.edges());
        let bounds = edges.try_fold(Bounds::empty(), |bounds, edge| {
            Ok(bounds.union(&edge.curve()?.bounds(placement)?))
        });
        bounds.blame(self.element.instance())
    }

    pub(super) fn shells(&self) -> Vec<&geometry::Shell> {
        match &self.geometry {
            Geometry::Solid(solid) => solid.shells().collect(),
            Geometry::Faces(shell) => vec![shell],
            _ => Vec::new(),
        }
    }
}
