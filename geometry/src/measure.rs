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
    doubt: Doubt,
}

/// An amount that may be amiss, and where. Doubts add up like masses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Doubt {
    amount: f64,
    centre: Point,
    /// The root of the mean squared distance from the centre.
    radius: f64,
}

impl Doubt {
    fn join(self, other: Self) -> Self {
        let amount = self.amount + other.amount;
        if self.amount == 0.0 || other.amount == 0.0 {
            return if other.amount == 0.0 { self } else { other };
        }
        let (share, apart) = (other.amount / amount, other.centre - self.centre);
        let own = self.radius.powi(2) + share * apart.norm_squared();
        Self {
            amount,
            centre: self.centre + apart * share,
            radius: ((1.0 - share) * own + share * other.radius.powi(2)).sqrt(),
        }
    }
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
            doubt: Doubt::default(),
        }
    }

    /// Adds a doubt about an amount of `error`, at about `reach` from the centroid.
    pub(crate) fn doubting(self, error: f64, reach: f64) -> Self {
        self.doubting_near(&self.centroid().unwrap_or_default(), error, reach)
    }

    /// Adds a doubt about an amount of `error`, at about `reach` from `centre`.
    pub(crate) fn doubting_near(mut self, centre: &Point, error: f64, reach: f64) -> Self {
        self.doubt = self.doubt.join(Doubt {
            amount: error,
            centre: *centre,
            radius: reach,
        });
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
            doubt: Doubt {
                amount: self.doubt.amount * factor.abs(),
                ..self.doubt
            },
        }
    }

    pub(crate) fn unsigned(self) -> Self {
        self.times(1f64.copysign(self.amount))
    }

    /// Keeps overflow and NaN from reaching the caller.
    pub(crate) fn finite(self) -> Result<Self> {
        let total = self.amount + self.moment.sum() + self.error() + self.centroid_error();
        ensure(total.is_finite(), ErrorKind::NoConvergence).map(|()| self)
    }

    /// The count, length, area or volume.
    pub fn amount(&self) -> f64 {
        self.amount
    }

    /// How far the amount may be from the truth, through quadrature and gaps in the geometry.
    pub fn error(&self) -> f64 {
        self.doubt.amount
    }

    /// The centroid, unless the amount is zero.
    pub fn centroid(&self) -> Option<Point> {
        let centroid = self.moment / self.amount;
        centroid.sum().is_finite().then(|| centroid.into())
    }

    /// How far the centroid may be from the truth.
    pub fn centroid_error(&self) -> f64 {
        let Doubt {
            amount,
            centre,
            radius,
        } = self.doubt;
        let lever = |centroid: Point| (centroid - centre).norm().hypot(radius);
        self.centroid()
            .map_or(0.0, |centroid| amount / self.amount.abs() * lever(centroid))
    }

    /// The measure of the moved geometry.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let shift = transform.point(&Point::origin()).coords;
        let moved = Self {
            moment: transform.vector(&self.moment) + shift * self.amount,
            doubt: Doubt {
                centre: transform.point(&self.doubt.centre),
                radius: self.doubt.radius * transform.scale(),
                ..self.doubt
            },
            ..*self
        };
        moved.times(transform.scale().powi(self.dimension))
    }
}

impl Add for Measure {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            dimension: self.dimension.max(other.dimension),
            amount: self.amount + other.amount,
            moment: self.moment + other.moment,
            doubt: self.doubt.join(other.doubt),
        }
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
