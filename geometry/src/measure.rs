//! Lengths, areas and volumes that add up and move.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

use crate::error::ensure;
use crate::{ErrorKind, Point, Result, Transform, Vector};

/// A count, length, area or volume, with its centroid and an estimate of the error in each.
///
/// Measures of one dimension add up. The default is the measure of nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measure {
    dimension: i32,
    amount: f64,
    /// About the world's origin.
    moment: Vector,
    error: f64,
    /// The error of the first moment about the centroid.
    moment_error: f64,
}

impl Measure {
    /// One point. A sum of these is a count and a mean.
    pub fn of_point(point: Point) -> Self {
        Self::about(&point, 0, 1.0, Vector::zeros())
    }

    /// An exact measure, from its first moment about `origin`.
    pub(crate) fn about(origin: &Point, dimension: i32, amount: f64, moment: Vector) -> Self {
        Self {
            dimension,
            amount,
            moment: moment + origin.coords * amount,
            error: 0.0,
            moment_error: 0.0,
        }
    }

    /// Adds a doubt about an amount of `error`, no farther than `reach` from the centroid.
    pub(crate) fn doubting(mut self, error: f64, reach: f64) -> Self {
        self.error += error;
        self.moment_error += error * reach;
        self
    }

    /// The same with the opposite sign, to be added where something is taken away.
    pub(crate) fn negated(self) -> Self {
        self.times(-1.0)
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self {
            dimension: self.dimension,
            amount: self.amount * factor,
            moment: self.moment * factor,
            error: self.error * factor.abs(),
            moment_error: self.moment_error * factor.abs(),
        }
    }

    pub(crate) fn unsigned(self) -> Self {
        self.times(1f64.copysign(self.amount))
    }

    /// Keeps overflow and NaN from reaching the caller.
    pub(crate) fn finite(self) -> Result<Self> {
        let total = self.amount + self.moment.sum() + self.error + self.moment_error;
        ensure(total.is_finite(), ErrorKind::NoConvergence).map(|()| self)
    }

    /// The count, length, area or volume.
    pub fn amount(&self) -> f64 {
        self.amount
    }

    /// How far the amount may be from the truth, through quadrature and gaps in the geometry.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The centroid, unless the amount is zero.
    pub fn centroid(&self) -> Option<Point> {
        let centroid = self.moment / self.amount;
        centroid.sum().is_finite().then(|| centroid.into())
    }

    /// How far the centroid may be from the truth.
    pub fn centroid_error(&self) -> f64 {
        self.centroid()
            .map_or(0.0, |_| self.moment_error / self.amount.abs())
    }

    /// The measure of the moved geometry.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let shift = transform.point(&Point::origin()).coords;
        let moved = Self {
            moment: transform.vector(&self.moment) + shift * self.amount,
            moment_error: self.moment_error * transform.scale(),
            ..*self
        };
        moved.times(transform.scale().powi(self.dimension))
    }

    fn moment_error_about(&self, point: Option<Point>) -> f64 {
        let lever = self.centroid().zip(point);
        self.moment_error + self.error * lever.map_or(0.0, |(own, other)| (own - other).norm())
    }
}

impl Add for Measure {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let mut sum = Self {
            dimension: self.dimension.max(other.dimension),
            amount: self.amount + other.amount,
            moment: self.moment + other.moment,
            error: self.error + other.error,
            moment_error: 0.0,
        };
        let centroid = sum.centroid();
        sum.moment_error = self.moment_error_about(centroid) + other.moment_error_about(centroid);
        sum
    }
}

impl AddAssign for Measure {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Measure {
    fn sum<I: Iterator<Item = Self>>(measures: I) -> Self {
        measures.fold(Self::default(), Add::add)
    }
}
