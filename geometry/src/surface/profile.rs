//! The meridians of the elementary surfaces of revolution.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Range;
use crate::numeric::clamp;
use crate::{Point, Vector};

/// Radius and height as functions of v. The radius is negative beyond the axis.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Profile {
    /// Of a cylinder or cone: `(radius + slope v, v)`.
    Line { radius: f64, slope: f64 },
    /// Of a sphere or torus: `(major + minor cos v, minor sin v)`.
    Circle { major: f64, minor: f64, part: Part },
}

/// Which part of a circle is turned, if it crosses the axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Whole,
    /// On the side of its centre: an apple, or a sphere.
    Outer,
    /// Beyond the axis: a lemon.
    Inner,
}

/// A point of a meridian and its derivative.
pub(crate) struct Meridian {
    pub(crate) radius: f64,
    pub(crate) height: f64,
    pub(crate) radius_rate: f64,
    pub(crate) height_rate: f64,
}

impl Profile {
    #[inline]
    pub(crate) fn at(&self, v: f64) -> Meridian {
        match *self {
            Self::Line { radius, slope } => Meridian {
                radius: radius + slope * v,
                height: v,
                radius_rate: slope,
                height_rate: 1.0,
            },
            Self::Circle { major, minor, .. } => {
                let (sin, cos) = v.sin_cos();
                Meridian {
                    radius: major + minor * cos,
                    height: minor * sin,
                    radius_rate: -minor * sin,
                    height_rate: minor * cos,
                }
            }
        }
    }

    /// The point and the derivative, where u is zero.
    #[inline]
    pub(super) fn in_xz(&self, v: f64) -> (Point, Vector) {
        let meridian = self.at(v);
        (
            Point::new(meridian.radius, 0.0, meridian.height),
            Vector::new(meridian.radius_rate, 0.0, meridian.height_rate),
        )
    }

    pub(super) fn range(&self) -> Range {
        let from_pole_to_pole = |min, max| Range {
            poles: vec![min, max],
            ..Range::between(min, max)
        };
        match *self {
            Self::Line { slope: 0.0, .. } => Range::ENDLESS,
            Self::Line { radius, slope } => Range {
                poles: vec![-radius / slope],
                ..Range::ENDLESS
            },
            Self::Circle { major, minor, part } => {
                let on_axis = || FRAC_PI_2 + clamp(major / minor, 0.0, 1.0).asin();
                match part {
                    Part::Whole => Range::TURN,
                    Part::Outer => from_pole_to_pole(-on_axis(), on_axis()),
                    Part::Inner => from_pole_to_pole(on_axis(), TAU - on_axis()),
                }
            }
        }
    }

    /// The v nearest to a point at a distance from the axis, and whether it is beyond the axis.
    #[inline]
    pub(super) fn nearest(&self, distance: f64, height: f64, range: &Range) -> (f64, bool) {
        match *self {
            Self::Line { radius, slope } => {
                let beyond = radius + slope * height < 0.0;
                let across = if beyond { -distance } else { distance } - radius;
                ((height + slope * across) / (1.0 + slope * slope), beyond)
            }
            Self::Circle { major, part, .. } => match part {
                Part::Inner => (range.confine(PI - height.atan2(distance + major)), true),
                _ => (range.confine(height.atan2(distance - major)), false),
            },
        }
    }
}
