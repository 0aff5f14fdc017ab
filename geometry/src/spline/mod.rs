//! B-splines, polynomial and rational. Evaluation does not allocate.

mod knots;
mod surface;

use nalgebra::Vector4;

use knots::KnotVector;
pub use knots::Knots;
pub(crate) use knots::MAX_ORDER;
pub(crate) use surface::SplineSurface;

use crate::error::{require, require_finite, require_positive};
use crate::{Point, Result, Transform, Vector};

/// A control point times its weight, and the weight.
type Weighted = Vector4<f64>;

/// Calls a method with the smallest of three buffer sizes that holds a degree.
macro_rules! sized {
    ($degree:expr, $spline:ident.$method:ident($($argument:expr),*)) => {
        match $degree {
            ..4 => $spline.$method::<4>($($argument),*),
            4..8 => $spline.$method::<8>($($argument),*),
            _ => $spline.$method::<{ $crate::spline::MAX_ORDER }>($($argument),*),
        }
    };
}
pub(crate) use sized;

fn weighted(points: &[Point], weights: Option<&[f64]>) -> Result<Vec<Weighted>> {
    let matching = weights.is_none_or(|weights| weights.len() == points.len());
    require(matching, "weights and control points differ in number")?;
    let mut all = Vec::with_capacity(points.len());
    for (index, point) in points.iter().enumerate() {
        let weight = weights.map_or(1.0, |weights| weights[index]);
        require_positive(weight, "a weight is not positive")?;
        let point = point.to_homogeneous() * weight;
        require_finite(&point)?;
        all.push(point);
    }
    Ok(all)
}

/// The point, and what turns a derivative of the weighted point into one of the point.
#[inline(always)]
fn divide(value: Weighted) -> (Point, impl Fn(Weighted) -> Vector) {
    let inverse = value.w.recip();
    let point = Vector::new(value.x, value.y, value.z) * inverse;
    let quotient =
        move |rate: Weighted| (Vector::new(rate.x, rate.y, rate.z) - point * rate.w) * inverse;
    (point.into(), quotient)
}

#[derive(Clone, Debug)]
pub(crate) struct SplineCurve {
    pub(crate) knots: KnotVector,
    points: Vec<Weighted>,
}

impl SplineCurve {
    pub(crate) fn new(
        degree: usize,
        points: &[Point],
        weights: Option<&[f64]>,
        knots: &Knots,
    ) -> Result<Self> {
        Ok(Self {
            knots: KnotVector::new(degree, points.len(), knots)?,
            points: weighted(points, weights)?,
        })
    }

    /// The point and derivative at `t` of the polynomial piece that holds `within`.
    pub(crate) fn at(&self, t: f64, within: f64) -> (Point, Vector) {
        sized!(self.knots.degree, self.evaluate(t, within))
    }

    fn evaluate<const N: usize>(&self, t: f64, within: f64) -> (Point, Vector) {
        let first = self.knots.first_point(within);
        let points = &self.points[first..=first + self.knots.degree];
        let basis = self.knots.basis::<N>(first, t);
        let (mut value, mut rate) = (Weighted::zeros(), Weighted::zeros());
        for (index, point) in points.iter().enumerate() {
            value += point * basis.values[index];
            rate += point * basis.slopes[index];
        }
        let (point, quotient) = divide(value);
        (point, quotient(rate))
    }

    pub(crate) fn control_points(&self) -> impl Iterator<Item = Point> {
        self.points.iter().map(|weighted| divide(*weighted).0)
    }

    pub(crate) fn transformed(&self, transform: &Transform) -> Self {
        let moved = |weighted: &Weighted| {
            let (point, _) = divide(*weighted);
            transform.point(&point).to_homogeneous() * weighted.w
        };
        Self {
            knots: self.knots.clone(),
            points: self.points.iter().map(moved).collect(),
        }
    }
}
