//! Edges, loops, faces, shells and solids.

use stepwright_geometry as geometry;
use stepwright_schemas::entities::*;

use super::{Blame, Reader, unsupported};
use crate::fault::{Fault, Result};

impl Reader {
    /// A boundary representation, with its voids, or a replica of one.
    pub(crate) fn solid(&mut self, solid: SolidModel<'_>) -> Result<geometry::Solid> {
        let instance = solid.instance();
        if let Some(replica) = solid.cast::<SolidReplica>() {
            let parent = self.nested(instance, |reader| reader.solid(replica.parent_solid()?))?;
            return Ok(parent.transformed(&self.operator(*replica.transformation()?)?));
        }
        let brep = solid
            .cast::<ManifoldSolidBrep>()
            .ok_or_else(|| unsupported(instance))?;
        let outer = self.shell(*brep.outer()?)?;
        let mut voids = Vec::new();
        if let Some(hollow) = brep.cast::<BrepWithVoids>() {
            for void in hollow.voids()? {
                voids.push(self.shell(**void?)?);
            }
        }
        Ok(geometry::Solid::new(outer, voids).labelled(instance.id()))
    }

    /// An open or closed shell, or any connected set of faces.
    pub(crate) fn shell(&mut self, shell: ConnectedFaceSet<'_>) -> Result<geometry::Shell> {
        let instance = shell.instance();
        self.shared(
            instance,
            |reader| &mut reader.shells,
            |reader| {
                if let Some((element, forward)) = oriented_shell(shell)? {
                    let element = reader.shell(element)?;
                    return Ok(if forward { element } else { element.reversed() });
                }
                let faces = shell.cfs_faces()?.iter().map(|face| reader.face(face?));
                Ok(geometry::Shell::new(faces.collect::<Result<_>>()?).labelled(instance.id()))
            },
        )
    }

    pub(crate) fn face(&mut self, face: Face<'_>) -> Result<geometry::Face> {
        let instance = face.instance();
        if let Some(oriented) = face.cast::<OrientedFace>() {
            let element = self.nested(instance, |reader| reader.face(oriented.face_element()?))?;
            return Ok(if oriented.orientation()? {
                element
            } else {
                element.reversed()
            });
        }
        let loops = face
            .bounds()?
            .iter()
            .map(|bound| self.bound(bound?))
            .collect::<Result<Vec<_>>>()?;
        let converted = match self.face_geometry(face)? {
            Some((surface, same_sense)) => geometry::Face::new(surface, loops, same_sense),
            None => geometry::Face::planar(loops).blame(instance)?,
        };
        Ok(converted.labelled(instance.id()))
    }

    /// The surface under a face, and whether their normals agree. Facets need have none.
    fn face_geometry(&mut self, face: Face<'_>) -> Result<Option<(geometry::Surface, bool)>> {
        if let Some(on_surface) = face.cast::<FaceSurface>() {
            let surface = on_surface.face_geometry()?;
            let forward = surface
                .cast::<OrientedSurface>()
                .map_or(Ok(true), OrientedSurface::orientation)?;
            Ok(Some((
                self.surface(surface)?,
                on_surface.same_sense()? == forward,
            )))
        } else if let Some(part) = face.cast::<Subface>() {
            self.nested(face.instance(), |reader| {
                reader.face_geometry(part.parent_face()?)
            })
        } else {
            Ok(None)
        }
    }

    fn bound(&mut self, bound: FaceBound<'_>) -> Result<geometry::Loop> {
        let mut converted = self.boundary(bound.bound()?)?;
        if !bound.orientation()? {
            converted = converted.reversed();
        }
        Ok(if bound.is::<FaceOuterBound>() {
            converted.outer()
        } else {
            converted
        })
    }

    /// A loop of edges, of points, or of one vertex.
    pub(crate) fn boundary(&mut self, boundary: Loop<'_>) -> Result<geometry::Loop> {
        if let Some(path) = boundary.cast::<Path>() {
            let edges = path.edge_list()?.iter().map(|edge| self.edge(*edge?));
            Ok(geometry::Loop::of_edges(edges.collect::<Result<_>>()?))
        } else if let Some(polygon) = boundary.cast::<PolyLoop>() {
            Ok(geometry::Loop::polygon(self.points(polygon.polygon()?)?))
        } else if let Some(vertex) = boundary.cast::<VertexLoop>() {
            Ok(geometry::Loop::vertex(self.vertex(vertex.loop_vertex()?)?))
        } else {
            Err(unsupported(boundary.instance()))
        }
    }

    pub(crate) fn edge(&mut self, edge: Edge<'_>) -> Result<geometry::Edge> {
        let instance = edge.instance();
        if let Some(oriented) = edge.cast::<OrientedEdge>() {
            let element = self.nested(instance, |reader| reader.edge(oriented.edge_element()?))?;
            return Ok(if oriented.orientation()? {
                element
            } else {
                element.reversed()
            });
        }
        self.shared(
            instance,
            |reader| &mut reader.edges,
            |reader| {
                let (curve, same_sense) = reader.edge_geometry(edge)?;
                let (start, end) = (
                    reader.vertex(edge.edge_start()?)?,
                    reader.vertex(edge.edge_end()?)?,
                );
                Ok(geometry::Edge::new(curve, start, end, same_sense).labelled(instance.id()))
            },
        )
    }

    fn edge_geometry(&mut self, edge: Edge<'_>) -> Result<(geometry::Curve, bool)> {
        if let Some(on_curve) = edge.cast::<EdgeCurve>() {
            Ok((
                self.curve(on_curve.edge_geometry()?)?,
                on_curve.same_sense()?,
            ))
        } else if let Some(part) = edge.cast::<Subedge>() {
            self.nested(edge.instance(), |reader| {
                reader.edge_geometry(part.parent_edge()?)
            })
        } else {
            Err(Fault::at(edge.instance(), "has no curve"))
        }
    }

    fn vertex(&mut self, vertex: Vertex<'_>) -> Result<geometry::Point> {
        self.point(vertex.require::<VertexPoint>()?.vertex_geometry()?)
    }
}

/// The shell that an oriented shell stands for, and whether it keeps its sense.
pub(super) fn oriented_shell(
    shell: ConnectedFaceSet<'_>,
) -> Result<Option<(ConnectedFaceSet<'_>, bool)>> {
    Ok(if let Some(closed) = shell.cast::<OrientedClosedShell>() {
        Some((*closed.closed_shell_element()?, closed.orientation()?))
    } else if let Some(open) = shell.cast::<OrientedOpenShell>() {
        Some((*open.open_shell_element()?, open.orientation()?))
    } else {
        None
    })
}
