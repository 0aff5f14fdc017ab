//! From a point in space to the nearest point of a surface.

use std::f64::consts::PI;

use super::patch::turned;
use super::{Form, Jet, Patch};
use crate::{Point, Uv, Vector};

/// A point of a surface that is nearest, at least locally, to a target.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Projection {
    pub(crate) uv: Uv,
    pub(crate) jet: Jet,
    /// From the surface to the target.
    pub(crate) miss: Vector,
}

impl Patch {
    /// Whether projecting takes a formula rather than a search.
    pub(crate) fn is_elementary(&self) -> bool {
        matches!(self.form, Form::Plane | Form::Turned(_))
    }

    #[inline]
    fn projection_at(&self, uv: Uv, target: &Point) -> Projection {
        let jet = self.jet(uv);
        let miss = target - jet.point;
        Projection { uv, jet, miss }
    }

    /// The nearest point of the whole patch.
    pub(crate) fn project(&self, target: &Point) -> Projection {
        let uv = match &self.form {
            Form::Plane => target.coords.xy(),
            Form::Turned(profile) => {
                let distance = target.coords.xy().norm();
                let (v, beyond) = profile.nearest(distance, target.z, &self.ranges[1]);
                let uv = Uv::new(target.y.atan2(target.x) + if beyond { PI } else { 0.0 }, v);
                if distance > 0.0 {
                    let way = target.coords.xy() * (crate::sign(!beyond) / distance);
                    let jet = turned(profile.in_xz(v), (way.y, way.x));
                    let miss = target - jet.point;
                    return Projection { uv, jet, miss };
                }
                uv
            }
            Form::Revolution(curve) => {
                let distance = target.coords.xy().norm();
                let in_half_plane = |point: Point, tangent: Vector| {
                    let radius = point.coords.xy().norm();
                    let rate = point.coords.xy().dot(&tangent.xy()) / radius;
                    let rate = if radius > 0.0 { rate } else { 0.0 };
                    let miss = Vector::new(radius - distance, 0.0, point.z - target.z);
                    (miss, Vector::new(rate, 0.0, tangent.z))
                };
                let v = curve.least(in_half_plane, curve.range(), &self.ranges[1].poles);
                let point = curve.point(v);
                let uv = Uv::new(target.y.atan2(target.x) - point.y.atan2(point.x), v);
                return self.descend(&self.projection_at(uv, target), target);
            }
            Form::Extrusion(curve, step) => {
                let along = |vector: Vector| vector.dot(step) / step.norm_squared();
                let flat = |vector: Vector| vector - step * along(vector);
                let u = curve.least(
                    |p, tangent| (flat(p - target), flat(tangent)),
                    curve.range(),
                    &[],
                );
                Uv::new(u, along(target - curve.point(u)))
            }
            Form::Offset(basis, _) if self.cells().is_none() || basis.is_elementary() => {
                let start = self.projection_at(basis.project(target).uv, target);
                return self.descend(&start, target);
            }
            Form::Spline(_) | Form::Offset(..) => return self.search_cells(target),
        };
        self.projection_at(uv, target)
    }

    fn search_cells(&self, target: &Point) -> Projection {
        let mut best: Option<Projection> = None;
        if let Some(cells) = self.cells() {
            let on_surface = 1e-9 * cells.tree.bounds().diagonal();
            cells.tree.nearest(target, |cell| {
                let found = self.descend(&self.projection_at(cells.centres[cell], target), target);
                let nearer = |best: &Projection| best.miss.norm() <= found.miss.norm();
                let distance = best
                    .insert(best.filter(nearer).unwrap_or(found))
                    .miss
                    .norm();
                if distance <= on_surface {
                    0.0
                } else {
                    distance
                }
            });
        }
        best.unwrap_or_else(|| self.projection_at(Uv::repeat(f64::NAN), target))
    }

    /// The locally nearest point, by Gauss-Newton steps from a projection of a point nearby.
    pub(crate) fn descend(&self, start: &Projection, target: &Point) -> Projection {
        let mut here = Projection {
            miss: target - start.jet.point,
            ..*start
        };
        let widths = self.ranges.each_ref().map(|range| match range.width() {
            width if width.is_finite() => width,
            _ => 1.0,
        });
        let mut damping: f64 = 1.0;
        for _ in 0..50 {
            let mut step = self.step_from(&here) * damping;
            // Near a pole a short way in space is a long one in the parameters.
            for (axis, range) in self.ranges.iter().enumerate() {
                let most = 0.25 * range.width();
                step[axis] = crate::numeric::clamp(step[axis], -most, most);
            }
            let uv = self.confine(here.uv + step);
            let step = uv - here.uv;
            if (0..2).all(|axis| step[axis].abs() <= 5e-7 * widths[axis]) {
                // What a step this short leaves out is of the order of its square.
                here.jet.point += here.jet.du * step.x + here.jet.dv * step.y;
                here.uv = uv;
                here.miss = target - here.jet.point;
                break;
            }
            let next = self.projection_at(uv, target);
            if next.miss.norm_squared() < here.miss.norm_squared() {
                here = next;
                damping = (2.0 * damping).min(1.0);
            } else if damping > 1e-4 {
                damping *= 0.3;
            } else {
                break;
            }
        }
        here
    }

    /// The step that would reach the nearest point if the surface were flat. A parameter that is at
    /// its limit and would pass it stays.
    fn step_from(&self, here: &Projection) -> Uv {
        let Jet { du, dv, .. } = here.jet;
        let squares = Uv::new(du.norm_squared(), dv.norm_squared());
        let pull = Uv::new(du.dot(&here.miss), dv.dot(&here.miss));
        let alone = |axis: usize| match squares[axis] > 1e-24 * squares[1 - axis] {
            true => pull[axis] / squares[axis],
            false => 0.0,
        };
        let blocked = |axis: usize, step: f64| {
            let range = &self.ranges[axis];
            let outward = if step < 0.0 {
                here.uv[axis] <= range.min
            } else {
                here.uv[axis] >= range.max
            };
            outward && !range.periodic
        };
        let shear = du.dot(&dv);
        let determinant = squares.product() - shear * shear;
        let regular =
            determinant > 1e-14 * squares.product() && squares.min() > 1e-24 * squares.max();
        let both = match regular {
            true => (squares.yx().component_mul(&pull) - pull.yx() * shear) / determinant,
            false => Uv::new(alone(0), alone(1)),
        };
        match [blocked(0, both.x), blocked(1, both.y)] {
            [false, false] => both,
            [true, false] => Uv::new(0.0, alone(1)),
            [false, true] => Uv::new(alone(0), 0.0),
            [true, true] => Uv::new(alone(0), alone(1)),
        }
    }
}
