//! Curves in space, parameterised as in ISO 10303-42.

mod bounds;
mod build;
mod evaluate;
mod measure;
mod search;
mod trim;

use std::sync::Arc;

pub(crate) use measure::Chord;
pub use trim::Trim;

use crate::error::{Blame, ensure};
use crate::spline::SplineCurve;
use crate::{ErrorKind, Point, Result, Surface, Transform, Uv, Vector};

/// A curve in space. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Curve {
    data: Arc<Data>,
    pub(crate) label: Option<u64>,
}

#[derive(Debug)]
struct Data {
    shape: Shape,
    /// Infinite for a curve without ends.
    range: [f64; 2],
    /// The ends meet, and the parameter may run past them into the next turn.
    closed: bool,
    nesting: Nesting,
}

#[derive(Debug)]
enum Shape {
    Line(Point, Vector),
    /// `centre + f(t) x + g(t) y`, where the kind gives `f` and `g`.
    Conic {
        kind: Conic,
        centre: Point,
        x: Vector,
        y: Vector,
    },
    Spline(SplineCurve),
    /// `basis(start + sign t)`.
    Part {
        basis: Curve,
        start: f64,
        sign: f64,
    },
    /// Bounded curves, each with the parameter at which it begins.
    Composite(Vec<(f64, Curve)>),
    Offset {
        basis: Curve,
        distance: f64,
        reference: Vector,
    },
    /// `surface(origin + scale * path(t))`, coordinate by coordinate.
    OnSurface {
        surface: Surface,
        path: Curve,
        origin: Uv,
        scale: Uv,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Conic {
    Circle,
    Ellipse,
    Parabola,
    Hyperbola,
}

/// What a definition costs to evaluate and to walk, so that one which uses its parts over and over
/// can be refused.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nesting {
    depth: u32,
    leaves: u64,
    /// Evaluations of a leaf for one of the whole.
    effort: u64,
}

impl Nesting {
    pub(crate) const LEAF: Self = Self {
        depth: 0,
        leaves: 1,
        effort: 1,
    };

    /// Of something that evaluates one of `parts` at a time, `evaluations` times.
    pub(crate) fn over(parts: impl IntoIterator<Item = Self>, evaluations: u64) -> Result<Self> {
        let mut whole = Self::LEAF;
        for part in parts {
            whole.depth = whole.depth.max(part.depth + 1);
            whole.leaves = whole.leaves.saturating_add(part.leaves);
            whole.effort = whole.effort.max(part.effort * evaluations);
        }
        let modest = whole.depth <= 64 && whole.leaves <= 1 << 20 && whole.effort <= 128;
        let fault = ErrorKind::Unsupported("its definition is nested too deeply");
        ensure(modest, fault).map(|()| whole)
    }
}

impl Curve {
    /// The same curve, named by `label` in errors.
    #[must_use]
    pub fn labelled(mut self, label: u64) -> Self {
        self.label = Some(label);
        self
    }

    /// Whether the curve has ends or is closed.
    pub fn is_bounded(&self) -> bool {
        self.data.range[1].is_finite()
    }

    /// The start and the end.
    pub fn ends(&self) -> Result<[Point; 2]> {
        Ok(self.limits()?.map(|t| self.point(t)))
    }

    /// The factor that turns a parameter into this curve's, if angles were in units of
    /// `angle_unit` radians.
    pub fn parameter_scale(&self, angle_unit: f64) -> f64 {
        match &self.data.shape {
            Shape::Conic {
                kind: Conic::Circle | Conic::Ellipse,
                ..
            } => angle_unit,
            Shape::Part { basis, .. } | Shape::Offset { basis, .. } => {
                basis.parameter_scale(angle_unit)
            }
            _ => 1.0,
        }
    }

    /// The moved curve. Each point keeps its parameter.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        if *transform == Transform::identity() {
            return self.clone();
        }
        let shape = self.data.shape.transformed(transform);
        Self {
            data: Arc::new(Data {
                shape,
                ..*self.data
            }),
            label: self.label,
        }
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        self.data.range
    }

    /// The range of a bounded curve.
    pub(crate) fn limits(&self) -> Result<[f64; 2]> {
        ensure(self.is_bounded(), ErrorKind::Unbounded).blame(self.label)?;
        Ok(self.data.range)
    }

    pub(crate) fn period(&self) -> Option<f64> {
        let [min, max] = self.data.range;
        self.data.closed.then_some(max - min)
    }

    pub(crate) fn nesting(&self) -> Nesting {
        self.data.nesting
    }

    /// The segments of a composite curve, and of those among them; else the curve itself.
    pub(crate) fn segments(&self) -> Vec<Self> {
        match &self.data.shape {
            Shape::Composite(parts) => parts.iter().flat_map(|part| part.1.segments()).collect(),
            Shape::Part { basis, start, sign }
                if *sign < 0.0
                    && basis.range() == [0.0, *start]
                    && self.range() == basis.range() =>
            {
                basis.segments().iter().rev().map(Self::reversed).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// Whether the curve is one line at constant speed.
    pub(crate) fn is_straight(&self) -> bool {
        match &self.data.shape {
            Shape::Line(..) => true,
            Shape::Part { basis, .. } => basis.is_straight(),
            _ => false,
        }
    }
}

impl Shape {
    fn transformed(&self, transform: &Transform) -> Self {
        match self {
            Self::Line(point, step) => Self::Line(transform.point(point), transform.vector(step)),
            Self::Conic { kind, centre, x, y } => Self::Conic {
                kind: *kind,
                centre: transform.point(centre),
                x: transform.vector(x),
                y: transform.vector(y),
            },
            Self::Spline(spline) => Self::Spline(spline.transformed(transform)),
            Self::Part { basis, start, sign } => Self::Part {
                basis: basis.transformed(transform),
                start: *start,
                sign: *sign,
            },
            Self::Composite(segments) => Self::Composite(
                (segments.iter())
                    .map(|(start, curve)| (*start, curve.transformed(transform)))
                    .collect(),
            ),
            Self::Offset {
                basis,
                distance,
                reference,
            } => Self::Offset {
                basis: basis.transformed(transform),
                distance: distance * transform.scale() * crate::sign(!transform.is_mirror()),
                reference: transform.direction(reference),
            },
            Self::OnSurface {
                surface,
                path,
                origin,
                scale,
            } => Self::OnSurface {
                surface: surface.transformed(transform),
                path: path.clone(),
                origin: *origin,
                scale: *scale,
            },
        }
    }
}
