//! One boundary of a face, traced on its surface.

use super::{Fit, Path, Tracer};
use crate::error::ensure;
use crate::surface::Patch;
use crate::{Curve, Edge, ErrorKind, Point, Result, Surface, Uv, Vector};

/// A loop may miss its surface, or itself, by this part of its length or by this many millimetres.
/// Smaller faults go into the error estimate.
const GROSS_PART: f64 = 0.01;
const GROSS_DISTANCE: f64 = 0.1;

#[derive(Debug, Default)]
pub(crate) struct Ring {
    /// In the order and direction of the path. Edge number `i` has the marks from `i` to `i + 1`.
    pub(crate) edges: Vec<Edge>,
    pub(crate) path: Path,
    pub(crate) fit: Fit,
    pub(crate) ribbon: Vec<(Point, Vector)>,
    pub(crate) role: Role,
}

/// What a face says of one of its boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Role {
    #[default]
    Unknown,
    /// It is the outer one, which on a sphere means little.
    Outer,
    /// The face is inside it in the parameters, whichever way it runs.
    Enclosing,
}

impl Ring {
    pub(crate) fn trace(surface: &Surface, edges: Vec<Edge>) -> Result<Self> {
        let mut tracer = Tracer::new(surface);
        tracer.path.strokes.reserve(2 * edges.len() + 2);
        for (index, edge) in edges.iter().enumerate() {
            let (curve, parameters) = edge.course()?;
            tracer.follow(curve, parameters, [index as f64, index as f64 + 1.0])?;
        }
        tracer.close();
        let Fit {
            gap, jump, length, ..
        } = tracer.fit;
        let gross = GROSS_DISTANCE.max(GROSS_PART * length);
        ensure(gap <= gross, ErrorKind::OffSurface { gap })?;
        ensure(jump <= gross, ErrorKind::OpenContour { gap: jump })?;
        Ok(Self {
            edges,
            path: tracer.path,
            fit: tracer.fit,
            ribbon: tracer.ribbon,
            role: Role::Unknown,
        })
    }

    /// The rim of a bounded surface, anticlockwise. Seams are left out, and poles have no edge.
    pub(crate) fn rim_of(surface: &Surface) -> Result<Vec<Self>> {
        let [low, high] = surface.extent()?;
        let (right, left) = (Uv::new(high.x, low.y), Uv::new(low.x, high.y));
        let patch = surface.patch();
        let round = [0, 1].map(|axis| {
            let range = &patch.ranges[axis];
            range.periodic && high[axis] - low[axis] > range.width() * (1.0 - 1e-9)
        });
        let chains: &[&[Uv]] = match round {
            [true, true] => &[],
            [true, false] => &[&[low, right], &[high, left]],
            [false, true] => &[&[right, high], &[left, low]],
            [false, false] => &[&[low, right, high, left, low]],
        };
        let mut rings = Vec::new();
        for corners in chains {
            let mut ring = Self {
                path: Path::through(corners),
                ..Self::default()
            };
            for (stroke, ends) in ring.path.strokes.iter_mut().zip(corners.windows(2)) {
                let before = ring.edges.len() as f64;
                if !is_along_pole(patch, ends[0], ends[1]) {
                    ring.edges
                        .push(Edge::along(Curve::across(surface, ends[0], ends[1])?));
                }
                stroke.marks = [before, ring.edges.len() as f64];
            }
            rings.extend((!ring.edges.is_empty()).then_some(ring));
        }
        Ok(rings)
    }

    pub(crate) fn reverse(&mut self) {
        self.edges.reverse();
        self.edges.iter_mut().for_each(Edge::reverse);
        self.path.reverse();
        let count = self.edges.len() as f64;
        for stroke in &mut self.path.strokes {
            stroke.marks = stroke.marks.map(|mark| count - mark);
        }
        self.ribbon.iter_mut().for_each(|(_, area)| area.neg_mut());
    }
}

fn is_along_pole(patch: &Patch, from: Uv, to: Uv) -> bool {
    (0..2).any(|axis| from[axis] == to[axis] && patch.ranges[axis].is_pole(from[axis]))
}
