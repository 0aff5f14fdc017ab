//! Triangle meshes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::brep::Sewing;
use crate::error::{Blame, ensure, require, require_finite};
use crate::{Bounds, Edge, ErrorKind, Measure, Point, Result, Transform, Vector};

/// Sides that share no corners meet if they are within this part of the mesh's size.
const SEWING: f64 = 2e-5;

/// Coordinates beyond this would overflow in a moment of volume.
const FARTHEST: f64 = 1e60;

/// Triangles over shared points. Cloning shares them.
#[derive(Clone, Debug)]
pub struct Mesh {
    points: Arc<Vec<Point>>,
    triangles: Arc<Vec<[u32; 3]>>,
    label: Option<u64>,
}

impl Mesh {
    /// The triangles whose corners are `points` at these indices, counted from zero.
    pub fn new(points: Vec<Point>, triangles: Vec<[u32; 3]>) -> Result<Self> {
        let mut coordinates = points.iter().flat_map(|point| point.iter());
        require_finite(coordinates.clone())?;
        require(
            coordinates.all(|x| x.abs() < FARTHEST),
            "a coordinate is too large",
        )?;
        let known = |index: &u32| (*index as usize) < points.len();
        let all_known = triangles.as_flattened().iter().all(known);
        require(all_known, "a triangle names a point that is not there")?;
        Ok(Self {
            points: Arc::new(points),
            triangles: Arc::new(triangles),
            label: None,
        })
    }

    /// The triangles of a strip, all turning the way of the first.
    pub fn strip(indices: &[u32]) -> impl Iterator<Item = [u32; 3]> {
        indices.windows(3).enumerate().map(|(number, corners)| {
            let odd = number % 2;
            [corners[odd], corners[1 - odd], corners[2]]
        })
    }

    /// The triangles of a fan about its first point.
    pub fn fan(indices: &[u32]) -> impl Iterator<Item = [u32; 3]> {
        (indices.windows(2).skip(1)).map(|side| [indices[0], side[0], side[1]])
    }

    /// One mesh with the triangles of all.
    pub fn joined(meshes: &[Self]) -> Result<Self> {
        let (mut points, mut triangles) = (Vec::new(), Vec::new());
        let mut numbers = FxHashMap::default();
        for mesh in meshes {
            let room = u32::try_from(points.len() + mesh.points.len()).is_ok();
            ensure(room, ErrorKind::Unsupported("it has too many points"))?;
            for corners in mesh.corners() {
                triangles.push(corners.map(|corner| {
                    // Adding zero makes -0 into 0.
                    let key = [0, 1, 2].map(|axis| (corner[axis] + 0.0).to_bits());
                    *numbers.entry(key).or_insert_with(|| {
                        points.push(corner);
                        (points.len() - 1) as u32
                    })
                }));
            }
        }
        Self::new(points, triangles)
    }

    /// The same mesh, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// The moved mesh.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let mut moved = self.clone();
        moved.points = Arc::new(self.points.iter().map(|p| transform.point(p)).collect());
        if transform.is_mirror() {
            let triangles = Arc::make_mut(&mut moved.triangles);
            triangles.iter_mut().for_each(|corners| corners.reverse());
        }
        moved
    }

    /// The number of triangles.
    pub fn facets(&self) -> usize {
        self.triangles.len()
    }

    /// The box of the moved triangles. Points that no triangle uses are left out.
    pub fn bounds(&self, transform: &Transform) -> Bounds {
        Bounds::of_points(self.corners().flatten().map(|p| transform.point(&p)))
    }

    /// The area and its centroid.
    pub fn area(&self) -> Measure {
        let origin = self.corners().next().map_or_else(Point::origin, |c| c[0]);
        let (mut total, mut moment) = (0.0, Vector::zeros());
        for [a, b, c] in self.corners().map(|corners| corners.map(|p| p - origin)) {
            let area = (b - a).cross(&(c - a)).norm() / 2.0;
            total += area;
            moment += (a + b + c) * (area / 3.0);
        }
        Measure::about(&origin, 2, total, moment)
    }

    /// The volume inside a closed mesh whose triangles all turn the same way, and its centroid.
    pub fn volume(&self) -> Result<Measure> {
        let bounds = self.bounds(&Transform::identity());
        let (origin, size) = (bounds.centre(), bounds.diagonal());
        let cracks = self.cracks(SEWING * size).blame(self.label)?;
        let (mut total, mut moment) = (0.0, Vector::zeros());
        for [a, b, c] in self.corners().map(|corners| corners.map(|p| p - origin)) {
            let volume = a.dot(&b.cross(&c)) / 6.0;
            total += volume;
            moment += (a + b + c) * (volume / 4.0);
        }
        let volume = Measure::about(&origin, 3, total, moment).unsigned();
        volume
            .doubting(cracks * size / 3.0, size)
            .finite()
            .blame(self.label)
    }

    fn corners(&self) -> impl Iterator<Item = [Point; 3]> {
        let corner = |index: u32| self.points[index as usize];
        self.triangles
            .iter()
            .map(move |indices| indices.map(corner))
    }

    /// The area of the cracks in a closed mesh.
    fn cracks(&self, tolerance: f64) -> Result<f64> {
        require(self.facets() > 0, "it has no triangles")?;
        let welded = Self::joined(std::slice::from_ref(self))?;
        let sides = (welded.triangles.iter()).flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let mut sides: Vec<_> = sides
            .map(|(a, b)| ([a.min(b), a.max(b)], a.cmp(&b) as i8))
            .collect();
        sides.sort_unstable();
        let mut loose = Vec::new();
        for uses in sides.chunk_by(|a, b| a.0 == b.0) {
            let [low, high] = uses[0].0.map(|index| welded.points[index as usize]);
            let excess: i64 = uses.iter().map(|side| i64::from(side.1)).sum();
            let [start, end] = if excess < 0 { [low, high] } else { [high, low] };
            loose.extend((0..excess.abs().min(2)).map(|_| Edge::straight(start, end)));
        }
        let sewing = Sewing::new(&[&loose], tolerance)?;
        let edges = sewing.rim.len();
        ensure(edges == 0, ErrorKind::OpenShell { edges })?;
        let agreed = !sewing.joints.iter().any(|joint| joint.parallel);
        require(agreed, "its triangles do not all turn the same way")?;
        Ok(sewing.cracks)
    }
}
