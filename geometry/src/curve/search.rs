//! Nearest points and other minima along a curve.

use std::f64::consts::TAU;

use super::{Conic, Curve, Shape};
use crate::error::{Blame, ensure};
use crate::numeric::{clamp, root, spaced};
use crate::{ErrorKind, Point, Result, Vector};

impl Curve {
    /// The point of the curve that is nearest to `point`.
    pub fn nearest(&self, point: &Point) -> Result<Point> {
        let nearest = self.point(self.nearest_parameter(point));
        let finite = (nearest - point).norm().is_finite();
        ensure(finite, ErrorKind::NoConvergence).blame(self.label)?;
        Ok(nearest)
    }

    pub(crate) fn nearest_parameter(&self, target: &Point) -> f64 {
        self.nearest_within(target, self.range())
    }

    /// The parameter in an interval at which the curve is nearest to `target`.
    pub(crate) fn nearest_within(&self, target: &Point, [from, to]: [f64; 2]) -> f64 {
        match &self.data.shape {
            Shape::Line(point, step) => {
                clamp((target - point).dot(step) / step.norm_squared(), from, to)
            }
            Shape::Conic {
                kind: Conic::Circle,
                centre,
                x,
                y,
            } => {
                let angle = (target - centre).dot(y).atan2((target - centre).dot(x));
                let turns = ((from.midpoint(to) - angle) / TAU).round();
                clamp(angle + turns * TAU, from, to)
            }
            Shape::Part { basis, start, sign } => {
                let [a, b] = [from, to].map(|t| start + sign * t);
                let t = basis.nearest_within(target, [a.min(b), a.max(b)]);
                clamp((t - start) * sign, from, to)
            }
            _ => self.least(|point, tangent| (point - target, tangent), [from, to], &[]),
        }
    }

    /// The parameter at which `miss` is shortest. It turns a point and its derivative into a
    /// vector and that vector's derivative, which may jump at `kinks`.
    pub(crate) fn least(
        &self,
        miss: impl Fn(Point, Vector) -> (Vector, Vector),
        interval: [f64; 2],
        kinks: &[f64],
    ) -> f64 {
        let mut best = (f64::INFINITY, f64::NAN);
        self.minima(miss, interval, kinks, |t, length| {
            if length < best.0 {
                best = (length, t);
            }
            best.0
        });
        best.1
    }

    /// Reports the parameters at which the length of `miss` may have a local minimum, with that
    /// length. `report` returns a length above which minima are of no more interest.
    pub(crate) fn minima(
        &self,
        miss: impl Fn(Point, Vector) -> (Vector, Vector),
        interval: [f64; 2],
        kinks: &[f64],
        mut report: impl FnMut(f64, f64) -> f64,
    ) {
        let probe = |t: f64, within: f64| {
            let (point, tangent) = self.at(t, within);
            let (vector, rate) = miss(point, tangent);
            (vector, vector.dot(&rate))
        };
        let interval = match interval[1].is_finite() {
            true => interval,
            false => window(|t| probe(t, t).0, kinks),
        };
        let mut cuts = self.cuts(interval);
        if !kinks.is_empty() {
            let [from, to] = interval;
            let beside = kinks
                .iter()
                .flat_map(|kink| [-1e-7, 1e-7].map(|side| kink + side * (to - from)));
            cuts.extend(beside.filter(|t| from < *t && *t < to));
            cuts.sort_by(f64::total_cmp);
        }
        let steps = if self.is_straight() {
            8
        } else {
            self.steps().max(2)
        };
        let mut brackets = Vec::new();
        let mut limit = f64::INFINITY;
        for piece in cuts.windows(2) {
            let within = piece[0].midpoint(piece[1]);
            let mut last: Option<(f64, Vector, f64)> = None;
            for t in spaced(piece[0], piece[1], steps) {
                let (vector, slope) = probe(t, within);
                limit = report(t, vector.norm());
                if let Some((before, earlier, fall)) = last.filter(|l| l.2 <= 0.0 && slope >= 0.0) {
                    let floor = vector.norm().min(earlier.norm()) - (vector - earlier).norm();
                    brackets.push((floor, within, (before, fall), (t, slope)));
                }
                last = Some((t, vector, slope));
            }
        }
        for (floor, within, low, high) in brackets {
            if floor < limit {
                let slope = |t: f64| probe(t, within).1;
                // A curve that starts at rest has no slope there, wherever the minimum is.
                let inward = |(t, value): (f64, f64), other: f64| match value == 0.0 {
                    true => (t + 1e-6 * (other - t), slope(t + 1e-6 * (other - t))),
                    false => (t, value),
                };
                let (low, high) = (inward(low, high.0), inward(high, low.0));
                if low.1 < 0.0 && high.1 > 0.0 {
                    let t = root(slope, low, high);
                    limit = report(t, probe(t, within).0.norm());
                }
            }
        }
    }
}

/// An interval of an endless curve outside which `miss` is longer than at zero.
fn window(miss: impl Fn(f64) -> Vector, kinks: &[f64]) -> [f64; 2] {
    let origin = miss(0.0).norm();
    [-1.0, 1.0].map(|direction| {
        let mut stations = (0..60).map(|power| direction * 2f64.powi(power));
        let past_kinks = |t: f64| kinks.iter().all(|kink| t.abs() > 2.0 * kink.abs());
        let grows = |t: f64| miss(t).norm() > miss(0.9 * t).norm().max(2.0 * origin);
        (stations.find(|t| past_kinks(*t) && grows(*t))).unwrap_or(direction)
    })
}
