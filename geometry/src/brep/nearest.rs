//! The nearest points of faces and shells.

use crate::error::{Blame, ensure};
use crate::numeric::tree::BoxTree;
use crate::region::Domain;
use crate::{Edge, ErrorKind, Face, Point, Result, Shell, Transform, Vector};

/// The point of a face, shell or edge that is nearest to another point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Foot {
    /// Where it is.
    pub point: Point,
    /// How far the other point is.
    pub distance: f64,
    /// The unit normal of the face there. An edge of a shell has none.
    pub normal: Option<Vector>,
}

/// A face's domain, with its edges ready to be searched.
#[derive(Debug)]
pub(crate) struct Outline {
    pub(crate) domain: Domain,
    /// The ring of each edge, and its place in it.
    pub(crate) places: Vec<(usize, usize)>,
    tree: BoxTree,
}

/// A point of a face's boundary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundaryPoint {
    pub(crate) ring: usize,
    pub(crate) mark: f64,
    pub(crate) point: Point,
    pub(crate) distance: f64,
}

pub(super) fn edge_tree<'a>(edges: impl Iterator<Item = &'a Edge>) -> Result<BoxTree> {
    let boxes = edges.map(|edge| edge.undirected()?.bounds(&Transform::identity()));
    Ok(BoxTree::new(boxes.collect::<Result<Vec<_>>>()?))
}

/// The candidate of least distance among the items of a tree, if any is nearer than `limit`.
pub(crate) fn nearest_in<T>(
    tree: &BoxTree,
    target: &Point,
    mut limit: f64,
    mut candidate: impl FnMut(usize, f64) -> Result<Option<(f64, T)>>,
) -> Result<Option<T>> {
    let mut best = Ok(None);
    tree.search(
        limit,
        |bounds| bounds.distance_to(target),
        |index| {
            match candidate(index, limit) {
                Ok(Some((distance, found))) if distance < limit => {
                    (limit, best) = (distance, Ok(Some(found)))
                }
                Ok(_) => {}
                Err(error) => (limit, best) = (0.0, Err(error)),
            }
            limit
        },
    );
    best
}

impl Outline {
    pub(super) fn new(domain: Domain) -> Result<Self> {
        let rings = domain.rings.iter().enumerate();
        let places = rings.flat_map(|(ring, of)| (0..of.edges.len()).map(move |edge| (ring, edge)));
        Ok(Self {
            places: places.collect(),
            tree: edge_tree(domain.rings.iter().flat_map(|ring| &ring.edges))?,
            domain,
        })
    }

    /// The nearest point of the boundary, if it is nearer than `limit`.
    pub(crate) fn nearest_edge(&self, target: &Point, limit: f64) -> Result<Option<BoundaryPoint>> {
        nearest_in(&self.tree, target, limit, |index, _| {
            let (ring, edge) = self.places[index];
            let (fraction, point) = self.domain.rings[ring].edges[edge].locate(target)?;
            let (mark, distance) = (edge as f64 + fraction, (point - target).norm());
            Ok(Some((
                distance,
                BoundaryPoint {
                    ring,
                    mark,
                    point,
                    distance,
                },
            )))
        })
    }

    /// The nearest point of the face with its distance, if it is nearer than `limit`.
    pub(crate) fn nearest(&self, target: &Point, limit: f64) -> Result<Option<(f64, Point)>> {
        let surface = &self.domain.surface;
        let uv = surface.locate(target);
        let point = surface.point(uv);
        let distance = (point - target).norm();
        if self.domain.contains(uv) {
            ensure(distance.is_finite(), ErrorKind::NoConvergence)?;
            return Ok(Some((distance, point)));
        }
        let edge = self.nearest_edge(target, limit)?;
        Ok(edge.map(|edge| (edge.distance, edge.point)))
    }
}

fn found<T>(nearest: Option<T>, target: &Point) -> Result<T> {
    ensure(
        target.coords.sum().is_finite(),
        ErrorKind::Invalid("a number is not finite"),
    )?;
    nearest.ok_or(ErrorKind::Invalid("it has nothing to be near to").into())
}

impl Face {
    /// The nearest point of the face, within its loops or on them.
    pub fn nearest(&self, target: &Point) -> Result<Foot> {
        let outline = self.outline()?;
        let nearest = found(outline.nearest(target, f64::INFINITY)?, target);
        let (distance, point) = nearest.blame(self.blamed())?;
        let surface = &outline.domain.surface;
        let sense = self.sense(&outline.domain) * surface.orientation();
        Ok(Foot {
            point,
            distance,
            normal: surface.normal(surface.locate(&point)).map(|n| n * sense),
        })
    }
}

impl Shell {
    /// The nearest point of its faces.
    pub fn nearest(&self, target: &Point) -> Result<Foot> {
        let nearest = self.nearest_face(target, f64::INFINITY)?;
        let (face, _) = found(nearest, target).blame(self.label)?;
        self.faces()[face].nearest(target)
    }

    /// The index and distance of the nearest face, if it is nearer than `limit`.
    pub(crate) fn nearest_face(&self, target: &Point, limit: f64) -> Result<Option<(usize, f64)>> {
        nearest_in(self.face_tree()?, target, limit, |index, limit| {
            let nearest = self.faces()[index].outline()?.nearest(target, limit)?;
            Ok(nearest.map(|(distance, _)| (distance, (index, distance))))
        })
    }

    /// The nearest point of its edges, seams among them.
    pub fn nearest_on_edges(&self, target: &Point) -> Result<Foot> {
        let (edges, tree) = self.edge_tree()?;
        let nearest = nearest_in(tree, target, f64::INFINITY, |index, _| {
            let (_, point) = edges[index].locate(target)?;
            let (distance, normal) = ((point - target).norm(), None);
            Ok(Some((
                distance,
                Foot {
                    point,
                    distance,
                    normal,
                },
            )))
        })?;
        found(nearest, target).blame(self.label)
    }
}
