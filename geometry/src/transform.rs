//! Coordinate systems, and the motions between them.

use nalgebra::Matrix3;

use crate::error::{require, require_finite, require_positive};
use crate::{ErrorKind, Point, Result, Vector};

/// A right-handed orthonormal coordinate system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    origin: Point,
    axes: Matrix3<f64>,
}

impl Frame {
    /// The frame whose z is `axis` and whose x is as near `reference` as can be.
    ///
    /// The defaults are those of ISO 10303-42: the world's z, and the world's x unless that is the
    /// axis.
    pub fn new(origin: Point, axis: Option<Vector>, reference: Option<Vector>) -> Result<Self> {
        require_finite(origin.iter())?;
        let z = unit(&axis.unwrap_or_else(Vector::z))?;
        let across = |hint: Vector| z.cross(&hint).try_normalize(1e-12);
        let y = match reference {
            Some(reference) => across(unit(&reference)?),
            None => across(Vector::x()).or_else(|| across(Vector::y())),
        };
        let y = y.ok_or(ErrorKind::Invalid(
            "the reference direction is parallel to the axis",
        ))?;
        let x = y.cross(&z).normalize();
        let axes = Matrix3::from_columns(&[x, z.cross(&x), z]);
        Ok(Self { origin, axes })
    }

    /// The frame in which coordinates are given.
    pub fn world() -> Self {
        Self {
            origin: Point::origin(),
            axes: Matrix3::identity(),
        }
    }

    /// The origin.
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// The first axis.
    pub fn x(&self) -> Vector {
        self.axes.column(0).into()
    }

    /// The second axis.
    pub fn y(&self) -> Vector {
        self.axes.column(1).into()
    }

    /// The third axis.
    pub fn z(&self) -> Vector {
        self.axes.column(2).into()
    }
}

pub(crate) fn unit(direction: &Vector) -> Result<Vector> {
    require_finite(direction)?;
    let largest = direction.amax();
    require(largest > 0.0, "a direction has no length")?;
    Ok((direction / largest).normalize())
}

/// A motion that keeps shapes: a rotation or reflection, a uniform scale and a shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    turn: Matrix3<f64>,
    scale: f64,
    shift: Vector,
}

impl Transform {
    /// The motion that moves nothing.
    pub fn identity() -> Self {
        Frame::world().into()
    }

    /// The motion that takes the world's origin and axes to those given, and scales by `scale`.
    ///
    /// The axes must be perpendicular. Left-handed ones make a reflection.
    pub fn new(origin: Point, axes: [Vector; 3], scale: f64) -> Result<Self> {
        require_positive(scale, "the scale is not positive")?;
        let frame = Frame::new(origin, Some(axes[2]), Some(axes[0]))?;
        let [x, y] = [unit(&axes[0])?, unit(&axes[1])?];
        let handedness = y.dot(&frame.y()).signum();
        let skew = (x - frame.x()).norm() + (y - frame.y() * handedness).norm();
        require(skew < 1e-4, "the axes are not perpendicular")?;
        Ok(Self {
            turn: Matrix3::from_columns(&[frame.x(), frame.y() * handedness, frame.z()]),
            scale,
            shift: origin.coords,
        })
    }

    /// The rigid motion that carries `from` onto `to`.
    pub fn between(from: &Frame, to: &Frame) -> Self {
        Self::from(*from).inverse().then(&Self::from(*to))
    }

    /// This motion followed by `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        Self {
            turn: next.turn * self.turn,
            scale: next.scale * self.scale,
            shift: next.vector(&self.shift) + next.shift,
        }
    }

    /// The motion that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let turn = self.turn.transpose();
        Self {
            turn,
            scale: self.scale.recip(),
            shift: -(turn * self.shift) / self.scale,
        }
    }

    /// Where a point goes.
    pub fn point(&self, point: &Point) -> Point {
        (self.vector(&point.coords) + self.shift).into()
    }

    /// What a displacement becomes: turned and scaled.
    pub fn vector(&self, vector: &Vector) -> Vector {
        self.direction(vector) * self.scale
    }

    /// The factor on lengths.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Whether right hands become left hands.
    pub fn is_mirror(&self) -> bool {
        self.turn.determinant() < 0.0
    }

    /// What a direction becomes: turned only.
    pub(crate) fn direction(&self, direction: &Vector) -> Vector {
        self.turn * direction
    }

    /// The point that goes to `point`.
    pub(crate) fn source_of(&self, point: &Point) -> Point {
        (self.turn.tr_mul(&(point.coords - self.shift)) / self.scale).into()
    }

    /// The direction that becomes the world's axis number `axis`.
    pub(crate) fn source_of_axis(&self, axis: usize) -> Vector {
        self.turn.row(axis).transpose()
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::identity()
    }
}

/// From the frame's coordinates to the world's.
impl From<Frame> for Transform {
    fn from(frame: Frame) -> Self {
        Self {
            turn: frame.axes,
            scale: 1.0,
            shift: frame.origin.coords,
        }
    }
}
