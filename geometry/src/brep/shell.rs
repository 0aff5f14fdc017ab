//! A set of faces.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::nearest::edge_tree;
use crate::error::Blame;
use crate::numeric::tree::BoxTree;
use crate::{Bounds, Edge, Face, Measure, Result, Transform};

/// Fewer faces than this are not worth waking a thread for.
const PARALLEL_FACES: usize = 24;

/// Faces that belong together, open or closed. Cloning shares them.
#[derive(Clone, Debug)]
pub struct Shell {
    data: Arc<Data>,
    pub(crate) label: Option<u64>,
}

#[derive(Debug)]
struct Data {
    faces: Vec<Face>,
    face_tree: OnceLock<Result<BoxTree>>,
    edge_tree: OnceLock<Result<(Vec<Edge>, BoxTree)>>,
}

impl Shell {
    /// The shell of these faces.
    pub fn new(faces: Vec<Face>) -> Self {
        let data = Data {
            faces,
            face_tree: OnceLock::new(),
            edge_tree: OnceLock::new(),
        };
        Self {
            data: Arc::new(data),
            label: None,
        }
    }

    /// The same shell, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// Its faces.
    pub fn faces(&self) -> &[Face] {
        &self.data.faces
    }

    /// The same shell with the opposite normals.
    #[must_use]
    pub fn reversed(&self) -> Self {
        self.map(Face::reversed)
    }

    /// The moved shell.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        self.map(|face| face.transformed(transform))
    }

    fn map(&self, change: impl Fn(&Face) -> Face) -> Self {
        Self {
            label: self.label,
            ..Self::new(self.faces().iter().map(change).collect())
        }
    }

    /// The area and its centroid.
    pub fn area(&self) -> Result<Measure> {
        Ok(self.for_each_face(Face::area)?.into_iter().sum())
    }

    /// The exact box of the moved shell.
    pub fn bounds(&self, transform: &Transform) -> Result<Bounds> {
        let mut bounds = Bounds::empty();
        // Straight edges are cheap, and the box they make spares most of the others.
        let curves = self
            .distinct_edges()
            .map(Edge::undirected)
            .collect::<Result<Vec<_>>>()?;
        for straight in [true, false] {
            for curve in curves
                .iter()
                .filter(|curve| curve.is_straight() == straight)
            {
                curve.widen(&mut bounds, transform)?;
            }
        }
        for face in self.faces() {
            face.widen(&mut bounds, transform).blame(self.label)?;
        }
        Ok(bounds)
    }

    /// A cheap stand-in for the diagonal of its box. It is never larger.
    pub fn size(&self) -> Result<f64> {
        Ok(self.rough_bounds(8)?.diagonal())
    }

    /// The box of `steps + 1` points of each edge, and of the faces that have no edges to speak of.
    pub(crate) fn rough_bounds(&self, steps: usize) -> Result<Bounds> {
        let mut bounds = Bounds::empty();
        for edge in self.distinct_edges() {
            bounds = bounds.union(&Bounds::of_points(edge.undirected()?.samples(steps)));
        }
        for face in self.faces() {
            if face.has_rim() || (self.faces().len() < 4 && face.surface().patch().is_closed()) {
                face.widen(&mut bounds, &Transform::identity())?;
            }
        }
        Ok(bounds)
    }

    fn distinct_edges(&self) -> impl Iterator<Item = &Edge> {
        let mut seen = FxHashSet::default();
        let edges = self.faces().iter().flat_map(Face::edges);
        edges.filter(move |edge| seen.insert(edge.key()))
    }

    /// The results in the order of the faces, or the first fault in that order, on any number of
    /// threads.
    pub(super) fn for_each_face<T: Send>(
        &self,
        job: impl Fn(&Face) -> Result<T> + Send + Sync,
    ) -> Result<Vec<T>> {
        let results: Result<_> = match self.faces() {
            few if few.len() < PARALLEL_FACES => few.iter().map(job).collect(),
            many => (many.par_iter().map(job).collect::<Vec<_>>())
                .into_iter()
                .collect(),
        };
        results.blame(self.label)
    }

    pub(super) fn face_tree(&self) -> Result<&BoxTree> {
        let tree = self.data.face_tree.get_or_init(|| {
            let boxes = self
                .faces()
                .iter()
                .map(|face| face.bounds(&Transform::identity()));
            Ok(BoxTree::new(boxes.collect::<Result<Vec<_>>>()?))
        });
        tree.as_ref().map_err(Clone::clone).blame(self.label)
    }

    pub(super) fn edge_tree(&self) -> Result<&(Vec<Edge>, BoxTree)> {
        let tree = self.data.edge_tree.get_or_init(|| {
            let mut edges: Vec<Edge> = self.distinct_edges().cloned().collect();
            for face in self.faces().iter().filter(|face| face.has_rim()) {
                edges.extend(face.boundary(&face.outline()?.domain));
            }
            edge_tree(edges.iter()).map(|tree| (edges, tree))
        });
        tree.as_ref().map_err(Clone::clone).blame(self.label)
    }
}
