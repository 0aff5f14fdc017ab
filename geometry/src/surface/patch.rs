//! A surface in its own coordinates.

use std::sync::{Arc, OnceLock};

use super::cells::Cells;
use super::{Profile, Range};
use crate::curve::Nesting;
use crate::numeric::{lerp, spaced};
use crate::spline::SplineSurface;
use crate::{Bounds, Curve, Point, Uv, Vector};

/// Sides nearer to each other, or shorter, than this part of the surface count as joined, or as a
/// pole.
const COINCIDENT: f64 = 1e-4;

#[derive(Debug)]
pub(crate) struct Patch {
    pub(crate) form: Form,
    pub(crate) ranges: [Range; 2],
    pub(crate) nesting: Nesting,
    pub(super) cells: OnceLock<Box<Cells>>,
}

#[derive(Debug)]
pub(crate) enum Form {
    /// `(u, v, 0)`.
    Plane,
    /// A profile in v, turned by u about z.
    Turned(Profile),
    Spline(Box<SplineSurface>),
    /// A curve in v, turned by u about z.
    Revolution(Curve),
    /// `curve(u) + v step`.
    Extrusion(Curve, Vector),
    /// A patch moved by a distance along its `du × dv`.
    Offset(Arc<Patch>, f64),
}

/// A point of a surface, and the derivatives there.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    pub(crate) point: Point,
    pub(crate) du: Vector,
    pub(crate) dv: Vector,
}

impl Patch {
    pub(super) fn new(form: Form, nesting: Nesting) -> Self {
        let ranges = match &form {
            Form::Plane => [Range::ENDLESS, Range::ENDLESS],
            Form::Turned(profile) => [Range::TURN, profile.range()],
            Form::Spline(spline) => spline.knots.each_ref().map(|knots| {
                let [min, max] = knots.range();
                Range::of_pieces([min, max], knots.between(min, max))
            }),
            Form::Revolution(curve) => [Range::TURN, meridian_range(curve)],
            Form::Extrusion(curve, _) => [Range::of_curve(curve), Range::ENDLESS],
            Form::Offset(basis, _) => basis.ranges.clone(),
        };
        let mut patch = Self {
            form,
            ranges,
            nesting,
            cells: OnceLock::new(),
        };
        if matches!(patch.form, Form::Spline(_)) {
            patch.find_seams_and_poles();
        }
        patch
    }

    /// A B-spline's own flags are not reliable, so its sides are compared.
    fn find_seams_and_poles(&mut self) {
        const STATIONS: [f64; 4] = [0.0, 0.31, 0.68, 1.0];
        let [u, v] = &self.ranges;
        let at = |a, b| self.jet(Uv::new(lerp(u.min, u.max, a), lerp(v.min, v.max, b)));
        let rows = STATIONS.map(|a| STATIONS.map(|b| at(a, b).point));
        let columns = [0, 1, 2, 3].map(|b| rows.map(|row| row[b]));
        let size = |line: &[Point; 4]| Bounds::of_points(*line).diagonal();
        let longest = |lines: &[[Point; 4]; 4]| lines.iter().map(size).fold(0.0, f64::max);
        for (range, (lines, across)) in
            (self.ranges.iter_mut()).zip([(rows, columns), (columns, rows)])
        {
            let mut sides = lines[0].iter().zip(&lines[3]);
            let tolerance = COINCIDENT * longest(&across).min(10.0 * longest(&lines));
            range.periodic = sides.all(|(a, b)| (a - b).norm() < tolerance);
            let tolerance = COINCIDENT * longest(&lines);
            let ends = [(range.min, &lines[0]), (range.max, &lines[3])];
            range.poles = (ends.iter())
                .filter_map(|(value, line)| (size(line) < tolerance).then_some(*value))
                .collect();
        }
    }

    #[inline]
    pub(crate) fn jet(&self, uv: Uv) -> Jet {
        match &self.form {
            Form::Plane => Jet {
                point: Point::new(uv.x, uv.y, 0.0),
                du: Vector::x(),
                dv: Vector::y(),
            },
            Form::Turned(profile) => turned(profile.in_xz(uv.y), uv.x.sin_cos()),
            Form::Spline(spline) => {
                spline.jet(self.ranges[0].reduce(uv.x), self.ranges[1].reduce(uv.y))
            }
            Form::Revolution(curve) => turned(curve.at(uv.y, uv.y), uv.x.sin_cos()),
            Form::Extrusion(curve, step) => {
                let (point, du) = curve.at(uv.x, uv.x);
                Jet {
                    point: point + step * uv.y,
                    du,
                    dv: *step,
                }
            }
            Form::Offset(basis, distance) => basis.offset_jet(uv, *distance),
        }
    }

    /// The unit vector of `du × dv`; at a pole, that of a point beside it.
    pub(crate) fn normal(&self, uv: Uv) -> Option<Vector> {
        self.normal_from(&self.jet(uv), uv)
    }

    fn normal_from(&self, jet: &Jet, uv: Uv) -> Option<Vector> {
        let regular = |jet: &Jet| {
            let least = 1e-11 * (jet.du.norm_squared() + jet.dv.norm_squared());
            jet.du.cross(&jet.dv).try_normalize(least)
        };
        regular(jet).or_else(|| {
            let inward = |axis: usize| {
                let range = &self.ranges[axis];
                let step = 1e-7 * range.width().min(1e3);
                uv[axis]
                    + if uv[axis] + step > range.max {
                        -step
                    } else {
                        step
                    }
            };
            let jet = self.jet(Uv::new(inward(0), inward(1)));
            jet.du.cross(&jet.dv).try_normalize(0.0)
        })
    }

    /// A small step in a parameter, for differences.
    pub(super) fn step(&self, axis: usize) -> f64 {
        let range = &self.ranges[axis];
        match range.knots.len() {
            0 => 1e-5,
            pieces => 1e-5 * range.width() / pieces as f64,
        }
    }

    /// The normal is differentiated numerically, which spares every surface its second derivatives
    /// and is good to ten digits.
    fn offset_jet(&self, uv: Uv, distance: f64) -> Jet {
        let or_nan = |normal: Option<Vector>| normal.unwrap_or(Vector::repeat(f64::NAN));
        let rate = |axis: usize| {
            let [before, after] = [-1.0, 1.0].map(|side| {
                let mut near = uv;
                near[axis] = self.ranges[axis].confine(uv[axis] + side * self.step(axis));
                near
            });
            let change = or_nan(self.normal(after)) - or_nan(self.normal(before));
            change * (distance / (after[axis] - before[axis]))
        };
        let jet = self.jet(uv);
        Jet {
            point: jet.point + or_nan(self.normal_from(&jet, uv)) * distance,
            du: jet.du + rate(0),
            dv: jet.dv + rate(1),
        }
    }

    pub(super) fn parameter_scale(&self, length: f64, angle: f64) -> [f64; 2] {
        match &self.form {
            Form::Plane => [length, length],
            Form::Turned(Profile::Line { .. }) => [angle, length],
            Form::Turned(Profile::Circle { .. }) => [angle, angle],
            Form::Spline(_) => [1.0, 1.0],
            Form::Revolution(curve) => [angle, curve.parameter_scale(angle)],
            Form::Extrusion(curve, _) => [curve.parameter_scale(angle), 1.0],
            Form::Offset(basis, _) => basis.parameter_scale(length, angle),
        }
    }

    /// Whether the patch has no rim.
    pub(crate) fn is_closed(&self) -> bool {
        let shut = |range: &Range| match range.periodic {
            true => range.poles.is_empty(),
            false => range.is_pole(range.min) && range.is_pole(range.max),
        };
        let [u, v] = &self.ranges;
        (u.periodic || v.periodic) && u.width() * v.width() < f64::INFINITY && shut(u) && shut(v)
    }

    /// The whole turns in a difference of parameters.
    #[inline]
    pub(crate) fn turns_in(&self, difference: Uv) -> Uv {
        let [u, v] = &self.ranges;
        Uv::new(u.turns_in(difference.x), v.turns_in(difference.y))
    }

    #[inline]
    pub(crate) fn confine(&self, uv: Uv) -> Uv {
        Uv::new(self.ranges[0].confine(uv.x), self.ranges[1].confine(uv.y))
    }
}

#[inline]
pub(super) fn turned((point, tangent): (Point, Vector), (sin, cos): (f64, f64)) -> Jet {
    let turn = |v: Vector| Vector::new(cos * v.x - sin * v.y, sin * v.x + cos * v.y, v.z);
    let point = turn(point.coords);
    Jet {
        point: point.into(),
        du: Vector::new(-point.y, point.x, 0.0),
        dv: turn(tangent),
    }
}

/// The range of a curve that is turned about z, with a pole wherever it meets the axis.
fn meridian_range(curve: &Curve) -> Range {
    let mut range = Range::of_curve(curve);
    let [from, to] = curve.limits().unwrap_or([-1.0, 1.0]);
    let radii = spaced(from, to, 8).map(|v| curve.point(v).coords.xy().norm());
    let tolerance = 0.01 * COINCIDENT * radii.fold(0.0, f64::max);
    let flat = |vector: Vector| Vector::new(vector.x, vector.y, 0.0);
    let from_axis = |point: Point, tangent| (flat(point.coords), flat(tangent));
    curve.minima(from_axis, curve.range(), &[], |v, radius| {
        range.poles.extend((radius <= tolerance).then_some(v));
        tolerance
    });
    range
}
