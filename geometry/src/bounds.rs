//! Boxes along the axes.

use crate::{Point, Vector};

/// The smallest box along the axes that holds something. The default holds nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

impl Bounds {
    /// The box of nothing.
    pub fn empty() -> Self {
        Self {
            min: Vector::repeat(f64::INFINITY).into(),
            max: Vector::repeat(f64::NEG_INFINITY).into(),
        }
    }

    /// The box of some points.
    pub fn of_points(points: impl IntoIterator<Item = Point>) -> Self {
        let mut bounds = Self::empty();
        points.into_iter().for_each(|point| bounds.include(&point));
        bounds
    }

    /// The box of both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: self.min.inf(&other.min),
            max: self.max.sup(&other.max),
        }
    }

    /// The lowest and the highest corner, unless the box is empty.
    pub fn corners(&self) -> Option<[Point; 2]> {
        (self.min.x <= self.max.x).then_some([self.min, self.max])
    }

    /// The distance between the corners; zero for the empty box.
    pub fn diagonal(&self) -> f64 {
        self.corners().map_or(0.0, |[min, max]| (max - min).norm())
    }

    pub(crate) fn include(&mut self, point: &Point) {
        self.min = self.min.inf(point);
        self.max = self.max.sup(point);
    }

    pub(crate) fn centre(&self) -> Point {
        self.corners()
            .map_or_else(Point::origin, |[min, max]| nalgebra::center(&min, &max))
    }

    pub(crate) fn widened(&self, margin: f64) -> Self {
        Self {
            min: self.min - Vector::repeat(margin),
            max: self.max + Vector::repeat(margin),
        }
    }

    /// How far `other` sticks out along an axis, beyond rounding.
    pub(crate) fn excess(&self, other: &Self, axis: usize) -> f64 {
        let rounding = 1e-13 * (other.min[axis].abs() + other.max[axis].abs());
        (self.min[axis] - other.min[axis]).max(other.max[axis] - self.max[axis]) - rounding
    }

    pub(crate) fn holds(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.excess(other, axis) <= 0.0)
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    pub(crate) fn distance_to(&self, point: &Point) -> f64 {
        let outside = (self.min - point).sup(&(point - self.max));
        outside.sup(&Vector::zeros()).norm()
    }

    /// The greatest dot product of `direction` with a point of the box.
    pub(crate) fn reach_along(&self, direction: &Vector) -> f64 {
        let [low, high] = [self.min, self.max].map(|corner| corner.coords.component_mul(direction));
        low.sup(&high).sum()
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::empty()
    }
}
