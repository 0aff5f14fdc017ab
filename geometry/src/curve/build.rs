//! The checked constructors.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::{Conic, Curve, Data, Nesting, Shape};
use crate::error::{require, require_finite, require_positive};
use crate::numeric::lerp;
use crate::spline::SplineCurve;
use crate::transform::unit;
use crate::{Frame, Knots, Point, Result, Surface, Uv, Vector};

const ENDLESS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Ends nearer to each other than this part of the curve's size count as meeting.
const CLOSURE: f64 = 1e-3;

impl Curve {
    pub(super) fn assemble(shape: Shape, range: [f64; 2], closed: bool, nesting: Nesting) -> Self {
        let data = Data {
            shape,
            range,
            closed,
            nesting,
        };
        Self {
            data: Arc::new(data),
            label: None,
        }
    }

    /// A curve that is closed if its ends are found to meet.
    fn probed(shape: Shape, range: [f64; 2], nesting: Nesting) -> Self {
        let at = |fraction: f64| {
            let t = lerp(range[0], range[1], fraction);
            shape.at(t, t).0
        };
        let closed = range[1].is_finite() && {
            let start = at(0.0);
            (at(1.0) - start).norm() < CLOSURE * (at(0.45) - start).norm()
        };
        Self::assemble(shape, range, closed, nesting)
    }

    fn conic(kind: Conic, frame: Frame, along_x: f64, along_y: f64) -> Self {
        let shape = Shape::Conic {
            kind,
            centre: frame.origin(),
            x: frame.x() * along_x,
            y: frame.y() * along_y,
        };
        let closed = matches!(kind, Conic::Circle | Conic::Ellipse);
        let range = if closed { [0.0, TAU] } else { ENDLESS };
        Self::assemble(shape, range, closed, Nesting::LEAF)
    }

    /// `point + t step`.
    pub fn line(point: Point, step: Vector) -> Result<Self> {
        require_finite(point.iter())?;
        require_positive(step.norm_squared(), "a direction has no length")?;
        let shape = Shape::Line(point, step);
        Ok(Self::assemble(shape, ENDLESS, false, Nesting::LEAF))
    }

    /// The straight way between two points, which may be the same, for `t` from 0 to 1.
    pub(crate) fn segment(from: Point, to: Point) -> Self {
        let shape = Shape::Line(from, to - from);
        Self::assemble(shape, [0.0, 1.0], false, Nesting::LEAF)
    }

    /// A circle about the frame's z, starting on its x.
    pub fn circle(frame: Frame, radius: f64) -> Result<Self> {
        require_positive(radius, "the radius is not positive")?;
        Ok(Self::conic(Conic::Circle, frame, radius, radius))
    }

    /// `(along_x cos t, along_y sin t)` in the frame.
    pub fn ellipse(frame: Frame, along_x: f64, along_y: f64) -> Result<Self> {
        require_positive(along_x, "a semi-axis is not positive")?;
        require_positive(along_y, "a semi-axis is not positive")?;
        Ok(Self::conic(Conic::Ellipse, frame, along_x, along_y))
    }

    /// `focal_distance (t², 2t)` in the frame.
    pub fn parabola(frame: Frame, focal_distance: f64) -> Result<Self> {
        require_positive(focal_distance.abs(), "the focal distance is zero")?;
        let (along_x, along_y) = (focal_distance, 2.0 * focal_distance);
        Ok(Self::conic(Conic::Parabola, frame, along_x, along_y))
    }

    /// `(along_x cosh t, along_y sinh t)` in the frame.
    pub fn hyperbola(frame: Frame, along_x: f64, along_y: f64) -> Result<Self> {
        require_positive(along_x, "a semi-axis is not positive")?;
        require_positive(along_y, "a semi-axis is not positive")?;
        Ok(Self::conic(Conic::Hyperbola, frame, along_x, along_y))
    }

    /// Straight segments through the points. The parameter counts the points from zero.
    pub fn polyline(points: Vec<Point>) -> Result<Self> {
        require(points.len() > 1, "it has fewer than two points")?;
        Self::b_spline(1, points, None, Knots::QuasiUniform)
    }

    /// A B-spline of degree 1 to 31, rational if it has weights.
    pub fn b_spline(
        degree: usize,
        points: Vec<Point>,
        weights: Option<Vec<f64>>,
        knots: Knots,
    ) -> Result<Self> {
        let spline = SplineCurve::new(degree, &points, weights.as_deref(), &knots)?;
        let range = spline.knots.range();
        Ok(Self::probed(Shape::Spline(spline), range, Nesting::LEAF))
    }

    /// Bounded curves one after another. The parameter runs from zero through the range of each.
    ///
    /// Gaps between them are not checked here; a [`Contour`](crate::Contour) does that.
    pub fn composite(segments: Vec<Self>) -> Result<Self> {
        require(!segments.is_empty(), "it has no segments")?;
        let nesting = Nesting::over(segments.iter().map(Self::nesting), 1)?;
        let mut end = 0.0;
        let mut placed = Vec::with_capacity(segments.len());
        for segment in segments {
            let [min, max] = segment.limits()?;
            placed.push((end, segment));
            end += max - min;
        }
        require_finite([&end])?;
        Ok(Self::probed(Shape::Composite(placed), [0.0, end], nesting))
    }

    /// `basis`, moved by `distance` along the unit vector of `reference × tangent`.
    pub fn offset(basis: Self, distance: f64, reference: Vector) -> Result<Self> {
        require_finite([&distance])?;
        let (range, nesting) = (basis.range(), Nesting::over([basis.nesting()], 3)?);
        let shape = Shape::Offset {
            basis,
            distance,
            reference: unit(&reference)?,
        };
        Ok(Self::probed(shape, range, nesting))
    }

    /// The image on `surface` of `path`, whose x and y times `scale` are the parameters u and v.
    pub fn on_surface(surface: Surface, path: Self, scale: [f64; 2]) -> Result<Self> {
        require_finite(&scale)?;
        let (origin, signs) = surface.chart();
        Self::charted(surface, path, origin, signs.component_mul(&Uv::from(scale)))
    }

    /// The image of a straight line in the parameters of the untrimmed surface.
    pub(crate) fn across(surface: &Surface, from: Uv, to: Uv) -> Result<Self> {
        let path = Self::segment(Point::origin(), Point::new(1.0, 1.0, 0.0));
        Self::charted(surface.clone(), path, from, to - from)
    }

    fn charted(surface: Surface, path: Self, origin: Uv, scale: Uv) -> Result<Self> {
        let nesting = Nesting::over([path.nesting(), surface.patch().nesting], 2)?;
        let range = path.range();
        let shape = Shape::OnSurface {
            surface,
            path,
            origin,
            scale,
        };
        Ok(Self::probed(shape, range, nesting))
    }
}
