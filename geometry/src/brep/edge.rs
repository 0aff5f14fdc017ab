//! The part of a curve between two vertices.

use std::sync::{Arc, OnceLock};

use crate::error::{Blame, require_finite};
use crate::{Curve, Point, Result, Transform};

/// A directed edge.
///
/// Clones and reversals are the same edge, which is how a shell knows that two faces meet there.
/// Edges that were built apart are matched by their geometry, which is slower.
#[derive(Clone, Debug)]
pub struct Edge {
    data: Arc<Data>,
    forward: bool,
    label: Option<u64>,
}

#[derive(Debug)]
struct Data {
    source: Source,
    vertices: [Point; 2],
    trimmed: OnceLock<Result<Curve>>,
}

#[derive(Debug)]
enum Source {
    /// The side of a polygon.
    Straight,
    Whole(Curve),
    Part {
        curve: Curve,
        same_sense: bool,
    },
    Moved(Edge, Box<Transform>),
}

/// Equal for the uses of one edge, whichever way they run.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) struct EdgeKey {
    address: usize,
    vertices: u128,
}

impl Edge {
    /// The part of `curve` from `start` to `end`. `same_sense` says whether it runs like the curve.
    ///
    /// The vertices are located on the curve when the edge is first used.
    pub fn new(curve: Curve, start: Point, end: Point, same_sense: bool) -> Self {
        Self::of(Source::Part { curve, same_sense }, [start, end])
    }

    pub(crate) fn straight(start: Point, end: Point) -> Self {
        // Both faces at a side then build the same edge, one of them reversed.
        let forward = <[f64; 3]>::from(start) <= end.into();
        let vertices = if forward { [start, end] } else { [end, start] };
        Self {
            forward,
            ..Self::of(Source::Straight, vertices)
        }
    }

    pub(crate) fn along(curve: Curve) -> Self {
        let vertices = curve.ends().unwrap_or_default();
        Self::of(Source::Whole(curve), vertices)
    }

    fn of(source: Source, vertices: [Point; 2]) -> Self {
        let data = Data {
            source,
            vertices,
            trimmed: OnceLock::new(),
        };
        Self {
            data: Arc::new(data),
            forward: true,
            label: None,
        }
    }

    /// The same edge, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// The same edge, run the other way.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.reverse();
        reversed
    }

    /// The moved edge.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let source = match &self.data.source {
            Source::Moved(edge, first) => Source::Moved(edge.clone(), first.then(transform).into()),
            _ => Source::Moved(self.clone(), Box::new(*transform)),
        };
        let vertices = self.data.vertices.map(|vertex| transform.point(&vertex));
        Self {
            forward: self.forward,
            label: self.label,
            ..Self::of(source, vertices)
        }
    }

    /// The edge as a bounded curve from its start to its end.
    pub fn curve(&self) -> Result<Curve> {
        let curve = self.undirected()?;
        Ok(if self.forward {
            curve.clone()
        } else {
            curve.reversed()
        })
    }

    pub(crate) fn reverse(&mut self) {
        self.forward = !self.forward;
    }

    pub(crate) fn is_forward(&self) -> bool {
        self.forward
    }

    /// The start and the end.
    pub(crate) fn vertices(&self) -> [Point; 2] {
        let [first, second] = self.data.vertices;
        if self.forward {
            [first, second]
        } else {
            [second, first]
        }
    }

    pub(crate) fn key(&self) -> EdgeKey {
        let original = match &self.data.source {
            Source::Whole(_) | Source::Part { .. } => {
                let address = Arc::as_ptr(&self.data).addr();
                return EdgeKey {
                    address,
                    vertices: 0,
                };
            }
            Source::Moved(edge, _) => &edge.data,
            Source::Straight => &self.data,
        };
        let address = match original.source {
            Source::Straight => 0,
            _ => Arc::as_ptr(original).addr(),
        };
        // A digest this wide does not collide in practice. Adding zero makes -0 into 0.
        let coordinates = self.data.vertices.iter().flat_map(|vertex| vertex.iter());
        let vertices = coordinates.fold(0u128, |digest, coordinate| {
            (digest.rotate_left(61) ^ u128::from((coordinate + 0.0).to_bits()))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835)
        });
        EdgeKey { address, vertices }
    }

    /// The bounded curve that all uses of the edge share.
    pub(crate) fn undirected(&self) -> Result<&Curve> {
        let Data {
            source,
            vertices: [start, end],
            trimmed,
        } = &*self.data;
        let trimmed = trimmed.get_or_init(|| match source {
            Source::Straight => {
                require_finite(start.iter().chain(end.iter()))?;
                Ok(Curve::segment(*start, *end))
            }
            Source::Whole(curve) => curve.limits().map(|_| curve.clone()),
            Source::Part { curve, same_sense } => curve.between(*start, *end, *same_sense),
            Source::Moved(edge, transform) => Ok(edge.undirected()?.transformed(transform)),
        });
        trimmed.as_ref().map_err(Clone::clone).blame(self.label)
    }

    /// That curve, and its parameters at the start and the end of this use.
    pub(crate) fn course(&self) -> Result<(&Curve, [f64; 2])> {
        let curve = self.undirected()?;
        let [min, max] = curve.range();
        Ok((curve, if self.forward { [min, max] } else { [max, min] }))
    }

    /// The point at a fraction of the way, and the direction there.
    pub(crate) fn at(&self, fraction: f64) -> Result<(Point, crate::Vector)> {
        let (curve, [from, to]) = self.course()?;
        let t = crate::numeric::lerp(from, to, fraction);
        let (point, tangent) = curve.at(t, t);
        Ok((point, tangent * (to - from)))
    }

    /// The fraction of the way at which the edge is nearest to `target`, and that point.
    pub(crate) fn locate(&self, target: &Point) -> Result<(f64, Point)> {
        let (curve, [from, to]) = self.course()?;
        let t = curve.nearest_parameter(target);
        let fraction = crate::numeric::clamp((t - from) / (to - from), 0.0, 1.0);
        Ok((fraction, curve.point(t)))
    }
}
