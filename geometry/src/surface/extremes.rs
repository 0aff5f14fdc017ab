//! The points inside a surface that reach farthest in a direction.

use std::f64::consts::PI;

use nalgebra::Matrix2;

use super::{Form, Patch, Profile};
use crate::{Uv, Vector};

impl Patch {
    /// Whether a straight line of the surface runs through each point, so that a face of it reaches
    /// no farther than its boundary.
    fn is_ruled(&self) -> bool {
        match &self.form {
            Form::Plane | Form::Turned(Profile::Line { .. }) | Form::Extrusion(..) => true,
            Form::Turned(Profile::Circle { .. }) => false,
            Form::Spline(spline) => (0..2)
                .any(|axis| spline.knots[axis].degree == 1 && self.ranges[axis].knots.len() == 1),
            Form::Revolution(curve) => curve.is_straight(),
            Form::Offset(basis, _) => match basis.form {
                Form::Spline(_) => false,
                _ => basis.is_ruled(),
            },
        }
    }

    pub(crate) fn has_no_summits(&self) -> bool {
        self.is_ruled() && self.ranges.iter().all(|range| range.poles.is_empty())
    }

    /// Offers the poles, and the local maxima of the dot product with `direction`, that exceed
    /// `height`. `offer` says whether it takes the point, which then raises the height.
    pub(crate) fn summits(
        &self,
        direction: &Vector,
        mut height: f64,
        mut offer: impl FnMut(Uv) -> bool,
    ) {
        let start = height;
        let mut consider = |uv: Uv| {
            let reached = self.jet(uv).point.coords.dot(direction);
            if reached > height + 1e-12 * reached.abs() && offer(uv) {
                height = reached;
            }
            height
        };
        for (axis, range) in self.ranges.iter().enumerate() {
            for pole in &range.poles {
                let mut uv = self.confine(Uv::zeros());
                uv[axis] = *pole;
                consider(uv);
            }
        }
        let azimuth = direction.y.atan2(direction.x);
        let outward = direction.xy().norm();
        match &self.form {
            _ if self.is_ruled() => {}
            Form::Turned(_) => {
                for (u, outward) in [(azimuth, outward), (azimuth + PI, -outward)] {
                    let v = direction.z.atan2(outward);
                    let centre = self.ranges[1].min.midpoint(self.ranges[1].max);
                    let turns = ((centre - v) / (2.0 * PI)).round();
                    consider(self.confine(Uv::new(u, v + 2.0 * PI * turns)));
                }
            }
            _ => {
                let Some(cells) = self.cells() else { return };
                let depth = |bounds: &crate::Bounds| -bounds.reach_along(direction);
                let margin = 1e-10 * cells.tree.bounds().diagonal();
                cells.tree.search(-start - margin, depth, |cell| {
                    -consider(self.climb(cells.centres[cell], direction)) - margin
                });
            }
        }
    }

    /// A local maximum of the dot product with `direction`, by Newton steps that are damped until
    /// they lead uphill.
    fn climb(&self, mut uv: Uv, direction: &Vector) -> Uv {
        // In these units a smooth piece is about one long.
        let units = Uv::new(self.step(0), self.step(1)) * 1e5;
        let probe = |uv: Uv| {
            let jet = self.jet(uv);
            let slope = Uv::new(jet.du.dot(direction), jet.dv.dot(direction));
            (jet.point.coords.dot(direction), slope.component_mul(&units))
        };
        let (mut height, mut slope) = probe(uv);
        for _ in 0..40 {
            let bend =
                |axis: usize| (slope - probe(uv + Uv::ith(axis, 1e-5 * units[axis])).1) * 1e5;
            let mut bends = Matrix2::from_columns(&[bend(0), bend(1)]);
            for (axis, range) in self.ranges.iter().enumerate() {
                let pushed = uv[axis] + units[axis].copysign(slope[axis]);
                if range.confine(pushed) == uv[axis] {
                    (slope[axis], bends[(0, 1)], bends[(1, 0)]) = (0.0, 0.0, 0.0);
                    bends[(axis, axis)] = bends[(axis, axis)].abs();
                }
            }
            let dampings = (0..12).map(|power| slope.norm() * 0.5 * 4f64.powi(power));
            let uphill = dampings.into_iter().find_map(|damping| {
                let step = (bends + Matrix2::identity() * damping).try_inverse()? * slope;
                let next = self.confine(uv + step.cap_magnitude(1.0).component_mul(&units));
                let (reached, slope) = probe(next);
                (reached > height).then_some((next, reached, slope, step.norm()))
            });
            let Some((next, reached, next_slope, stride)) = uphill else {
                break;
            };
            (uv, height, slope) = (next, reached, next_slope);
            if stride < 1e-7 {
                break;
            }
        }
        uv
    }
}
