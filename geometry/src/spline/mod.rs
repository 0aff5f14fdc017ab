//! B-splines, polynomial and rational. Evaluation does not allocate.

mod knots;

use nalgebra::Vector4;

pub use knots::Knots;
pub(crate) use knots::MAX_ORDER;
use knots::{Basis, KnotVector};

use crate::error::{require, require_finite, require_positive};
use crate::surface::Jet;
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

/// The point, and the derivative of the quotient for each derivative of its two parts.
#[inline]
fn divide<const N: usize>(value: Weighted, slopes: [Weighted; N]) -> (Point, [Vector; N]) {
    let inverse = value.w.recip();
    let point = Vector::new(value.x, value.y, value.z) * inverse;
    let quotient = |s: Weighted| (Vector::new(s.x, s.y, s.z) - point * s.w) * inverse;
    (point.into(), slopes.map(quotient))
}

/// The combination of `points` by the basis, and its derivative.
#[inline]
fn blend<const N: usize>(basis: &Basis<N>, points: &[Weighted]) -> [Weighted; 2] {
    let mut sums = [Weighted::zeros(); 2];
    for ((point, value), slope) in points.iter().zip(&basis.values).zip(&basis.slopes) {
        sums[0] += point * *value;
        sums[1] += point * *slope;
    }
    sums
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
        let [value, slope] = blend(&self.knots.basis::<N>(first, t), points);
        let (point, [tangent]) = divide(value, [slope]);
        (point, tangent)
    }

    pub(crate) fn transformed(&self, transform: &Transform) -> Self {
        let moved = |weighted: &Weighted| {
            let (point, []) = divide(*weighted, []);
            transform.point(&point).to_homogeneous() * weighted.w
        };
        Self {
            knots: self.knots.clone(),
            points: self.points.iter().map(moved).collect(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct SplineSurface {
    pub(crate) knots: [KnotVector; 2],
    /// Row after row; a row runs along v.
    points: Vec<Weighted>,
    row_length: usize,
}

/// One polynomial piece of a surface at a fixed v: a curve in u, and its derivative by v.
pub(crate) struct Section<'a, const N: usize> {
    knots: &'a KnotVector,
    first: usize,
    points: [Weighted; N],
    slopes: [Weighted; N],
}

impl SplineSurface {
    pub(crate) fn new(
        degrees: [usize; 2],
        rows: &[Vec<Point>],
        weights: Option<&[Vec<f64>]>,
        knots: &[Knots; 2],
    ) -> Result<Self> {
        let row_length = rows.first().map_or(0, Vec::len);
        let even = rows.iter().all(|row| row.len() == row_length)
            && (weights.into_iter().flatten()).all(|row| row.len() == row_length);
        require(even, "the rows of the control net differ in length")?;
        Ok(Self {
            knots: [
                KnotVector::new(degrees[0], rows.len(), &knots[0])?,
                KnotVector::new(degrees[1], row_length, &knots[1])?,
            ],
            points: weighted(&rows.concat(), weights.map(<[_]>::concat).as_deref())?,
            row_length,
        })
    }

    pub(crate) fn degree(&self) -> usize {
        self.knots[0].degree.max(self.knots[1].degree)
    }

    pub(crate) fn jet(&self, u: f64, v: f64) -> Jet {
        sized!(self.degree(), self.evaluate(u, v))
    }

    fn evaluate<const N: usize>(&self, u: f64, v: f64) -> Jet {
        self.section::<N>(u, v).jet(u)
    }

    /// The piece that holds `(u, v)`.
    #[inline]
    pub(crate) fn section<const N: usize>(&self, u: f64, v: f64) -> Section<'_, N> {
        let [along, across] = &self.knots;
        let mut section = Section {
            knots: along,
            first: along.first_point(u),
            points: [Weighted::zeros(); N],
            slopes: [Weighted::zeros(); N],
        };
        let column = across.first_point(v);
        let basis = across.basis::<N>(column, v);
        for row in 0..=along.degree {
            let start = (section.first + row) * self.row_length + column;
            [section.points[row], section.slopes[row]] =
                blend(&basis, &self.points[start..=start + across.degree]);
        }
        section
    }
}

impl<const N: usize> Section<'_, N> {
    #[inline]
    pub(crate) fn jet(&self, u: f64) -> Jet {
        let basis = self.knots.basis::<N>(self.first, u);
        let order = if N == 4 { N } else { self.knots.degree + 1 };
        let [value, by_u] = blend(&basis, &self.points[..order]);
        let [by_v, _] = blend(&basis, &self.slopes[..order]);
        let (point, [du, dv]) = divide(value, [by_u, by_v]);
        Jet { point, du, dv }
    }
}
